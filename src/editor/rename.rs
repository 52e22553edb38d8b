//! Renaming. The new text is resolved again, and every name must mean what it did.

use std::collections::BTreeMap;

use purview_core::policy::{EqualNames, Role};
use purview_core::program::{DeclarationKind, Origin};
use purview_core::source::files::{File, Location, Provenance};
use purview_core::source::text::encode;
use purview_frontend::tokens::{Token, TokenKind};
use rustc_hash::FxHashMap;

use super::symbols::unqualified_name;
use super::{FileRange, Occurrence, Position, Range, Symbol, Workspace};
use crate::{Place, Severity, SourceFile};

/// A name that can be renamed.
#[derive(Clone, Debug)]
pub struct RenameTarget {
    pub name: String,
    /// The text under the cursor that would change.
    pub range: Range,
    pub places: Vec<FileRange>,
    /// Whether a file that is no part of the program may use the name, after an import.
    pub is_public: bool,
}

impl Workspace {
    /// An error says why the name at a position cannot be renamed.
    pub fn rename_target(&self, file: &str, position: Position) -> Result<RenameTarget, String> {
        let meanings: Vec<&Occurrence> = self.at(file, position).collect();
        let (Some(&first), Some(resolved)) = (meanings.first(), self.resolved()) else {
            return Err("there is no name here".into());
        };
        let (graph, written) = (&resolved.graph, self.sources().text(first.location));
        let declared = first.declaration.map(|it| (it, graph.program.declarations[it]));
        let is_dynamic = |it: &Occurrence| {
            matches!(it.symbol, Symbol::Caller(_))
                && self.part_named(it.location, written).is_some()
        };
        if self.occurrences().iter().any(is_dynamic) {
            return Err(format!("under dynamic scope, the callers decide what `{written}` means"));
        }
        let name = match (first.symbol, declared) {
            (Symbol::Declared(_), Some((id, declared)))
                if declared.origin == Origin::Program
                    && declared.kind != DeclarationKind::Anonymous
                    && self.is_named_in_source(resolved, id) =>
            {
                unqualified_name(graph.name_of(id)).trim_start_matches('#')
            }
            (Symbol::Global(_), _) if !self.definitions(file, position).is_empty() => written,
            (Symbol::Dynamic(_), _) => {
                return Err(format!("`{written}` is a member that is looked up at run time"));
            }
            _ => return Err(format!("the program does not declare `{written}`")),
        };
        if declared.is_some_and(|(_, it)| it.kind == DeclarationKind::Function)
            && self.is_entry_point(name)
        {
            return Err(format!(
                "`{name}` is an entry point, which is called by name from outside the program"
            ));
        }
        // If an import has given it an alias, the alias is what gets renamed.
        let name = if self.part_named(first.location, name).is_some() { name } else { written };
        let is_meant = |it: &&Occurrence| meanings.iter().any(|meant| meant.symbol == it.symbol);
        let parts = self.occurrences().iter().filter(is_meant);
        let mut places: Vec<_> =
            parts.filter_map(|it| self.part_named(it.location, name)).collect();
        places.dedup_by_key(|it| it.start);
        if let Some(reflection) = self.language.front_end().conventions.reflection {
            self.ensure_spelling_is_free(reflection, first, name)?;
        } else if let Some(mention) = self.unbound_mention(first, name) {
            let Place { file, line, .. } = Place::new(self.sources(), mention);
            let file = file.rsplit(['/', '\\']).next().unwrap_or_default();
            return Err(format!(
                "`{name}` on line {line} of {file} may be a use, but is not bound"
            ));
        }
        Ok(RenameTarget {
            name: name.into(),
            is_public: self.is_public(first),
            range: self.range(self.part_named(first.location, name).unwrap_or(first.location)),
            places: places.into_iter().map(|it| self.file_range(it)).collect(),
        })
    }

    /// Whether `text` has the shape of one name. A keyword is caught when the result is parsed.
    pub fn is_name(&self, text: &str) -> bool {
        self.language.front_end().is_name(text)
    }

    /// The files of this program that `places` are in, with `name` at each of them.
    pub fn renamed_files(&self, places: &[FileRange], name: &str) -> Vec<SourceFile> {
        let mut texts: BTreeMap<&str, Vec<Range>> = BTreeMap::new();
        places.iter().for_each(|it| texts.entry(&it.file).or_default().push(it.range));
        let rename = |(file, mut ranges): (&str, Vec<Range>)| {
            let file = self.file(file)?;
            let (mut text, mut copied) = (String::new(), 0);
            ranges.sort();
            for Range { start, end } in ranges {
                let [start, end] = [start, end].map(|it| {
                    let line = file.line_range(it.line as usize);
                    line.start + Position { line: 0, ..it }.offset_in(&file.text()[line])
                });
                text += file.text().get(copied..start).unwrap_or_default();
                text += name;
                copied = end;
            }
            Some(SourceFile::new(file.name(), encode(text + &file.text()[copied..])))
        };
        texts.into_iter().filter_map(rename).collect()
    }

