//! Says what the text does when it runs. Unless operations are kept, all of this does nothing.

use purview_core::program::{Code, Mark, Operation};
use purview_core::source::span::Span;

use super::Lowering;
use crate::actions::Action;
use crate::syntax::operator::{Infix, Operator};
use crate::syntax::{Pair, Rule};

/// The operators of an expression whose right operands are not yet whole.
pub(super) struct Pending {
    operators: Vec<(Operator, Mark, Span)>,
    /// Where the last operand starts.
    pub(super) operand: Mark,
}

impl Pending {
    pub(super) fn new(operand: Mark) -> Self {
        Self { operators: Vec::new(), operand }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.operators.is_empty()
    }
}

impl Lowering<'_, '_> {
    pub(super) fn keeps_operations(&self) -> bool {
        self.reader.builder.keeps_operations
    }

    pub(super) fn mark(&self) -> Mark {
        self.reader.builder.mark()
    }

    pub(super) fn wrap(&mut self, mark: Mark, operation: Operation, at: Span) {
        self.reader.builder.wrap(mark, operation, at);
    }

    pub(super) fn leaf(&mut self, operation: Operation, at: Span) {
        self.reader.builder.leaf(operation, at);
    }

    pub(super) fn code(&mut self, action: Action) -> Code {
        if self.is_for_run { self.actions.add(action) } else { action.purpose() as Code }
    }

    pub(super) fn own(&mut self, mark: Mark, action: Action, at: Span) {
        let code = self.code(action);
        self.wrap(mark, Operation::Own(code), at);
    }

    /// Lowers text that has names, but does not run.
    pub(super) fn inert<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.mark();
        let result = lower(self);
        self.wrap(mark, Operation::Inert, Span::default());
        result
    }

    pub(super) fn operator(&mut self, sign: &Pair, pending: &mut Pending) {
        if !self.keeps_operations() {
            return;
        }
        let at = self.span(sign);
        if sign.as_rule() == Rule::prefix {
            let prefix = sign.as_str().parse().map(|it| (Operator::Prefix(it), self.mark(), at));
            pending.operators.extend(prefix);
        } else if let Ok(next) = sign.as_str().parse().map(Operator::Infix) {
            self.apply_pending(pending, |operator| operator.applies_before(next));
            pending.operators.push((next, pending.operand, at));
        }
    }

    pub(super) fn apply_pending(
        &mut self,
        pending: &mut Pending,
        is_due: impl Fn(Operator) -> bool,
    ) {
        while let Some((operator, mark, at)) = pending.operators.pop_if(|it| is_due(it.0)) {
            match operator {
                Operator::Infix(Infix::And) => self.wrap(mark, Operation::And, at),
                Operator::Infix(Infix::Or) => self.wrap(mark, Operation::Or, at),
                Operator::Infix(infix) => self.own(mark, Action::Infix(infix), at),
                Operator::Prefix(prefix) => self.own(mark, Action::Prefix(prefix), at),
            }
            pending.operand = mark;
        }
    }
}
