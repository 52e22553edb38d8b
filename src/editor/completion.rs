//! The names that may stand at the cursor, and that fit what has been typed of one.

use purview_core::graph::ScopeGraph;
use purview_core::program::{Access, DeclarationId, DeclarationKind, Origin};
use purview_core::source::files::{File, Location};
use purview_core::source::text::displayable;
use purview_frontend::editing::TextKind;
use purview_frontend::tokens::TokenKind;
use rustc_hash::FxHashSet;

use super::cursor::{Cursor, Meaning};
use super::matching::fit;
use super::{Documentation, Kind, Position, Symbol, Usage, Workspace};

/// The game's API alone has thousands of names.
const MAX_ITEMS: usize = 200;

#[derive(Clone, Debug, Default)]
pub struct Completions {
    pub items: Vec<Completion>,
    /// Whether more names fit, so that the editor must ask again after the next letter.
    pub is_cut: bool,
}

#[derive(Clone, Debug)]
pub struct Completion {
    pub name: String,
    pub kind: Kind,
    pub detail: String,
    pub documentation: Documentation,
    /// The sort order: locals, then the rest of the program, then keywords and the host's names.
    pub rank: u8,
}

struct Candidate<'a> {
    name: &'a str,
    kind: Kind,
    rank: u8,
    source: Source,
}

/// Where the details come from. They are read only for the names that are sent.
enum Source {
    Declared(DeclarationId),
    Written(Location),
    BuiltIn(&'static str),
}

impl Workspace {
    pub fn completions(&self, file: &str, position: Position) -> Completions {
        let Some(file) = self.file(file) else { return Completions::default() };
        let typed = &file.text()[..position.offset_in(file.text())];
        let start = typed.trim_end_matches(|it: char| it.is_alphanumeric() || it == '_').len();
        if !self.may_continue_with_name(typed) || typed[start..].starts_with(char::is_numeric) {
            return Completions::default();
        }
        let (all, prefix) = (self.candidates(file, start), &typed[start..]);
        let mut taken = FxHashSet::default();
        let equal_names = self.equal_names();
        let fitting = all.into_iter().filter_map(|it| Some((fit(prefix, it.name)?, it)));
        let mut fitting: Vec<_> =
            fitting.filter(|(_, it)| taken.insert(equal_names.fold(it.name))).collect();
        fitting.sort_by_key(|(fit, it)| {
            (*fit, it.rank, !it.name.starts_with(prefix), it.name.len(), it.name)
        });
        Completions {
            is_cut: fitting.len() > MAX_ITEMS,
            items: fitting.into_iter().take(MAX_ITEMS).map(|(_, it)| self.completion(it)).collect(),
        }
    }

    /// Whether a letter typed after `text` would be neither in a comment nor in a string.
    fn may_continue_with_name(&self, text: &str) -> bool {
        let last = self.tokens(&format!("{text}x")).pop();
        !last.is_some_and(|it| matches!(it.kind, TokenKind::Comment | TokenKind::String))
    }

    /// What may start at `start`. Of two with one name, the first is the one that is meant.
    fn candidates<'a>(&'a self, file: &'a File, start: usize) -> Vec<Candidate<'a>> {
        let (code, offset) = (self.code_before(file, start), file.base() + start as u32);
        if let Some(kind) = (self.editing().text_kind_after)(file.text(), code) {
            return self.text_name_candidates(kind, offset).collect();
        }
        let (before, cursor) = (&file.text()[..start], self.cursor(file, start));
        if before.ends_with('.') && !before.ends_with("..") {
            let is_dot = code.last().is_some_and(|it| it.kind == TokenKind::Other);
            let members = cursor.filter(|_| is_dot).and_then(|it| self.members(&it, offset));
            return members.unwrap_or_default();
        }
        let mut all = Vec::new();
        if self.lexed(file).dialect_at(start).is_none() {
            all.extend(self.text_name_candidates(TextKind::Macro, offset));
        }
        if let Some(Cursor { graph, point, .. }) = cursor {
            let visible = graph.visible_at(point).into_iter();
            all.extend(visible.filter_map(|(name, id)| self.declared(graph, name, id, offset)));
            all.extend(self.implicit_globals(graph, offset));
        }
        let commands = (self.language.front_end().built_in_names)().into_iter();
        all.extend(commands.map(|it| built_in(it, Kind::Function, "a built-in command")));
        let keywords = self.keywords_at(file, start).into_iter();
        all.extend(keywords.map(|it| built_in(it, Kind::Keyword, "a keyword")));
        all
    }

