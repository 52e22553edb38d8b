//! Code that a pjass annotation lets through. It reaches the output as it is written.

use super::body::Body;
use super::operand::Value;
use crate::assemble::annotation::Check;
use crate::elaborate::types::Type;
use crate::ir::{Expr, Statement, intrinsics};
use crate::shared::config::Goal;

impl Body<'_> {
    pub(super) fn skips(&self, check: Check) -> bool {
        self.source.is_some_and(|it| it.annotation.turns_off(check))
    }

    /// Whether a mistake is let through. Only the game knows what such code does, so it cannot run here.
    pub(super) fn lets_through(&mut self, check: Check) -> bool {
        let is_skipped = self.skips(check);
        self.needs_the_game |= is_skipped;
        is_skipped
    }

    /// `value` where a `ty` belongs, unconverted. The game then reads its bits as that type.
    pub(super) fn reinterpret(&mut self, value: Value, ty: Type) -> Expr {
        let cast = match (value.ty.erased(), ty.erased()) {
            _ if self.model.config.goal != Goal::Run => return value.expr,
            (Type::Integer, Type::Real) => intrinsics::REAL_FROM_BITS,
            (Type::Real, Type::Integer) => intrinsics::BITS_OF_REAL,
            (Type::Handle(_), Type::Integer) => "GetHandleId",
            (Type::Handle(_), Type::Handle(_)) => return value.expr,
            _ => {
                self.needs_the_game = true;
                return value.expr;
            }
        };
        Expr::call(cast, [value.expr])
    }

    /// Makes a run stop at the function, if it has to.
    pub(super) fn finish_unchecked(&mut self, body: &mut Vec<Statement>) {
        if self.needs_the_game && self.model.config.goal == Goal::Run {
            self.function.is_unchecked = true;
            *body = vec![Statement::call(intrinsics::UNCHECKED, [])];
        }
    }
}
