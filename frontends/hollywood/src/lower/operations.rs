//! Helpers that emit operations. They do nothing unless the builder keeps operations.

use purview_core::program::{Mark, Opcode, Operation};
use purview_core::source::span::Span;
use purview_frontend::precedence::OperatorStack;

use super::Lowering;
use super::actions::Action;
use crate::syntax::operator::{Infix, Operator, PREFIX_LEVEL};
use crate::syntax::{Pair, Rule};

/// An operator whose right operand is not complete yet.
pub(super) struct PendingOperator {
    operator: Operator,
    at: Span,
    /// Where the operation starts, if it has no left operand.
    mark: Mark,
}

/// An operand is known by the mark at which its code starts.
pub(super) type Operators = OperatorStack<PendingOperator, Mark>;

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

    pub(super) fn encode(&mut self, action: Action) -> Opcode {
        if self.is_for_run { self.actions.add(action) } else { action.purpose() as Opcode }
    }

    pub(super) fn emit_action(&mut self, mark: Mark, action: Action, at: Span) {
        let code = self.encode(action);
        self.wrap(mark, Operation::Intrinsic(code), at);
    }

    /// Lowers code whose names are resolved, but which is not executed.
    pub(super) fn inert<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.mark();
        let result = lower(self);
        self.wrap(mark, Operation::Unevaluated, Span::default());
        result
    }

    /// Adds a prefix operator, or an infix operator that follows the operand at `operand`.
    pub(super) fn operator(&mut self, token: &Pair, operand: Mark, pending: &mut Operators) {
        if !self.keeps_operations() {
            return;
        }
        let (at, mark) = (self.span(token), self.mark());
        if token.as_rule() == Rule::prefix {
            if let Ok(operator) = token.as_str().parse().map(Operator::Prefix) {
                pending.push_prefix(PendingOperator { operator, at, mark }, PREFIX_LEVEL);
            }
        } else if let Ok(infix) = token.as_str().parse::<Infix>() {
            let operator = PendingOperator { operator: Operator::Infix(infix), at, mark };
            let apply = |operator, left, _| self.apply(operator, left);
            pending.push_infix(operand, operator, infix.precedence(), apply);
        }
    }

    /// Emits an operator whose operands are complete. Returns where the whole operation starts.
    pub(super) fn apply(&mut self, pending: PendingOperator, left: Option<Mark>) -> Mark {
        let (start, at) = (left.unwrap_or(pending.mark), pending.at);
        match pending.operator {
            Operator::Infix(Infix::And) => self.wrap(start, Operation::And, at),
            Operator::Infix(Infix::Or) => self.wrap(start, Operation::Or, at),
            Operator::Infix(infix) => self.emit_action(start, Action::Infix(infix), at),
            Operator::Prefix(prefix) => self.emit_action(start, Action::Prefix(prefix), at),
        }
        start
    }
}
