//! Handles invalid code that a pjass annotation allows. Such code reaches the output unchanged.

use super::body::BodyLowerer;
use super::operand::Value;
use crate::assemble::annotation::Check;
use crate::elaborate::types::Type;
use crate::ir::{Expr, Statement, intrinsics};
use crate::shared::config::Goal;

impl BodyLowerer<'_> {
    pub(super) fn is_check_disabled(&self, check: Check) -> bool {
        self.source.is_some_and(|it| it.annotation.turns_off(check))
    }

    /// Returns whether the function's annotation allows an error of this kind. Only the game knows
    /// what such code does, so the function then cannot be interpreted.
    pub(super) fn tolerate_error(&mut self, check: Check) -> bool {
        let is_skipped = self.is_check_disabled(check);
        self.is_uninterpretable |= is_skipped;
        is_skipped
    }

    /// Uses `value` as a `ty` without converting it. The game then reads its bits as that type.
    pub(super) fn reinterpret(&mut self, value: Value, ty: Type) -> Expr {
        let cast = match (value.ty.erased(), ty.erased()) {
            _ if self.model.config.goal != Goal::Run => return value.expr,
            (Type::Integer, Type::Real) => intrinsics::REAL_FROM_BITS,
            (Type::Real, Type::Integer) => intrinsics::BITS_OF_REAL,
            (Type::Handle(_), Type::Integer) => "GetHandleId",
            (Type::Handle(_), Type::Handle(_)) => return value.expr,
            _ => {
                self.is_uninterpretable = true;
                return value.expr;
            }
        };
        Expr::call(cast, [value.expr])
    }

    /// Makes the interpreter stop at this function, if it cannot be interpreted.
    pub(super) fn finish_unchecked(&mut self, body: &mut Vec<Statement>) {
        if self.is_uninterpretable && self.model.config.goal == Goal::Run {
            self.function.is_unchecked = true;
            *body = vec![Statement::call(intrinsics::UNCHECKED, [])];
        }
    }
}
