//! What the checks share when they put a finding into words.

use super::Resolved;
use crate::checks;
use crate::graph::ScopeGraph;
use crate::policy::rule::Rule;
use crate::program::{Construct, ConstructKind, DeclarationId, UseId};
use crate::source::diagnostic::{Diagnostic, Diagnostics};
use crate::source::files::{Location, Sources};
use crate::source::span::{MappedText, Span};

pub(crate) struct Reporter<'a> {
    pub(crate) resolved: &'a Resolved,
    pub(crate) graph: &'a ScopeGraph,
    pub(crate) sources: &'a Sources,
    pub(crate) text: &'a MappedText,
    /// Picks out failures that only follow from an error already reported.
    pub(crate) is_excused: &'a dyn Fn(UseId) -> bool,
    pub(crate) diagnostics: &'a mut Diagnostics,
}

impl Resolved {
    /// Reports every failed use and every clash.
    ///
    /// `is_excused` picks out failures that only follow from an error already reported.
    pub fn report(
        &self,
        sources: &Sources,
        text: &MappedText,
        is_excused: &dyn Fn(UseId) -> bool,
        diagnostics: &mut Diagnostics,
    ) {
        let graph = &self.graph;
        let mut reporter =
            Reporter { resolved: self, graph, sources, text, is_excused, diagnostics };
        checks::ALL.iter().for_each(|check| check(&mut reporter));
    }
}

impl<'a> Reporter<'a> {
    pub(crate) fn error(&mut self, rule: Rule, at: Span, message: String) -> &mut Diagnostic {
        let rule = format!("{}/{rule}", self.graph.policy.name);
        self.diagnostics.error(rule, self.text.locate(at), message)
    }

    pub(crate) fn used(&self, id: UseId) -> (&'a str, Span) {
        let used = &self.graph.program.uses[id];
        (self.graph.program.spelling(used.name), used.span)
    }

    pub(crate) fn declared(&self, declaration: DeclarationId) -> (&'a str, Span) {
        let declared = &self.graph.program.declarations[declaration];
        (self.graph.program.spelling(declared.name), declared.span)
    }

    pub(crate) fn locate(&self, declaration: DeclarationId) -> Location {
        self.text.locate(self.graph.program.declarations[declaration].span)
    }

    /// The line of the user's text at which `span` stands.
    pub(crate) fn line(&self, span: Span) -> u32 {
        let location = self.text.locate(span);
        self.sources.line_column(self.sources.user_location(location).unwrap_or(location)).line
    }

    pub(crate) fn declaring_construct(&self, declaration: DeclarationId) -> Option<Construct> {
        self.graph.declaring_construct(declaration).map(|home| self.graph.program.constructs[home])
    }

    /// The namespace, file or class that has `declaration`.
    pub(crate) fn owner(&self, declaration: DeclarationId) -> String {
        let (graph, home) = (self.graph, self.graph.declaring_scope(declaration));
        // An object starts with the name of its ancestor, and goes by that of its field.
        let field = (graph.parent(home).map(|it| graph.scope(it)))
            .filter(|it| it.kind == ConstructKind::FieldDefinition)
            .and_then(|it| Some(graph.program.constructs[it.construct?]));
        match field.or(self.declaring_construct(declaration)) {
            Some(_) if field.is_none() && graph.is_object(home) => "another object".to_owned(),
            None => "the program".to_owned(),
            Some(home) if home.kind == ConstructKind::File => "its file".to_owned(),
            Some(home) => match self.text[home.opener].trim() {
                name if name.contains(char::is_alphanumeric) => format!("`{name}`"),
                _ if home.kind == ConstructKind::Class => "another object".to_owned(),
                _ => "its module".to_owned(),
            },
        }
    }
}
