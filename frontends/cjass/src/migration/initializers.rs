//! Checks the initial values of locals, some of which AdicHelper moved to the start of the
//! function.

use super::walk::EnclosingBlock;
use super::{FunctionChecker, walk};
use crate::ir::{BinaryOp, UnaryOp};
use crate::syntax::ast::{Expr, ExprKind, Variable};

/// The natives that AdicHelper assumed to have no side effects.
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

impl<'a> FunctionChecker<'a> {
    pub(super) fn check_initializer(
        &mut self,
        variable: &Variable,
        enclosing: EnclosingBlock,
        has_new_slot: bool,
    ) {
        let (Some(value), Some(declared)) = (&variable.value, variable.declaration) else { return };
        let name = self.source_text(variable.name);
        if self.is_first && enclosing.depth > 0 {
            if let Some(self_use) = walk::find_use(self.model, value, declared)
                && (self.has_parameter(name)
                    || self.model.resolved.graph.lookup_global(name).is_some())
            {
                self.warn(
                    self_use.span,
                    format!("this is the new `{name}`; AdicHelper read the outer one"),
                )
                .help("give the new variable another name");
            }
            return;
        }
        let may_move = match enclosing.depth {
            0 => !self.is_leading,
            depth => depth == 1 && enclosing.is_unconditional && has_new_slot,
        };
        if !may_move || value.is_literal() || !self.is_movable(value) {
            return;
        }
        let (usage, start) = (self.usage(), variable.name.start);
        let is_random = &mut |it: &Expr| {
            matches!(it.kind, ExprKind::Name(_))
                && self.source_text(it.span).starts_with("GetRandom")
        };
        let consequence = if usage.first_write.get(&declared).is_some_and(|it| it.start < start) {
            "with AdicHelper, the assignment above this line replaced the value"
        } else if usage.first_call_or_return.is_none_or(|it| it > start) {
            return;
        } else if walk::find(value, is_random).is_some() {
            "random numbers may be drawn in another order"
        } else if walk::find(value, &mut |it| self.may_divide_by_zero(it)).is_some() {
            "with AdicHelper, a division by zero ended the thread before the lines above"
        } else {
            return;
        };
        self.warn(
            value.span,
            "this value is computed here; AdicHelper computed it when the function started",
        )
        .label(consequence);
    }

    /// Whether AdicHelper considered `value` a constant, and so moved it with its declaration.
    pub(super) fn is_movable(&self, value: &Expr) -> bool {
        let is_immovable = &mut |part: &Expr| match &part.kind {
            ExprKind::Name(_) => !MOVABLE_CALLS.contains(&self.source_text(part.span)),
            ExprKind::Unary(op, _) => *op == UnaryOp::Not,
            ExprKind::Binary(op, _) => matches!(op, BinaryOp::And | BinaryOp::Or),
            ExprKind::Call(..) | ExprKind::Group(_) => false,
            _ => !part.is_literal(),
        };
        walk::find(value, is_immovable).is_none()
    }

    fn may_divide_by_zero(&self, expr: &Expr) -> bool {
        matches!(&expr.kind, ExprKind::Binary(BinaryOp::Divide | BinaryOp::Remainder, pair) if !self.is_never_zero(&pair[1]))
    }

    fn is_never_zero(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Number => self.source_text(expr.span).contains(|it| !"0.xX$".contains(it)),
            ExprKind::Group(inner) | ExprKind::Unary(_, inner) => self.is_never_zero(inner),
            ExprKind::Binary(BinaryOp::Multiply, pair) => {
                pair.iter().all(|it| self.is_never_zero(it))
            }
            ExprKind::Call(call) => {
                matches!(self.source_text(call.callee.span), "I2R" | "Pow" | "SquareRoot")
                    && call.arguments.first().is_some_and(|it| self.is_never_zero(it))
            }
            _ => false,
        }
    }
}
