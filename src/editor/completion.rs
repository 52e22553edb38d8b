//! The names that are in scope at the cursor.

use purview_core::program::{Access, DeclarationId, DeclarationKind, Origin};
use purview_core::source::files::{ExpansionKind, Location};
use purview_core::source::span::Span;
use purview_core::source::text::displayable;
use purview_frontend::tokens::TokenKind;
use rustc_hash::FxHashSet;

use super::{Kind, Position, Symbol, Usage, Workspace};

#[derive(Clone, Debug)]
pub struct Completion {
    pub name: String,
    pub kind: Kind,
    pub detail: String,
    /// The sort order: locals, then the rest of the program, then the host's names.
    pub rank: u8,
}

impl Workspace {
    pub fn completions(&self, file: &str, position: Position) -> Vec<Completion> {
        let (Some(file), Some(resolved)) = (self.file(file), self.resolved()) else {
            return Vec::new();
        };
        let typed = &file.text()[..position.offset_in(file.text())];
        let before = typed.trim_end_matches(is_word_character);
        if self.ends_in_comment(typed) {
            return Vec::new();
        }
        let (graph, cursor) = (&resolved.graph, file.base() + before.len() as u32);
        // Text from a macro counts as being at its use, and an included file at its include.
        let in_file = |span: Span| {
            let mut at = self.analysis().text.locate(span);
            for step in self.sources().expansion_chain(at) {
                if step.kind == ExpansionKind::Macro
                    || self.sources().file(at).base() != file.base()
                {
                    at = step.site;
                } else {
                    break;
                }
            }
            Some(at).filter(|it| (file.base()..cursor).contains(&it.start))
        };
        let ends_statement = |at: Location| {
            let between = before.get(file.range(at).end..).unwrap_or_default();
            let continues = between.trim_end().ends_with(['=', '+', '-', '*', '/', '(']);
            !continues
                && (between.contains(['\n', '\r', ';', ',', '}']) || between.trim().is_empty())
        };
        let point = graph.cursor_point(
            |span| in_file(span).map(|it| cursor - it.start),
            |span| in_file(span).is_some_and(ends_statement),
        );
        let owner = before.strip_suffix('.').filter(|it| !it.ends_with('.')).map(trailing_path);
        let conventions = &self.language.front_end().conventions;
        let has_own_type = |span: Span| {
            (conventions.declares_self_type)(&self.analysis().text.as_str()[..span.start as usize])
        };
        let found = match owner.as_deref().and_then(<[_]>::split_first) {
            None => graph.visible_at(point),
            Some((first, path)) => {
                let first = Some(*first)
                    .filter(|it| !it.is_empty() && !conventions.self_names.contains(it));
                graph.members_at(point, first, path, has_own_type)
            }
        };
        let mut all: Vec<_> =
            found.into_iter().filter_map(|(name, id)| self.completion(name, id, cursor)).collect();
        if owner.is_none() {
            self.add_undeclared(&mut all, cursor);
        }
        all
    }

    /// Whether a letter typed after `text` would be part of a comment.
    fn ends_in_comment(&self, text: &str) -> bool {
        self.tokens(&format!("{text}x")).last().is_some_and(|it| it.kind == TokenKind::Comment)
    }

    fn completion(&self, name: &str, id: DeclarationId, cursor: u32) -> Option<Completion> {
        let graph = &self.resolved()?.graph;
        let declared = graph.program.declarations[id];
        let written = self.user_location(declared.span);
        let is_being_typed = written.is_some_and(|it| it.start == cursor);
        let is_internal = written.is_none()
            && declared.origin == Origin::Program
            && (self.language.front_end().conventions.is_internal_name)(name);
        let is_name = self.is_name(name.trim_start_matches('#'));
        if is_being_typed
            || is_internal
            || !(is_name || declared.kind == DeclarationKind::Anonymous)
        {
            return None;
        }
        let is_local = graph.scope(graph.declaring_scope(id)).kind.is_local();
        Some(Completion {
            name: displayable(name).into(),
            kind: Kind::of(graph, graph.original(id)),
            detail: written.map_or_else(|| graph.noun(id).into(), |it| self.line_at(it)),
            rank: if is_local { 0 } else { 1 + u8::from(declared.origin != Origin::Program) },
        })
    }

    /// The globals that the program assigns without declaring, and the language's commands.
    fn add_undeclared(&self, all: &mut Vec<Completion>, cursor: u32) {
        let Some(graph) = self.resolved().map(|it| &it.graph) else { return };
        let fold = |name: &str| graph.policy.general.equal_names.fold(name).into_owned();
        let mut taken: FxHashSet<String> = all.iter().map(|it| fold(&it.name)).collect();
        for it in self.occurrences().iter().filter(|it| it.location.start != cursor) {
            let (Symbol::Global(_), Usage::Write, Some(id)) = (it.symbol, it.usage, it.used) else {
                continue;
            };
            let used = graph.program.uses[id];
            let name = graph.program.spelling(used.name);
            let kind = if used.access == Access::Define { Kind::Function } else { Kind::Variable };
            if taken.insert(fold(name)) {
                all.push(Completion {
                    name: name.into(),
                    kind,
                    detail: self.line_at(it.location),
                    rank: 1,
                });
            }
        }
        let commands = (self.language.front_end().built_in_names)().into_iter();
        all.extend(commands.filter(|it| !taken.contains(&fold(it))).map(|name| Completion {
            name: name.into(),
            kind: Kind::Function,
            detail: "a built-in command".into(),
            rank: 2,
        }));
    }
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The names of the `a.b.c` at the end of `text`.
fn trailing_path(text: &str) -> Vec<&str> {
    let start = text.trim_end_matches(|it| is_word_character(it) || it == '.').len();
    text[start..].split('.').collect()
}
