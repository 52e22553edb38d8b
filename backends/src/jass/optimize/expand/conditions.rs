//! Makes room for statements above the parts of an `if` that are not always evaluated.

use purview_cjass::ir::{Arm, BinaryOp, Expr, Statement, StatementKind};

use super::{Expander, Site};
use crate::jass::optimize::size;
use crate::jass::optimize::substitute::Position;
use crate::jass::optimize::worth::Place;

impl Expander<'_> {
    /// An `elseif` that needs statements becomes an `if` inside an `else`.
    pub(super) fn conditions(&mut self, arms: &mut Vec<Arm>, site: &mut Site) {
        let mut depth = arms.iter().map(|it| size::depth(&it.body)).max().unwrap_or(0);
        if let Some(last) = arms.last_mut().filter(|_| self.options.optimizes) {
            self.conjunction(last, site.place.in_arm(), &mut depth);
        }
        for index in (0..arms.len()).rev() {
            let place = if index == 0 { site.place } else { site.place.in_arm() };
            let mut own = site_of(&arms[index], place);
            let Arm { condition: Some(condition), inlinings, .. } = &mut arms[index] else {
                continue;
            };
            if index == 0 || place.has_room_for(depth + 1) {
                self.lift(condition, Position::Alone, &mut own);
            }
            inlinings.clone_from(&own.origin.inlinings);
            if index == 0 {
                site.lifted = own.lifted;
            } else if !own.lifted.is_empty() {
                depth = size::depth(&own.lifted).max(depth) + 1;
                let inner = own.finish(Some(StatementKind::If(arms.split_off(index))));
                arms.push(Arm::new(None, vec![inner]));
            }
        }
    }

    /// In the last arm, an operand of `and` that needs statements gets an `if` of its own.
    fn conjunction(&mut self, arm: &mut Arm, place: Place, depth: &mut usize) {
        let Some(mut condition) = arm.condition.take() else { return };
        // The operands that have been passed, last first.
        let mut later = Vec::new();
        loop {
            let [left, mut right] = match condition.into_ungrouped() {
                Expr::Binary(BinaryOp::And, operands) => *operands,
                first => return arm.condition = Some(join(first, &mut later)),
            };
            let mut own = site_of(arm, place);
            if place.has_room_for(*depth + 1) {
                self.lift(&mut right, Position::Operand, &mut own);
            }
            if own.lifted.is_empty() {
                later.push(right);
            } else {
                *depth = size::depth(&own.lifted).max(*depth) + 1;
                let inner = Arm {
                    span: arm.span,
                    inlinings: own.origin.inlinings.clone(),
                    ..Arm::new(Some(join(right, &mut later)), std::mem::take(&mut arm.body))
                };
                arm.body = vec![own.finish(Some(StatementKind::If(vec![inner])))];
            }
            condition = left;
        }
    }
}

fn site_of(arm: &Arm, place: Place) -> Site {
    let origin = Statement::at(arm.span, StatementKind::Flush);
    Site::new(Statement { inlinings: arm.inlinings.clone(), ..origin }, place)
}

fn join(first: Expr, later: &mut Vec<Expr>) -> Expr {
    later.drain(..).rev().fold(first, |all, it| all.op(BinaryOp::And, it))
}
