//! The initial values of locals, some of which AdicHelper moved to the start of their function.

use super::walk::Surroundings;
use super::{Survey, walk};
use crate::ir::{BinaryOp, UnaryOp};
use crate::syntax::ast::{Expr, ExprKind, Variable};

/// The natives that AdicHelper took for free of side effects.
const MOVABLE_CALLS: [&str; 26] = [
    "Acos",
    "Asin",
    "Atan",
    "Atan2",
    "Condition",
    "Cos",
    "Deg2Rad",
    "Filter",
    "GetRandomInt",
    "GetRandomReal",
    "I2R",
    "I2S",
    "Player",
    "Pow",
    "R2I",
    "R2S",
    "R2SW",
    "Rad2Deg",
    "S2I",
    "S2R",
    "Sin",
    "SquareRoot",
    "StringCase",
    "StringLength",
    "SubString",
    "Tan",
];

impl<'a> Survey<'a> {
    pub(super) fn initializer(
        &mut self,
        variable: &Variable,
        around: Surroundings,
        has_new_slot: bool,
    ) {
        let (Some(value), Some(declared)) = (&variable.value, variable.declaration) else { return };
        let name = self.word(variable.name);
        if self.is_first && around.depth > 0 {
            if let Some(own) = walk::mention(self.model, value, declared)
                && (self.has_parameter(name)
                    || self.model.resolved.graph.lookup_global(name).is_some())
            {
                self.warn(
                    own.span,
                    format!("this is the new `{name}`; AdicHelper read the outer one"),
                )
                .help("give the new variable another name");
            }
            return;
        }
        let may_move = match around.depth {
            0 => !self.is_leading,
            depth => depth == 1 && around.is_unconditional && has_new_slot,
        };
        if !may_move || value.is_literal() || !self.is_movable(value) {
            return;
        }
        let (usage, start) = (self.usage(), variable.name.start);
        let is_draw = &mut |it: &Expr| {
            matches!(it.kind, ExprKind::Name(_)) && self.word(it.span).starts_with("GetRandom")
        };
        let consequence = if usage.first_write.get(&declared).is_some_and(|it| it.start < start) {
            "there, the assignment above this line replaced the value"
        } else if usage.first_call_or_return.is_none_or(|it| it > start) {
            return;
        } else if walk::find(value, is_draw).is_some() {
            "random numbers may be drawn in another order"
        } else if walk::find(value, &mut |it| self.may_divide_by_zero(it)).is_some() {
            "there, a division by zero ended the thread before the lines above"
        } else {
            return;
        };
        self.warn(
            value.span,
            "this value is computed here; AdicHelper computed it when the function started",
        )
        .label(consequence);
    }

    /// Whether AdicHelper took `value` for a constant, and so moved it with its declaration.
    pub(super) fn is_movable(&self, value: &Expr) -> bool {
        let stays = &mut |part: &Expr| match &part.kind {
            ExprKind::Name(_) => !MOVABLE_CALLS.contains(&self.word(part.span)),
            ExprKind::Unary(op, _) => *op == UnaryOp::Not,
            ExprKind::Binary(op, _) => matches!(op, BinaryOp::And | BinaryOp::Or),
            ExprKind::Call(..) | ExprKind::Group(_) => false,
            _ => !part.is_literal(),
        };
        walk::find(value, stays).is_none()
    }

    fn may_divide_by_zero(&self, expr: &Expr) -> bool {
        matches!(&expr.kind, ExprKind::Binary(BinaryOp::Divide | BinaryOp::Remainder, pair) if !self.is_never_zero(&pair[1]))
    }

    fn is_never_zero(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Number => self.word(expr.span).contains(|it| !"0.xX$".contains(it)),
            ExprKind::Group(inner) | ExprKind::Unary(_, inner) => self.is_never_zero(inner),
            ExprKind::Binary(BinaryOp::Multiply, pair) => {
                pair.iter().all(|it| self.is_never_zero(it))
            }
            ExprKind::Call(call) => {
                matches!(self.word(call.callee.span), "I2R" | "Pow" | "SquareRoot")
                    && call.arguments.first().is_some_and(|it| self.is_never_zero(it))
            }
            _ => false,
        }
    }
}
