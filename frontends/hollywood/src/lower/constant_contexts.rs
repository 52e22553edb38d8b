//! Lowers the contexts that allow only constants, such as the value of a `Const`.

use purview_core::program::DeclarationKind;
use purview_core::source::span::Span;

use super::Lowering;
use super::constants::{Constants, Value};
use crate::syntax::{Pair, Parts, Rule};

impl Lowering<'_, '_> {
    pub(super) fn constant_definition(&mut self) {
        self.fragment(Rule::definition, |this, definition| {
            let mut parts = definition.parts();
            let (Some(name), Some(value)) = (parts.next(), parts.next_back()) else { return };
            let is_declared = this.begin_declaration(&name, DeclarationKind::Macro);
            parts.for_each(|part| this.report_marker(&part));
            this.in_constant_context("the value of a constant", |this| {
                this.expression(value.clone())
            });
            if is_declared {
                this.reader.builder.end_declaration();
                let value = this.evaluate_constant(|constants| constants.value(value));
                this.constants.define(name.as_str(), value);
            }
        });
    }

    /// Lowers a list of constants that is not executed, and returns the value of the first.
    pub(super) fn first_constant(&mut self, what: &'static str, list: Pair) -> Option<Value> {
        self.inert(|this| this.in_constant_context(what, |this| this.values(list.clone())));
        self.evaluate_constant(|constants| constants.value(list.parts().next()?))
    }

    /// Runs `lower` with variables forbidden. `what` describes the context for messages.
    pub(super) fn in_constant_context(
        &mut self,
        what: &'static str,
        lower: impl FnOnce(&mut Self),
    ) {
        self.constant_context = Some(what);
        lower(self);
        self.constant_context = None;
    }

    /// Reports the first part of a constant expression that is known only at run time.
    pub(super) fn forbid_in_constant(&mut self, at: Span, word: &str) {
        let Some(what) = self.constant_context.take() else { return };
        if self.cursor.open_brackets_at_error.is_none() {
            self.reader
                .error("constant-expression", at, format!("{what} cannot use `{word}`"))
                .label("not known until the script runs")
                .help("only numbers, strings and `#CONSTANTS` are allowed here");
        }
    }

    /// Evaluates an expression that has already been lowered, and so is within the nesting limit.
    pub(super) fn evaluate_constant<T>(
        &self,
        value: impl FnOnce(&Constants) -> Option<T>,
    ) -> Option<T> {
        (!self.reader.is_abandoned()).then(|| value(&self.constants)).flatten()
    }
}