    /// Fails, with the reason, if any name in `renamed` has changed its meaning.
    pub fn ensure_same_meaning(&self, renamed: &Self, name: &str) -> Result<(), String> {
        let errors = |it: &Self| -> Vec<_> {
            it.findings().filter(|it| it.severity == Severity::Error).collect()
        };
        let (old_errors, new_errors) = (errors(self), errors(renamed));
        let line_of = |it: &super::Finding| (it.at.file.clone(), it.at.range.start.line);
        let is_new = |new: &&super::Finding| {
            !old_errors.iter().any(|old| old.rule == new.rule && line_of(old) == line_of(new))
        };
        if let Some(error) = new_errors.iter().find(is_new) {
            let line = line_of(error).1 + 1;
            return Err(format!("`{name}` would give an error on line {line}: {}", error.message));
        }
        let entry_points = |it: &Self| {
            let declarations = it.resolved().map(|it| &it.graph).into_iter().flat_map(|graph| {
                let all = graph.program.declarations.iter();
                all.filter(|(_, it)| it.kind == DeclarationKind::Function)
                    .map(|(id, _)| graph.name_of(id))
            });
            declarations.filter(|name| it.is_entry_point(name)).count()
        };
        if entry_points(self) != entry_points(renamed) {
            return Err(format!("a function named `{name}` would become an entry point"));
        }
        let (old, new) = (self.occurrences_in_order(), renamed.occurrences_in_order());
        let changed = equivalence_classes(&old)
            .zip(equivalence_classes(&new))
            .position(|(old, new)| old != new);
        match changed.map(|it| new[it].location) {
            None if old.len() == new.len() => Ok(()),
            Some(at) if old.len() == new.len() => {
                let (used, line) = (renamed.sources().text(at), renamed.range(at).start.line + 1);
                Err(format!("`{used}` on line {line} would mean something else"))
            }
            _ => Err(format!("with `{name}`, the program would not have the same variables")),
        }
    }

    /// The end of the text at `location` that spells `name`, after any sigil or library prefix.
    fn part_named(&self, location: Location, name: &str) -> Option<Location> {
        let (text, equal_names) = (self.sources().text(location), self.equal_names());
        let separators = text.char_indices().filter(|(_, it)| !it.is_alphanumeric() && *it != ' ');
        let mut starts = std::iter::once(0).chain(separators.map(|(at, it)| at + it.len_utf8()));
        let start = starts.find(|it| equal_names.fold(&text[*it..]) == equal_names.fold(name))?;
        Some(Location { start: location.start + start as u32, ..location })
    }

    /// Finds a possible use that the resolver did not bind: in code that conditional compilation
    /// skips, as a member of a value, or in a string that names a function.
    fn unbound_mention(&self, target: &Occurrence, name: &str) -> Option<Location> {
        let graph = &self.resolved()?.graph;
        let role = target.declaration.map(|it| graph.role(it));
        let construct = target
            .declaration
            .and_then(|it| graph.declaring_construct(it))
            .map(|it| graph.program.constructs[it]);
        let extent = construct
            .filter(|it| it.kind.is_local())
            .and_then(|it| {
                Some(self.user_location(it.opener)?.start..self.user_location(it.closer)?.end)
            })
            .unwrap_or(0..u32::MAX);
        let is_bound = |at: u32| {
            let all = self.occurrences();
            let last = all[..all.partition_point(|it| it.location.start <= at)].last();
            let is_dynamic_member = |it: &Occurrence| {
                role == Some(Role::Member) && matches!(it.symbol, Symbol::Dynamic(_))
            };
            last.is_some_and(|it| at < it.location.end && !is_dynamic_member(it))
        };
        let files = self.sources().files().iter().filter(|it| it.provenance() == Provenance::User);
        let mentions = files.flat_map(|file| self.mentions(file, name, role));
        let mut starts = mentions.filter(|it| extent.contains(it) && !is_bound(*it));
        starts.next().map(|start| Location { start, end: start, expansion: None })
    }

    /// The offsets in `file` of the words and strings that spell `name`.
    fn mentions(&self, file: &File, name: &str, role: Option<Role>) -> Vec<u32> {
        let (text, equal_names) = (file.text().as_str(), self.equal_names());
        let is_name = |written: &str| equal_names.fold(written) == equal_names.fold(name);
        let mention = |Token { kind, range }: Token| {
            let (before, after) = (&text[..range.start], &text[range.end..]);
            let is_mention = match kind {
                TokenKind::Word if is_name(&text[range.clone()]) => {
                    let is_member = before.ends_with(['.', ':']) && !before.ends_with("..");
                    let is_key = before.trim_end().ends_with(['{', ','])
                        && after.trim_start().starts_with('=');
                    role == Some(Role::Member) || !(is_member || is_key)
                }
                TokenKind::String if role == Some(Role::Function) => text[range]
                    .strip_prefix('"')
                    .and_then(|it| it.strip_suffix('"'))
                    .is_some_and(is_name),
                _ => false,
            };
            is_mention.then_some(file.base() + before.len() as u32)
        };
        self.tokens(text).into_iter().filter_map(mention).collect()
    }

    /// Whether the host, or code that the compiler writes, calls a function of this name.
    fn is_entry_point(&self, name: &str) -> bool {
        (self.language.front_end().is_entry_point)(name)
    }

    pub(super) fn equal_names(&self) -> EqualNames {
        self.resolved().map_or(EqualNames::Exact, |it| it.graph.policy.general.equal_names)
    }
}

/// For each occurrence, the first occurrence of the same symbol, and the symbol's kind.
fn equivalence_classes(all: &[Occurrence]) -> impl Iterator<Item = impl PartialEq> {
    let mut firsts = FxHashMap::default();
    all.iter().map(move |it| {
        let first = *firsts.entry(it.symbol).or_insert(it.order);
        let is_unbound = matches!(it.symbol, Symbol::Dynamic(_) | Symbol::Unresolved(_));
        (Some(first).filter(|_| !is_unbound), it.declaration, std::mem::discriminant(&it.symbol))
    })
}
