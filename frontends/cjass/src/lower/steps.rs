//! `++`, `--` and compound assignment, which JASS2 has to do in statements of their own.
//!
//! A prefix step runs before its statement and a postfix one after it. `and`, `or` and each
//! condition are sequence points, so a step runs only if its operand is evaluated.

use std::mem::take;

use purview_core::program::Access;

use super::body::Body;
use super::operand::Value;
use super::plugins::Event;
use crate::elaborate::types::Type;
use crate::ir::{BinaryOp, Expr, Statement};
use crate::shared::rule::Cjass;
use crate::syntax::ast;
use crate::syntax::ast::ExprKind;

impl Body<'_> {
    pub(super) fn step(&mut self, op: BinaryOp, is_prefix: bool, target: &ast::Expr) -> Value {
        let Some(mut place) = self.place(target, Access::ReadWrite) else { return Value::ERROR };
        self.settle(&mut place, !is_prefix, target.span);
        let current = self.read_place(place.clone(), target.span);
        let next = self.arithmetic(op, current.clone(), Value::integer(1), target.span);
        let update = self.write(place, next, [target.span; 2]);
        if is_prefix { &mut self.before } else { &mut self.after }.push(update);
        current
    }

    /// `target op= value`, or a step on a line of its own when there is no value.
    pub(super) fn update(
        &mut self,
        target: &ast::Expr,
        op: BinaryOp,
        value: Option<&ast::Expr>,
    ) -> Option<Statement> {
        let mut place = self.place(target, Access::ReadWrite);
        place.iter_mut().for_each(|place| self.settle(place, false, target.span));
        let (operand, span) =
            value.map_or_else(|| (Value::integer(1), target.span), |it| (self.value(it), it.span));
        let place = place?;
        let current = self.read_place(place.clone(), target.span);
        let next = self.arithmetic(op, current, operand, target.span.to(span));
        Some(self.write(place, next, [target.span, span]))
    }

    /// Runs the pending postfix steps now, and returns what `value` was before them.
    pub(super) fn sequence(&mut self, value: Value) -> Expr {
        if self.after.is_empty() {
            return value.expr;
        }
        let saved = self.spill(value).expr;
        self.before.append(&mut self.after);
        saved
    }

    pub(super) fn logical(&mut self, op: BinaryOp, operands: &[ast::Expr; 2]) -> Value {
        self.warn_of_mixed_logic(op, operands);
        let outer_after = take(&mut self.after);
        let left = self.value_as(&operands[0], Type::Boolean);
        let (left_before, left_after) = (take(&mut self.before), take(&mut self.after));
        let right = self.value_as(&operands[1], Type::Boolean);
        let (mut right_steps, right_after) = (
            std::mem::replace(&mut self.before, left_before),
            std::mem::replace(&mut self.after, outer_after),
        );
        if left_after.is_empty() && right_steps.is_empty() && right_after.is_empty() {
            return Value::new(left.op(op, right), Type::Boolean);
        }
        self.notify(Event::IncDecInShortCircuit(operands));
        let result = self.spill(Value::new(left, Type::Boolean));
        self.before.extend(left_after);
        right_steps.push(Statement::set(result.expr.clone(), right));
        right_steps.extend(right_after);
        let goes_on =
            if op == BinaryOp::And { result.expr.clone() } else { result.expr.clone().negated() };
        self.before.push(Statement::when(goes_on, right_steps));
        result
    }

    fn warn_of_mixed_logic(&mut self, op: BinaryOp, operands: &[ast::Expr; 2]) {
        let between = |pair: &[ast::Expr; 2]| {
            self.model
                .text
                .as_str()
                .get(pair[0].span.end as usize..pair[1].span.start as usize)
                .unwrap_or_default()
        };
        for operand in operands {
            if let (BinaryOp::And, ExprKind::Binary(BinaryOp::Or, inner)) = (op, &operand.kind)
                && (between(operands).contains("&&") || between(inner).contains("||"))
            {
                self.output
                    .diagnostics
                    .error(
                        Cjass::MixedLogic,
                        self.model.text.locate(operand.span),
                        "`||` binds tighter than `&&` here, unlike in C",
                    )
                    .as_warning()
                    .label("this is evaluated as one operand")
                    .help("add parentheses to say what is meant");
            }
        }
    }
}
