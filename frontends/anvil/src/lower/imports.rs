//! Lowers `import` of a file or of a dotted name.

use std::path::Path;
use std::sync::Arc;

use purview_core::program::{
    Access, ConstructId, DeclarationId, DeclarationKind, Link, LinkTarget, Qualifier, UseId,
    Visibility,
};
use purview_frontend::reader::Loaded;

use super::modules::PendingLink;
use super::{Lowering, first_child_text, unquoted};
use crate::syntax::{Pair, Rule};

/// The limit for one scope, since every lookup in that scope searches each wildcard import.
const MAX_WILDCARD_IMPORTS: usize = 1024;

/// The file or the named entity that an import refers to.
enum ImportSource {
    File(Arc<str>),
    Entity(UseId),
    /// The file is missing or unreadable.
    Unknown,
}

impl<'t> Lowering<'_, 't> {
    pub(super) fn import(&mut self, import: Pair<'t>, into: ConstructId) {
        let mut parts = import.into_inner();
        let Some(origin) = parts.next() else { return };
        let source = match origin.as_rule() {
            Rule::path => {
                let source = self.load(origin.as_str());
                if let ImportSource::File(file) = &source {
                    self.modules.add_dependency(&self.input.name, file);
                }
                source
            }
            _ => {
                self.lowered
                    .import_roots
                    .insert(unquoted(first_child_text(origin.clone())).to_owned());
                self.type_name(origin.clone()).map_or(ImportSource::Unknown, ImportSource::Entity)
            }
        };
        if parts.peek().is_none() {
            let declaration = self.declare_without_alias(origin, &source);
            self.link_alias(declaration, &source);
        }
        for part in parts {
            match part.as_rule() {
                Rule::alias => {
                    let declaration = self.declare(first_child_text(part), DeclarationKind::Import);
                    self.link_alias(declaration, &source);
                }
                Rule::wildcard => self.import_wildcard(&source, into, &part),
                _ => self.import_item(part, &source, into),
            }
        }
    }

    fn load(&mut self, quoted: &str) -> ImportSource {
        let (path, at) = (unquoted_path(quoted), self.span(quoted));
        let mut loaded = self.reader.load(self.input, path, at);
        if matches!(loaded, Loaded::Missing) && Path::new(path).extension().is_none() {
            loaded = self.reader.load(self.input, &format!("{path}.anvil"), at);
        }
        match loaded {
            Loaded::File(input) => {
                let file = input.name.clone();
                self.modules.add(input);
                ImportSource::File(file)
            }
            Loaded::AlreadyLoaded(file) => ImportSource::File(file.into()),
            Loaded::Missing => {
                self.reader.skip_include(at, format!("cannot find the module `{path}`"));
                ImportSource::Unknown
            }
            Loaded::Failed => ImportSource::Unknown,
        }
    }

    /// Without `as`, an import is named after its last part, its module, or else its file.
    fn declare_without_alias(&mut self, origin: Pair<'t>, source: &ImportSource) -> DeclarationId {
        let (source_text, name) = match origin.clone().into_inner().next_back() {
            Some(last) => (last.as_str(), unquoted(last.as_str())),
            None => {
                let file =
                    unquoted_path(origin.as_str()).rsplit(['/', '\\']).next().unwrap_or_default();
                (origin.as_str(), file.split_once('.').map_or(file, |(stem, _)| stem))
            }
        };
        let name = match source {
            ImportSource::File(file) => self.modules.name_of(file).unwrap_or(name),
            _ => name,
        };
        let span = self.span(source_text);
        self.reader.builder.declare(name, span, DeclarationKind::Import, Visibility::Public)
    }

    fn import_item(&mut self, item: Pair<'t>, from: &ImportSource, into: ConstructId) {
        let mut parts = item.into_inner();
        let Some(dotted_name) = parts.next() else { return };
        let mut member = None;
        for name in dotted_name.clone().into_inner() {
            member = Some(self.imported_member(name.as_str(), member.as_ref().unwrap_or(from)));
        }
        let source = member.unwrap_or(ImportSource::Unknown);
        let declaration = match parts.next_back() {
            None => self.declare_without_alias(dotted_name, &source),
            Some(last) if last.as_rule() == Rule::wildcard => {
                return self.import_wildcard(&source, into, &last);
            }
            Some(alias) => self.declare(first_child_text(alias), DeclarationKind::Import),
        };
        self.link_alias(declaration, &source);
    }

    fn imported_member(&mut self, source_text: &'t str, owner: &ImportSource) -> ImportSource {
        if matches!(owner, ImportSource::Unknown) {
            return ImportSource::Unknown;
        }
        let id = self.use_name(source_text, Access::Type, None);
        match owner {
            ImportSource::File(file) => self.modules.defer_link(file, PendingLink::Member(id)),
            ImportSource::Entity(owner) => {
                self.reader.builder.qualify(id, Qualifier::MemberOf(*owner))
            }
            ImportSource::Unknown => {}
        }
        ImportSource::Entity(id)
    }

    fn link_alias(&mut self, declaration: DeclarationId, source: &ImportSource) {
        match *source {
            ImportSource::File(ref file) => {
                self.modules.defer_link(file, PendingLink::Alias(declaration))
            }
            ImportSource::Entity(id) => {
                self.reader
                    .builder
                    .link(Link::RefersTo { declaration, target: LinkTarget::Use(id) });
            }
            ImportSource::Unknown => {}
        }
    }

    fn import_wildcard(&mut self, source: &ImportSource, into: ConstructId, star: &Pair<'t>) {
        let count = self.modules.wildcard_imports.entry(into).or_default();
        *count += 1;
        if *count > MAX_WILDCARD_IMPORTS {
            let message =
                format!("one scope has more than {MAX_WILDCARD_IMPORTS} imports with `*`");
            return self.reader.abandon(self.span(star.as_str()), message);
        }
        match *source {
            ImportSource::File(ref file) => {
                self.modules.defer_link(file, PendingLink::Wildcard { into })
            }
            ImportSource::Entity(id) => {
                self.reader.builder.link(Link::ImportsAll { into, from: LinkTarget::Use(id) });
            }
            ImportSource::Unknown => {
                self.reader.builder.link(Link::UnknownMembers { construct: into })
            }
        }
    }
}

/// Strips the quotes and any leading `/`. That means the site's root, which is searched like any
/// other folder.
fn unquoted_path(quoted: &str) -> &str {
    quoted[1..quoted.len() - 1].trim_start_matches(['/', '\\'])
}
