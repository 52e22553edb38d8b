//! The code in front of the cursor, and what the expression at its end means.
//!
//! The line that is being typed rarely parses, so this reads tokens backwards, and asks the scope
//! graph only about single names.

use purview_core::graph::{CursorPoint, Edge, ScopeGraph};
use purview_core::program::{DeclarationId, DeclarationKind};
use purview_core::source::files::{ExpansionKind, File, Location};
use purview_core::source::span::Span;
use purview_frontend::editing::nesting;
use purview_frontend::tokens::{Token, TokenKind};

use super::Workspace;
use super::header::Owner;
use super::text::has_line_break;

/// The most members, calls and indices that one expression is followed through.
const MAX_STEPS: usize = 100;

pub(super) struct Cursor<'a> {
    workspace: &'a Workspace,
    pub(super) graph: &'a ScopeGraph,
    file: &'a File,
    /// The tokens that end at the cursor or before it.
    pub(super) code: &'a [Token],
    pub(super) point: CursorPoint,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// A class or a namespace itself.
    Owner(Owner),
    Instance(Owner),
    Array(Owner),
    Function(DeclarationId),
}

impl Workspace {
    pub(super) fn cursor<'a>(&'a self, file: &'a File, offset: usize) -> Option<Cursor<'a>> {
        let (graph, before) = (&self.resolved()?.graph, &file.text()[..offset]);
        let cursor = file.base() + offset as u32;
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
        Some(Cursor { workspace: self, graph, file, code: self.code_before(file, offset), point })
    }

    pub(super) fn code_before(&self, file: &File, offset: usize) -> &[Token] {
        let code = &self.lexed(file).code;
        &code[..code.partition_point(|it| it.range.end <= offset)]
    }
}

