//! Lowers top-level functions, methods, nested functions and inline functions.

use std::mem::{replace, take};

use purview_core::program::{ClassOperation, ConstructKind, DeclarationKind, Link, Operation};
use purview_core::source::span::Span;

use super::definitions::{Container, ContainerKind};
use super::opcodes::Operator;
use super::{Lowering, unquoted};
use crate::syntax::lexer::word_at;
use crate::syntax::{Pair, Rule};

/// The program's entry point.
const MAIN: &str = "main";

/// Whether the innermost function is a constructor, and whether `super(...)` has appeared in it
/// yet.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ConstructorState {
    NotConstructor,
    BaseNotCalled,
    BaseCalled,
}

impl<'t> Lowering<'_, 't> {
    pub(super) fn function_definition(
        &mut self,
        header: Pair<'t>,
        container: Container,
        is_static: bool,
    ) {
        let (container_kind, mut parts) = (container.kind, header.into_inner());
        let Some(source_text) = parts.next().map(|it| it.as_str()) else { return };
        let (parameters, has_body, span) =
            (parts.next(), parts.next().is_none(), self.span(source_text));
        let is_abstract = container_kind == ContainerKind::Interface && !is_static;
        if is_abstract && has_body {
            self.reader
                .syntax_error(span, "a method of an interface cannot have a body")
                .help("end it with `;`, or make it `static`");
        } else if !is_abstract && !has_body {
            self.reader.syntax_error(self.last_span(), "expected the function's body, found `;`");
        }

        self.has_instance = container_kind != ContainerKind::Namespace && !is_static;
        let declaration = self.begin_declaration(source_text, DeclarationKind::Function);
        self.reader.builder.declaration_mut(declaration).is_per_instance = self.has_instance;
        let has_class_name = self.classes.last().is_some_and(|it| it.name == unquoted(source_text));
        let is_constructor = container_kind == ContainerKind::Class && !is_static && has_class_name;
        if is_constructor {
            self.reader.builder.link(Link::Constructor { declaration });
        } else if unquoted(source_text) == MAIN && Some(container.construct) == self.modules.main {
            self.lowered.tables.main = Some(declaration);
        }
        if has_body {
            let constructor_state = if is_constructor {
                ConstructorState::BaseNotCalled
            } else {
                ConstructorState::NotConstructor
            };
            self.function(span, parameters, constructor_state);
        } else {
            self.reader.builder.open(ConstructKind::Function, span);
            self.parameters(parameters);
            self.leaf(Operator::Unimplemented.intrinsic(), source_text);
            self.close();
        }
        self.reader.builder.end_declaration();
    }

    pub(super) fn local_function(&mut self, header: Pair<'t>) {
        let mut parts = header.into_inner();
        let Some(source_text) = parts.next().map(|it| it.as_str()) else { return };
        self.begin_declaration(source_text, DeclarationKind::Function);
        self.function(self.span(source_text), parts.next(), ConstructorState::NotConstructor);
        self.reader.builder.end_declaration();
    }

    /// The body is inside a fragment that is already parsed, so the position moves back to it.
    pub(super) fn inline_function(&mut self, function: Pair<'t>) {
        let opener = self.span(word_at(function.as_str(), 0));
        let mut parts = function.into_inner();
        let (parameters, Some(body)) = (parts.next(), parts.next()) else { return };
        let start = self.offset(body.as_str());
        let outer =
            (self.text, self.position, self.last_end, self.missing_braces, self.has_skipped_to_end);
        (self.text, self.position) = (&self.text[..start + body.as_str().len()], start);
        self.missing_braces = 0;
        self.function(opener, parameters, ConstructorState::NotConstructor);
        (self.text, self.position, self.last_end, self.missing_braces, self.has_skipped_to_end) =
            outer;
        self.is_computed = true;
    }

    /// Lowers a function whose body is next in the text.
    pub(super) fn function(
        &mut self,
        opener: Span,
        parameters: Option<Pair<'t>>,
        constructor_state: ConstructorState,
    ) {
        self.reader.builder.open(ConstructKind::Function, opener);
        self.parameters(parameters);
        let outer = (
            replace(&mut self.is_in_function, true),
            replace(&mut self.constructor_state, constructor_state),
            take(&mut self.jump_targets),
        );
        let mark = self.mark();
        self.body(ConstructKind::FunctionBody, opener);
        if self.constructor_state == ConstructorState::BaseNotCalled {
            self.reader.builder.wrap(mark, Operation::Class(ClassOperation::AfterBase), opener);
        }
        (self.is_in_function, self.constructor_state, self.jump_targets) = outer;
        self.close();
    }

    fn parameters(&mut self, parameters: Option<Pair<'t>>) {
        for parameter in parameters.into_iter().flat_map(Pair::into_inner) {
            let (rule, mut parts) = (parameter.as_rule(), parameter.into_inner());
            let Some(name) = parts.next() else { continue };
            let declaration = self.begin_declaration(name.as_str(), DeclarationKind::Parameter);
            if rule == Rule::rest_parameter && self.keeps_operations() {
                self.lowered.tables.rest_parameters.insert(declaration);
            }
            self.expressions(parts);
            self.reader.builder.end_declaration();
        }
    }
}
