//! Replaces constants with their values, and calculates what can be known of expressions.

use ecow::EcoString;
use fixedbitset::FixedBitSet;
use purview_cjass::ir::{BinaryOp, Expr, Script, StatementKind, UnaryOp, visit_blocks_mut};
use purview_core::support::ids::IdVec;
use rustc_hash::FxHashMap;

use super::constant::Constant;
use super::effects::Effects;
use super::facts::{Facts, Scope, Type};
use super::substitute::{Position, widen};
use super::{for_each_flat, unset};

#[derive(Clone, Copy)]
struct Folder<'a> {
    /// The numbers and booleans that nothing assigns. A string stays in its global, where it enters
    /// every player's table of strings at the same time.
    constants: &'a FxHashMap<EcoString, Expr>,
    scope: Scope<'a>,
}

pub(super) fn fold(script: &mut Script, facts: &Facts) {
    let mut constants = FxHashMap::default();
    let outside = Scope { facts, locals: &IdVec::default(), unset: &FixedBitSet::new() };
    for global in &mut script.globals {
        let Some(value) = &mut global.value else { continue };
        Folder { constants: &constants, scope: outside }.expr(value, Position::Stored, false);
        let (ty, mut value) = (Type::named(&global.type_name), value.without_groups().clone());
        if ty == Type::Real && outside.type_of(&value) != ty {
            widen(&mut value);
        }
        if value.is_literal()
            && ty != Type::String
            && facts.effects_of_global(&global.name) == Effects::NONE
        {
            constants.insert(global.name.clone(), value);
        }
    }
    for_each_flat(script, |function| {
        let scope = Scope { facts, unset: &unset::find(function), locals: &function.locals };
        let folder = Folder { constants: &constants, scope };
        visit_blocks_mut(&mut function.body, &mut |block| {
            for statement in block {
                let position = Position::in_statement(statement);
                let is_condition =
                    matches!(statement.kind, StatementKind::If(_) | StatementKind::ExitWhen(_));
                statement.exprs_mut().for_each(|it| folder.expr(it, position, is_condition));
            }
        });
    });
}

/// The opposite of a condition, with as few operations as it allows.
pub(super) fn negate(condition: Expr, scope: Scope) -> Expr {
    let can_turn = match condition.without_groups() {
        // For reals, `!=` is not the opposite of `==`.
        Expr::Binary(op, operands) => {
            operands.iter().all(|it| scope.type_of(it) == Type::Integer)
                || (matches!(op, BinaryOp::Equal | BinaryOp::NotEqual)
                    && operands.iter().any(|it| is_not_a_number(it, scope)))
        }
        Expr::Unary(..) => true,
        _ => false,
    };
    if can_turn { condition.into_ungrouped().inverted() } else { condition.negated() }
}

fn is_not_a_number(expr: &Expr, scope: Scope) -> bool {
    match scope.type_of(expr) {
        Type::String => true,
        Type::Other => matches!(expr, Expr::Local(_)),
        Type::Integer | Type::Real | Type::Boolean => false,
    }
}

impl Folder<'_> {
    /// In a condition it matters only whether a value is true. Elsewhere `== true` has an effect,
    /// as some natives return another true value, which old patches take for false in a filter.
    fn expr(self, expr: &mut Expr, position: Position, is_condition: bool) {
        let has_conditions = match expr {
            Expr::Group(_) | Expr::Binary(BinaryOp::And | BinaryOp::Or, _) => is_condition,
            _ => matches!(expr, Expr::Unary(UnaryOp::Not, _)),
        };
        let inside = position.inside(expr);
        expr.children_mut().iter_mut().for_each(|it| self.expr(it, inside, has_conditions));
        if let Some(folded) = self.folded(expr, is_condition) {
            *expr = position.enclose(folded.into_ungrouped());
        }
    }

    fn folded(self, expr: &mut Expr, is_condition: bool) -> Option<Expr> {
        match expr {
            _ if expr.is_literal() => None,
            Expr::Global(name) => self.constants.get(name).cloned(),
            Expr::Group(inner)
                if inner.children().is_empty() || matches!(**inner, Expr::Group(_)) =>
            {
                Some(inner.take())
            }
            Expr::Unary(op, operand) if let Some(value) = Constant::of(operand) => {
                value.unary(*op)?.to_expr()
            }
            Expr::Unary(UnaryOp::Not, operand) => {
                let is_double = matches!(operand.without_groups(), Expr::Unary(..));
                (is_condition || !is_double).then(|| negate(operand.take(), self.scope))
            }
            Expr::Call(name, arguments) => match (name.as_str(), Constant::of(arguments.first()?)?)
            {
                ("I2R", value) => Constant::whole(value.exact()?)?.to_expr(),
                ("R2I", value) => Constant::Integer(value.exact()?).to_expr(),
                _ => None,
            }
            .filter(|_| self.scope.facts.is_native(name)),
            Expr::Binary(op, operands) => self.binary(*op, operands, is_condition),
            _ => None,
        }
    }

    fn binary(
        self,
        op: BinaryOp,
        [left, right]: &mut [Expr; 2],
        is_condition: bool,
    ) -> Option<Expr> {
        use BinaryOp::{Add, And, Divide, Equal, Multiply, NotEqual, Or, Subtract};
        use Constant::{Boolean, Integer};
        let is_integer = |it| self.scope.type_of(it) == Type::Integer;
        let is_null = |it: &Expr| *it.without_groups() == Expr::Null;
        match (Constant::of(left), op, Constant::of(right)) {
            _ if is_null(left) || is_null(right) => None,
            (Some(Boolean(value)), And | Or, _) => {
                Some(if value == (op == And) { right } else { left }.take())
            }
            (Some(left), _, Some(right)) => left.binary(op, right)?.to_expr(),
            (_, And | Or, Some(Boolean(value))) if value == (op == And) => {
                (is_condition || is_plain_boolean(left)).then(|| left.take())
            }
            (_, And | Or, Some(Boolean(_))) => {
                self.scope.effects(left).can_be_skipped().then(|| right.take())
            }
            (_, Equal | NotEqual, Some(Boolean(value))) if value == (op == Equal) => {
                (is_condition || is_plain_boolean(left)).then(|| left.take())
            }
            (_, Equal | NotEqual, Some(Boolean(_))) => {
                let is_double = matches!(left.without_groups(), Expr::Unary(..));
                (is_condition || !is_double).then(|| negate(left.take(), self.scope))
            }
            (_, Add | Subtract, Some(Integer(0))) | (_, Multiply | Divide, Some(Integer(1))) => {
                is_integer(left).then(|| left.take())
            }
            (Some(Integer(0)), Add, _) | (Some(Integer(1)), Multiply, _) => {
                is_integer(right).then(|| right.take())
            }
            _ => None,
        }
    }
}

/// Whether the value is certainly `true` or `false` itself, as the game's own operators give.
pub(super) fn is_plain_boolean(expr: &Expr) -> bool {
    match expr.without_groups() {
        Expr::Binary(BinaryOp::And | BinaryOp::Or, operands) => {
            operands.iter().all(is_plain_boolean)
        }
        other => matches!(other, Expr::Binary(..) | Expr::Unary(..) | Expr::Literal(_)),
    }
}
