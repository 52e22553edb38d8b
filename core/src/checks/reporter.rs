//! The state and helpers that the checks share to build their diagnostics.

use crate::graph::ScopeGraph;
use crate::policy::rule::Rule;
use crate::program::{Construct, ConstructKind, DeclarationId, UseId};
use crate::resolve::Resolved;
use crate::source::diagnostic::{Diagnostic, Diagnostics};
use crate::source::files::{Location, Sources};
use crate::source::span::{MappedText, Span};

pub(super) struct Reporter<'a> {
    pub(super) resolved: &'a Resolved,
    pub(super) graph: &'a ScopeGraph,
    pub(super) sources: &'a Sources,
    pub(super) text: &'a MappedText,
    /// Selects the uses whose failure only follows from an error already reported.
    pub(super) is_suppressed: &'a dyn Fn(UseId) -> bool,
    pub(super) diagnostics: &'a mut Diagnostics,
}

impl<'a> Reporter<'a> {
    pub(super) fn error(&mut self, rule: Rule, at: Span, message: String) -> &mut Diagnostic {
        let rule = format!("{}/{rule}", self.graph.policy.name);
        self.diagnostics.error(rule, self.text.locate(at), message)
    }

    pub(super) fn used(&self, id: UseId) -> (&'a str, Span) {
        let used = &self.graph.program.uses[id];
        (self.graph.program.spelling(used.name), used.span)
    }

    pub(super) fn declared(&self, declaration: DeclarationId) -> (&'a str, Span) {
        let declared = &self.graph.program.declarations[declaration];
        (self.graph.program.spelling(declared.name), declared.span)
    }

    pub(super) fn locate(&self, declaration: DeclarationId) -> Location {
        self.text.locate(self.graph.program.declarations[declaration].span)
    }

    /// The number of the line in the user's own code that `span` comes from.
    pub(super) fn line(&self, span: Span) -> u32 {
        let location = self.text.locate(span);
        self.sources.line_column(self.sources.user_location(location).unwrap_or(location)).line
    }

    pub(super) fn declaring_construct(&self, declaration: DeclarationId) -> Option<Construct> {
        self.graph.declaring_construct(declaration).map(|it| self.graph.program.constructs[it])
    }

    /// Names the namespace, file or class that contains `declaration`, for a message.
    pub(super) fn owner(&self, declaration: DeclarationId) -> String {
        let (graph, declaring_scope) = (self.graph, self.graph.declaring_scope(declaration));
        // An object's opener is the name of its ancestor, so the name of its field is shown
        // instead.
        let field = (graph.parent(declaring_scope).map(|it| graph.scope(it)))
            .filter(|it| it.kind == ConstructKind::FieldDefinition)
            .and_then(|it| Some(graph.program.constructs[it.construct?]));
        match field.or(self.declaring_construct(declaration)) {
            Some(_) if field.is_none() && graph.is_object(declaring_scope) => {
                "another object".to_owned()
            }
            None => "the program".to_owned(),
            Some(owner) if owner.kind == ConstructKind::File => "its file".to_owned(),
            Some(owner) => match self.text[owner.opener].trim() {
                name if name.contains(char::is_alphanumeric) => format!("`{name}`"),
                _ if owner.kind == ConstructKind::Class => "another object".to_owned(),
                _ => "its module".to_owned(),
            },
        }
    }
}
