//! The places where only a constant may stand, such as the value of a `Const`.

use purview_core::program::DeclarationKind;
use purview_core::source::span::Span;

use super::Lowering;
use crate::constants::{Constants, Value};
use crate::syntax::{Pair, Parts, Rule};

impl Lowering<'_, '_> {
    pub(super) fn constant_definition(&mut self) {
        self.piece(Rule::definition, |this, definition| {
            let mut parts = definition.parts();
            let (Some(name), Some(value)) = (parts.next(), parts.next_back()) else { return };
            let is_declared = this.begin(&name, DeclarationKind::Macro);
            parts.for_each(|part| this.missing(&part));
            this.constantly("the value of a constant", |this| this.expression(value.clone()));
            if is_declared {
                this.reader.builder.end_declaration();
                let value = this.evaluated(|constants| constants.value(value));
                this.constants.define(name.as_str(), value);
            }
        });
    }

    /// Lowers a list of constants that does not run, and gives the value of the first.
    pub(super) fn first_constant(&mut self, what: &'static str, list: Pair) -> Option<Value> {
        self.inert(|this| this.constantly(what, |this| this.values(list.clone())));
        self.evaluated(|constants| constants.value(list.parts().next()?))
    }

    /// Lowers text in which no variable may stand. `what` names that place.
    pub(super) fn constantly(&mut self, what: &'static str, lower: impl FnOnce(&mut Self)) {
        self.constant_context = Some(what);
        lower(self);
        self.constant_context = None;
    }

    /// Reports the first thing in a constant expression that only a run can know.
    pub(super) fn forbid_in_constant(&mut self, at: Span, word: &str) {
        let Some(what) = self.constant_context.take() else { return };
        if self.cursor.damage.is_none() {
            self.reader
                .error("constant-expression", at, format!("{what} cannot use `{word}`"))
                .label("not known until the script runs")
                .help("only numbers, strings and `#CONSTANTS` can stand here");
        }
    }

    /// Evaluates text that has been lowered, and so is known to keep to the limit on nesting.
    pub(super) fn evaluated<T>(&self, value: impl FnOnce(&Constants) -> Option<T>) -> Option<T> {
        (!self.reader.is_abandoned()).then(|| value(&self.constants)).flatten()
    }
}
