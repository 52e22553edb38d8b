//! What the text of a declaration says: its parameters and its type.

use purview_core::graph::ScopeId;
use purview_core::program::{Access, ConstructKind, DeclarationId, Form};
use purview_core::source::span::Span;
use purview_frontend::editing::{Declared, Header, WrittenType, code_in, parenthesized};
use purview_frontend::tokens::TokenKind;

use super::Workspace;

/// How many bytes after a name are searched for its parameters.
const MAX_LENGTH: usize = 2000;

/// A class or a namespace.
#[derive(Clone, Copy)]
pub(super) struct Owner {
    pub(super) scope: ScopeId,
    /// `None` if a keyword stands for it.
    pub(super) declaration: Option<DeclarationId>,
}

impl Workspace {
    pub(super) fn header_of(&self, id: DeclarationId) -> Header {
        let Some(graph) = self.resolved().map(|it| &it.graph) else { return Header::default() };
        match graph.program.declarations[id] {
            // Its parentheses hold its parents.
            declared if declared.form == Form::Class => Header::default(),
            declared => self.header_at(declared.span, graph.name_of(id)),
        }
    }

    pub(super) fn header_at(&self, span: Span, name: &str) -> Header {
        let text = self.analysis().text.as_str();
        match self.editing().header {
            Some(read) => read(Declared { text, at: span.range(), name }),
            None => Header { parameters: self.parameters_after(span), ..Header::default() },
        }
    }

    /// The class that is the type of a variable, or of a function's result.
    pub(super) fn type_of(&self, id: DeclarationId) -> Option<Owner> {
        let resolved = self.resolved()?;
        let graph = &resolved.graph;
        if self.editing().header.is_none() {
            return Some(Owner { scope: graph.members_of_type(id)?, declaration: None });
        }
        match self.header_of(id).written_type? {
            WrittenType::Own => {
                let mut enclosing = graph.enclosing(graph.declaring_scope(id));
                let scope = enclosing.find(|it| graph.scope(*it).kind == ConstructKind::Class)?;
                Some(Owner { scope, declaration: None })
            }
            WrittenType::Named(range) => {
                let mut types =
                    graph.program.uses.iter().filter(|(_, it)| it.access == Access::Type);
                let (named, _) = types.find(|(_, it)| it.span.range() == range)?;
                let declaration = resolved.declaration(named);
                Some(Owner { scope: graph.members(declaration?)?, declaration })
            }
        }
    }

    /// The list right after a name, or that of the function which is assigned to it.
    fn parameters_after(&self, name: Span) -> Option<Vec<std::ops::Range<usize>>> {
        let (text, start) = (self.analysis().text.as_str(), name.end as usize);
        let end = text.floor_char_boundary(start + MAX_LENGTH);
        let code = code_in(text, start..end, self.language.front_end().tokens);
        let is_assigned = &text[code.first()?.range.clone()] == "=";
        let words = code.iter().skip(1).take_while(|it| it.kind == TokenKind::Word);
        let list = &code[if is_assigned { 1 + words.count() } else { 0 }..];
        let (mut parameters, rest) = parenthesized(text, list)?;
        let (opener, arrow) = (list[0].range.start, rest.first().map(|it| it.range.start));
        let mut constructs = self.resolved()?.graph.program.constructs.values().iter();
        let is_function = !is_assigned
            || constructs.any(|it| {
                let start = it.opener.start as usize;
                it.kind == ConstructKind::Function
                    && ((name.start as usize..=opener).contains(&start) || Some(start) == arrow)
            });
        // A lone sign only separates the kinds of parameters.
        parameters.retain(|it| {
            it.len() > 1
                || !text.as_bytes()[it.start].is_ascii_punctuation()
                || &text[it.clone()] == "_"
        });
        is_function.then_some(parameters)
    }
}