    fn members<'a>(&'a self, cursor: &Cursor<'a>, offset: u32) -> Option<Vec<Candidate<'a>>> {
        let (graph, editing) = (cursor.graph, self.editing());
        let receiver = cursor.receiver(cursor.code.len().checked_sub(1)?)?;
        let mut all = Vec::new();
        if cursor.as_function(receiver).is_some() {
            let is_named = matches!(receiver, Meaning::Function(_));
            for &(name, calls) in editing.function_members.iter().filter(|it| it.1 || is_named) {
                let kind = if calls { Kind::Function } else { Kind::Field };
                all.push(built_in(name, kind, "a member of every function"));
            }
        }
        if let Meaning::Owner(owner) | Meaning::Instance(owner) = receiver {
            let is_static =
                matches!(receiver, Meaning::Owner(_)) && editing.own_type_keyword.is_some();
            let members = graph.members_at(cursor.point, owner.scope).into_iter();
            let members = members
                .filter(|(_, id)| !(is_static && graph.program.declarations[*id].is_per_instance));
            all.extend(members.filter_map(|(name, id)| self.declared(graph, name, id, offset)));
        }
        Some(all)
    }

    fn declared<'a>(
        &self,
        graph: &ScopeGraph,
        name: &'a str,
        id: DeclarationId,
        cursor: u32,
    ) -> Option<Candidate<'a>> {
        let declared = graph.program.declarations[id];
        let written = self.user_location(declared.span);
        let is_being_typed = written.is_some_and(|it| it.start == cursor);
        let is_internal = written.is_none()
            && declared.origin == Origin::Program
            && (self.language.front_end().conventions.is_internal_name)(name);
        let is_name = self.is_name(name.trim_start_matches('#'));
        let is_offered = is_name || declared.kind == DeclarationKind::Anonymous;
        let is_local = graph.scope(graph.declaring_scope(id)).kind.is_local();
        (is_offered && !is_being_typed && !is_internal).then(|| Candidate {
            name,
            kind: Kind::of(graph, graph.original(id)),
            rank: if is_local { 0 } else { 1 + u8::from(declared.origin != Origin::Program) },
            source: Source::Declared(id),
        })
    }

    fn text_name_candidates(
        &self,
        kind: TextKind,
        cursor: u32,
    ) -> impl Iterator<Item = Candidate<'_>> {
        let all = self.text_names().all().iter().filter(move |it| {
            let is_inside =
                kind != TextKind::Macro && (it.whole.start..it.whole.end).contains(&cursor);
            it.kind == kind && it.is_visible_at(cursor) && it.name.start != cursor && !is_inside
        });
        all.map(move |it| Candidate {
            name: self.spelling(it),
            kind: Kind::of_text_name(kind),
            rank: 1 + u8::from(!self.is_in_user_file(it.name)),
            source: Source::Written(it.name),
        })
    }

    /// The globals that the program assigns without declaring them.
    fn implicit_globals<'a>(
        &'a self,
        graph: &'a ScopeGraph,
        cursor: u32,
    ) -> impl Iterator<Item = Candidate<'a>> {
        self.occurrences().iter().filter(move |it| it.location.start != cursor).filter_map(|it| {
            let (Symbol::Global(_), Usage::Write, Some(id)) = (it.symbol, it.usage, it.used) else {
                return None;
            };
            let used = graph.program.uses[id];
            Some(Candidate {
                name: graph.program.spelling(used.name),
                kind: if used.access == Access::Define { Kind::Function } else { Kind::Variable },
                rank: 1,
                source: Source::Written(it.location),
            })
        })
    }

    fn completion(&self, Candidate { name, kind, rank, source }: Candidate) -> Completion {
        let (detail, documentation) = match (source, self.resolved().map(|it| &it.graph)) {
            (Source::Declared(id), Some(graph)) => {
                let written = self.user_location(graph.program.declarations[id].span);
                let line = written.map(|it| self.line_at(it));
                let detail = self.signature_of(id).map(|it| it.label).or(line);
                (detail.unwrap_or_else(|| graph.noun(id).into()), self.documentation_of(id))
            }
            (Source::Written(at), _) => (self.line_at(at), self.documentation_at(at)),
            (Source::BuiltIn(noun), _) => (noun.into(), Documentation::default()),
            (Source::Declared(_), None) => Default::default(),
        };
        let (name, documentation) = (displayable(name).into(), documentation.summary());
        Completion { name, kind, detail, documentation, rank }
    }
}

fn built_in<'a>(name: &'a str, kind: Kind, noun: &'static str) -> Candidate<'a> {
    Candidate { name, kind, rank: 2, source: Source::BuiltIn(noun) }
}
