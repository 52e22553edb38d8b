//! `import`, of a file or of a dotted name.

use std::path::Path;
use std::sync::Arc;

use purview_core::program::{
    Access, ConstructId, DeclarationId, DeclarationKind, Link, LinkTarget, Qualifier, UseId,
    Visibility,
};
use purview_frontend::reader::Loaded;

use super::modules::Tie;
use super::{Lowering, first_text, unquoted};
use crate::syntax::{Pair, Rule};

/// Every lookup in a scope follows each of them.
const MAX_STAR_IMPORTS: usize = 1024;

/// What an import takes its names from.
enum Source {
    File(Arc<str>),
    Entity(UseId),
    Unread,
}

impl<'t> Lowering<'_, 't> {
    pub(super) fn import(&mut self, import: Pair<'t>, into: ConstructId) {
        let mut parts = import.into_inner();
        let Some(origin) = parts.next() else { return };
        let source = match origin.as_rule() {
            Rule::path => {
                let source = self.load(origin.as_str());
                if let Source::File(file) = &source {
                    self.modules.depend(&self.input.name, file);
                }
                source
            }
            _ => {
                self.notes.import_roots.insert(unquoted(first_text(origin.clone())).to_owned());
                self.entity(origin.clone()).map_or(Source::Unread, Source::Entity)
            }
        };
        if parts.peek().is_none() {
            let declaration = self.declare_by_own_name(origin, &source);
            self.stand_for(declaration, &source);
        }
        for part in parts {
            match part.as_rule() {
                Rule::alias => {
                    let declaration = self.declare(first_text(part), DeclarationKind::Import);
                    self.stand_for(declaration, &source);
                }
                Rule::everything => self.import_everything(&source, into, &part),
                _ => self.import_item(part, &source, into),
            }
        }
    }

    fn load(&mut self, quoted: &str) -> Source {
        let (path, at) = (path_in(quoted), self.span(quoted));
        let mut loaded = self.reader.load(self.input, path, at);
        if matches!(loaded, Loaded::Missing) && Path::new(path).extension().is_none() {
            loaded = self.reader.load(self.input, &format!("{path}.anvil"), at);
        }
        match loaded {
            Loaded::File(input) => {
                let file = input.name.clone();
                self.modules.add(input);
                Source::File(file)
            }
            Loaded::AlreadyLoaded(file) => Source::File(file.into()),
            Loaded::Missing => {
                self.reader.skip_include(at, format!("cannot find the module `{path}`"));
                Source::Unread
            }
            Loaded::Failed => Source::Unread,
        }
    }

    /// Without `as`, an import goes by its last name, its module's name, or its file's.
    fn declare_by_own_name(&mut self, origin: Pair<'t>, source: &Source) -> DeclarationId {
        let (written, name) = match origin.clone().into_inner().next_back() {
            Some(last) => (last.as_str(), unquoted(last.as_str())),
            None => {
                let file = path_in(origin.as_str()).rsplit(['/', '\\']).next().unwrap_or_default();
                (origin.as_str(), file.split_once('.').map_or(file, |(stem, _)| stem))
            }
        };
        let name = match source {
            Source::File(file) => self.modules.name_of(file).unwrap_or(name),
            _ => name,
        };
        let span = self.span(written);
        self.reader.builder.declare(name, span, DeclarationKind::Import, Visibility::Public)
    }

    fn import_item(&mut self, item: Pair<'t>, from: &Source, into: ConstructId) {
        let mut parts = item.into_inner();
        let Some(dotted) = parts.next() else { return };
        let mut member = None;
        for name in dotted.clone().into_inner() {
            member = Some(self.imported_member(name.as_str(), member.as_ref().unwrap_or(from)));
        }
        let source = member.unwrap_or(Source::Unread);
        let declaration = match parts.next_back() {
            None => self.declare_by_own_name(dotted, &source),
            Some(last) if last.as_rule() == Rule::everything => {
                return self.import_everything(&source, into, &last);
            }
            Some(alias) => self.declare(first_text(alias), DeclarationKind::Import),
        };
        self.stand_for(declaration, &source);
    }

    fn imported_member(&mut self, written: &'t str, owner: &Source) -> Source {
        if matches!(owner, Source::Unread) {
            return Source::Unread;
        }
        let id = self.use_name(written, Access::Type, None);
        match owner {
            Source::File(file) => self.modules.tie(file, Tie::Member(id)),
            Source::Entity(owner) => self.reader.builder.qualify(id, Qualifier::MemberOf(*owner)),
            Source::Unread => {}
        }
        Source::Entity(id)
    }

    fn stand_for(&mut self, declaration: DeclarationId, source: &Source) {
        match *source {
            Source::File(ref file) => self.modules.tie(file, Tie::Alias(declaration)),
            Source::Entity(id) => {
                self.reader
                    .builder
                    .link(Link::RefersTo { declaration, target: LinkTarget::Use(id) });
            }
            Source::Unread => {}
        }
    }

    fn import_everything(&mut self, source: &Source, into: ConstructId, star: &Pair<'t>) {
        let count = self.modules.star_imports.entry(into).or_default();
        *count += 1;
        if *count > MAX_STAR_IMPORTS {
            let message = format!("one scope has more than {MAX_STAR_IMPORTS} imports with `*`");
            return self.reader.abandon(self.span(star.as_str()), message);
        }
        match *source {
            Source::File(ref file) => self.modules.tie(file, Tie::Everything { into }),
            Source::Entity(id) => {
                self.reader.builder.link(Link::ImportsAll { into, from: LinkTarget::Use(id) });
            }
            Source::Unread => self.reader.builder.link(Link::UnknownMembers { construct: into }),
        }
    }
}

/// A leading `/` is the root of the site, which is sought like any other folder.
fn path_in(quoted: &str) -> &str {
    quoted[1..quoted.len() - 1].trim_start_matches(['/', '\\'])
}
