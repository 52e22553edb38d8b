//! Functions: defined, nested and inline.

use std::mem::{replace, take};

use purview_core::program::{ClassOperation, ConstructKind, DeclarationKind, Link, Operation};
use purview_core::source::span::Span;

use super::definitions::{Container, Holder};
use super::{Lowering, unquoted};
use crate::codes::Operator;
use crate::syntax::lexer::word_at;
use crate::syntax::{Pair, Rule};

/// The function that a run calls.
const MAIN: &str = "main";

/// Whether the innermost function is a constructor, and what has been read of it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Construction {
    None,
    WithoutBase,
    CallsBase,
}

impl<'t> Lowering<'_, 't> {
    pub(super) fn defined_function(
        &mut self,
        head: Pair<'t>,
        container: Container,
        is_static: bool,
    ) {
        let (holder, mut parts) = (container.holder, head.into_inner());
        let Some(written) = parts.next().map(|it| it.as_str()) else { return };
        let (parameters, has_body, span) =
            (parts.next(), parts.next().is_none(), self.span(written));
        let is_header = holder == Holder::Interface && !is_static;
        if is_header && has_body {
            self.reader
                .syntax_error(span, "a method of an interface cannot have a body")
                .help("end it with `;`, or make it `static`");
        } else if !is_header && !has_body {
            self.reader.syntax_error(self.last_span(), "expected the function's body, found `;`");
        }

        self.has_instance = holder != Holder::Namespace && !is_static;
        let declaration = self.begin_declaration(written, DeclarationKind::Function);
        self.reader.builder.declaration_mut(declaration).is_per_instance = self.has_instance;
        let is_named_as_class = self.classes.last().is_some_and(|it| it.name == unquoted(written));
        let is_constructor = holder == Holder::Class && !is_static && is_named_as_class;
        if is_constructor {
            self.reader.builder.link(Link::Constructor { declaration });
        } else if unquoted(written) == MAIN && Some(container.construct) == self.modules.main {
            self.notes.tables.main = Some(declaration);
        }
        if has_body {
            let construction =
                if is_constructor { Construction::WithoutBase } else { Construction::None };
            self.function(span, parameters, construction);
        } else {
            self.reader.builder.open(ConstructKind::Function, span);
            self.parameters(parameters);
            self.leaf(Operator::Unimplemented.own(), written);
            self.close();
        }
        self.reader.builder.end_declaration();
    }

    pub(super) fn local_function(&mut self, head: Pair<'t>) {
        let mut parts = head.into_inner();
        let Some(written) = parts.next().map(|it| it.as_str()) else { return };
        self.begin_declaration(written, DeclarationKind::Function);
        self.function(self.span(written), parts.next(), Construction::None);
        self.reader.builder.end_declaration();
    }

    /// Its body lies inside the piece that has been read, so reading goes back to it.
    pub(super) fn inline_function(&mut self, function: Pair<'t>) {
        let opener = self.span(word_at(function.as_str(), 0));
        let mut parts = function.into_inner();
        let (parameters, Some(body)) = (parts.next(), parts.next()) else { return };
        let start = self.offset(body.as_str());
        let outer = (self.text, self.at, self.last_end, self.missing_braces, self.has_lost_end);
        (self.text, self.at) = (&self.text[..start + body.as_str().len()], start);
        self.missing_braces = 0;
        self.function(opener, parameters, Construction::None);
        (self.text, self.at, self.last_end, self.missing_braces, self.has_lost_end) = outer;
        self.is_computed = true;
    }

    /// The function whose body is next.
    pub(super) fn function(
        &mut self,
        opener: Span,
        parameters: Option<Pair<'t>>,
        construction: Construction,
    ) {
        self.reader.builder.open(ConstructKind::Function, opener);
        self.parameters(parameters);
        let outer = (
            replace(&mut self.is_in_function, true),
            replace(&mut self.construction, construction),
            take(&mut self.exits),
        );
        let mark = self.mark();
        self.body(ConstructKind::FunctionBody, opener);
        if self.construction == Construction::WithoutBase {
            self.reader.builder.wrap(mark, Operation::Class(ClassOperation::AfterBase), opener);
        }
        (self.is_in_function, self.construction, self.exits) = outer;
        self.close();
    }

    fn parameters(&mut self, parameters: Option<Pair<'t>>) {
        for parameter in parameters.into_iter().flat_map(Pair::into_inner) {
            let (rule, mut parts) = (parameter.as_rule(), parameter.into_inner());
            let Some(name) = parts.next() else { continue };
            let declaration = self.begin_declaration(name.as_str(), DeclarationKind::Parameter);
            if rule == Rule::rest && self.keeps_operations() {
                self.notes.tables.rest_parameters.insert(declaration);
            }
            self.expressions(parts);
            self.reader.builder.end_declaration();
        }
    }
}