impl Cursor<'_> {
    pub(super) fn token(&self, index: usize) -> &str {
        self.code.get(index).map_or("", |it| &self.file.text()[it.range.clone()])
    }

    /// The white space and comments in front of a token.
    pub(super) fn gap(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |it| self.code[it].range.end);
        &self.file.text()[start..self.code[index].range.start]
    }

    pub(super) fn is_dot(&self, index: usize) -> bool {
        self.token(index).ends_with('.') && !self.token(index).ends_with("..")
    }

    /// What the token at `dot` selects a member of.
    pub(super) fn receiver(&self, dot: usize) -> Option<Meaning> {
        self.receiver_within(dot, MAX_STEPS)
    }

    /// What the expression in front of the token at `end` means.
    pub(super) fn meaning_before(&self, end: usize) -> Option<Meaning> {
        self.meaning_within(end, MAX_STEPS)
    }

    /// Whether the token at `index` continues an expression on its line.
    pub(super) fn follows_operand(&self, index: usize) -> bool {
        let Some(last) = index.checked_sub(1).filter(|_| !has_line_break(self.gap(index))) else {
            return false;
        };
        match self.code[last].kind {
            TokenKind::Word => {
                !self.workspace.keyword_test(self.file)(self.code[last].range.clone())
                    || self.is_own_name(self.token(last))
                    || (self.gap(last).is_empty()
                        && last.checked_sub(1).is_some_and(|it| self.is_dot(it)))
            }
            TokenKind::Other => matches!(self.token(last), ")" | "]"),
            _ => true,
        }
    }

    fn is_own_name(&self, word: &str) -> bool {
        let front_end = self.workspace.language.front_end();
        front_end.conventions.self_names.contains(&word)
            || front_end.editing.parent_keyword == Some(word)
    }

    fn own_class(&self) -> Option<Owner> {
        Some(Owner { scope: self.graph.class_at(self.point)?, declaration: None })
    }

    fn receiver_within(&self, dot: usize, steps: usize) -> Option<Meaning> {
        let is_attached = self.gap(dot).is_empty() && self.follows_operand(dot);
        match self.workspace.editing().has_leading_dot && !is_attached {
            true => self.own_class().map(Meaning::Instance),
            false => self.meaning_within(dot, steps),
        }
    }

    fn meaning_within(&self, end: usize, steps: usize) -> Option<Meaning> {
        let (last, steps) = (end.checked_sub(1)?, steps.checked_sub(1)?);
        let opener = || {
            let mut depth = 0;
            (0..=last).rfind(|it| {
                depth += nesting(self.token(*it));
                depth == 0
            })
        };
        match self.token(last) {
            ")" => match opener()? {
                opener if self.follows_operand(opener) => {
                    self.result(self.meaning_within(opener, steps)?)
                }
                _ => self.meaning_within(last, steps),
            },
            "]" => self.element(self.meaning_within(opener()?, steps)?),
            word => match last
                .checked_sub(1)
                .filter(|it| self.is_dot(*it) && !has_line_break(self.gap(last)))
            {
                Some(dot) => self.member(self.receiver_within(dot, steps)?, word),
                None => self.named(word),
            },
        }
    }

    fn named(&self, word: &str) -> Option<Meaning> {
        let editing = self.workspace.editing();
        if editing.parent_keyword == Some(word) {
            let mut edges = self.graph.edges(self.own_class()?.scope);
            let (_, scope) = edges.find(|it| matches!(it.0, Edge::Inheritance))?;
            Some(Meaning::Instance(Owner { scope, declaration: None }))
        } else if editing.own_type_keyword == Some(word) {
            self.own_class().map(Meaning::Owner)
        } else if self.is_own_name(word) {
            self.own_class().map(Meaning::Instance)
        } else {
            self.meaning_of(self.graph.lookup_name_at(self.point, word)?)
        }
    }

    fn meaning_of(&self, id: DeclarationId) -> Option<Meaning> {
        if let Some(scope) = self.graph.members(id) {
            return Some(Meaning::Owner(Owner { scope, declaration: Some(id) }));
        }
        let (header, kind) =
            (self.workspace.header_of(id), self.graph.program.declarations[id].kind);
        // A property has parameters in its text, and is read like a field.
        let is_typed = self.workspace.editing().header.is_some();
        if kind == DeclarationKind::Function || (header.parameters.is_some() && !is_typed) {
            return Some(Meaning::Function(id));
        }
        self.workspace.type_of(id).map(if header.is_array {
            Meaning::Array
        } else {
            Meaning::Instance
        })
    }

    fn member(&self, receiver: Meaning, name: &str) -> Option<Meaning> {
        if self.workspace.editing().function_members.contains(&(name, true))
            && let Some(function) = self.as_function(receiver)
        {
            return Some(Meaning::Function(function));
        }
        let (Meaning::Owner(owner) | Meaning::Instance(owner)) = receiver else { return None };
        self.meaning_of(self.graph.member_at(self.point, owner.scope, name)?)
    }

    /// The declaration that has the parameters of a function, or of a value that stands for one.
    pub(super) fn as_function(&self, meaning: Meaning) -> Option<DeclarationId> {
        match meaning {
            Meaning::Function(id) => Some(id),
            Meaning::Instance(owner) => {
                owner.declaration.filter(|it| self.workspace.header_of(*it).parameters.is_some())
            }
            Meaning::Owner(_) | Meaning::Array(_) => None,
        }
    }

    fn result(&self, callee: Meaning) -> Option<Meaning> {
        match callee {
            Meaning::Owner(class) => Some(class),
            _ => self.workspace.type_of(self.as_function(callee)?),
        }
        .map(Meaning::Instance)
    }

    fn element(&self, indexed: Meaning) -> Option<Meaning> {
        let methods = self.workspace.editing().index_methods;
        let method = |owner: Owner, which: usize| {
            self.graph.member_at(self.point, owner.scope, methods?[which])
        };
        match indexed {
            Meaning::Array(element) => Some(element),
            Meaning::Owner(class) => match method(class, 1) {
                Some(method) => self.workspace.type_of(method),
                None => Some(class),
            },
            Meaning::Instance(class) => match method(class, 0) {
                Some(method) => self.workspace.type_of(method),
                None if class
                    .declaration
                    .is_some_and(|it| self.workspace.header_of(it).is_array) =>
                {
                    self.workspace.type_of(class.declaration?)
                }
                // This is the second index of an array that has two.
                None => Some(class),
            },
            Meaning::Function(_) => None,
        }
        .map(Meaning::Instance)
    }
}
