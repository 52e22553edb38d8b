//! Evaluates the sizes of arrays and structs.

use purview_core::graph::MemberLookup;
use purview_core::source::span::Span;

use super::entity::Entity;
use super::{BoundProgram, Elaborator};
use crate::assemble::tree::ClassId;
use crate::shared::rule::Vjass;
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::literal;
use crate::syntax::operators::{BinaryOp, UnaryOp};

/// The maximum size of an array or struct, which is that of 50 game arrays.
pub(super) const MAX_SIZE: u32 = 409_550;

/// The maximum number of subexpressions evaluated for one size. This also stops cycles.
const MAX_STEPS: usize = 2000;

impl Elaborator<'_, '_> {
    /// The value of `size`, or 1 after an error.
    pub(super) fn size(&mut self, size: &Expr, class: Option<ClassId>) -> u32 {
        let mut fuel = MAX_STEPS;
        match self.model.evaluate_constant(size, class, &mut fuel).map(u32::try_from) {
            Some(Ok(value @ 1..=MAX_SIZE)) => return value,
            Some(_) => {
                _ = self.error(
                    Vjass::ArraySize,
                    size.span,
                    format!("a size must be from 1 to {MAX_SIZE}"),
                )
            }
            None if self.model.is_partial || matches!(size.kind, ExprKind::Error) => {}
            None if matches!(size.kind, ExprKind::Name(used) if self.model.entity(used).is_none())
                && !self.model.config.api.is_empty() => {}
            None => _ = self.error(
                Vjass::ArraySize,
                size.span,
                "a size must be computed from integer literals and the program's integer constants",
            ),
        }
        1
    }
}

impl BoundProgram<'_> {
    fn evaluate_constant(
        &self,
        expr: &Expr,
        class: Option<ClassId>,
        fuel: &mut usize,
    ) -> Option<i32> {
        *fuel = fuel.checked_sub(1)?;
        let entity = match &expr.kind {
            ExprKind::Number => return literal::integer(&self.text[expr.span]),
            ExprKind::Group(inner) | ExprKind::Unary(UnaryOp::Plus, inner) => {
                return self.evaluate_constant(inner, class, fuel);
            }
            ExprKind::Unary(UnaryOp::Minus, inner) => {
                return self.evaluate_constant(inner, class, fuel)?.checked_neg();
            }
            ExprKind::Binary(op, operands) => {
                let (left, right) = (
                    self.evaluate_constant(&operands[0], class, fuel)?,
                    self.evaluate_constant(&operands[1], class, fuel)?,
                );
                return match op {
                    BinaryOp::Add => left.checked_add(right),
                    BinaryOp::Subtract => left.checked_sub(right),
                    BinaryOp::Multiply => left.checked_mul(right),
                    BinaryOp::Divide => left.checked_div(right),
                    _ => None,
                };
            }
            ExprKind::Name(used) => self.entity(*used)?,
            ExprKind::ThisMember(name) => self.member_entity(class?, name.span, class)?,
            ExprKind::Member(member) => match (&member.object.kind, &self.text[member.object.span])
            {
                (_, "thistype") => self.member_entity(class?, member.name, class)?,
                (ExprKind::Name(used), _)
                    if let Some(Entity::Class(owner)) = self.entity(*used) =>
                {
                    self.member_entity(owner, member.name, class)?
                }
                _ => return None,
            },
            _ => return None,
        };
        let Entity::Variable(id) = entity else { return None };
        let stored = &self.tree.variables[id];
        self.evaluate_constant(
            stored.variable.value.as_ref().filter(|_| stored.variable.modifiers.is_constant)?,
            stored.owner.class,
            fuel,
        )
    }

    fn member_entity(&self, class: ClassId, name: Span, viewer: Option<ClassId>) -> Option<Entity> {
        let MemberLookup::Found(member) = self.member(class, &self.text[name], viewer, name) else {
            return None;
        };
        Some(self.entities[member.declaration])
    }
}
