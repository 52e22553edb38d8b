//! Puts values in place of locals, if they then mean the same and are evaluated as before.

use purview_cjass::ir::{BinaryOp, Expr, LocalId, Statement, StatementKind, UnaryOp};
use smallvec::SmallVec;

use super::effects::Effects;
use super::facts::{Scope, Type};
use super::size;

/// How many more operations it may cost to evaluate a value at each use, in place of storing it.
const MAX_REPEATED_SIZE: usize = 2;

/// What surrounds an expression. JASS2 converts integers, and accepts `null` and `code`, only in
/// some places.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Position {
    /// It is assigned, or an argument.
    Stored,
    /// The argument of `Condition` or `Filter`.
    Filter,
    /// An operand of `==` or `!=`.
    Compared,
    Operand,
    /// A condition, or the value of a `return`.
    Alone,
}

/// What stands for a local.
#[derive(Clone)]
pub(super) struct Value {
    pub(super) expr: Expr,
    /// Whether the local is a real, and the expression may be an integer.
    pub(super) is_narrower: bool,
}

impl Position {
    pub(super) fn in_statement(statement: &Statement) -> Self {
        match statement.kind {
            StatementKind::Set(..) | StatementKind::Declare(..) => Self::Stored,
            _ => Self::Alone,
        }
    }

    /// The position of the operands of `expr`, which is at `self`.
    pub(super) fn inside(self, expr: &Expr) -> Self {
        match expr {
            Expr::Group(_) => self,
            Expr::Call(name, _) if name == "Condition" || name == "Filter" => Self::Filter,
            Expr::Call(..) | Expr::Index(_) => Self::Stored,
            Expr::Binary(BinaryOp::Equal | BinaryOp::NotEqual, _) => Self::Compared,
            _ => Self::Operand,
        }
    }

    pub(super) fn accepts(self, value: &Expr, scope: Scope) -> bool {
        match (value.without_groups(), self) {
            (_, Self::Stored) => true,
            (Expr::Null, _) => matches!(self, Self::Filter | Self::Compared),
            // Older versions of pjass refuse any other function there.
            (Expr::Code(name), Self::Filter) => scope.facts.type_of_name(name) == Type::Boolean,
            (Expr::Code(_), _) => false,
            _ => true,
        }
    }

    /// `value` as it is written here. pjass lets a sign take the whole product that follows it.
    pub(super) fn enclose(self, value: Expr) -> Expr {
        let has_sign = match &value {
            Expr::Unary(op, _) => *op != UnaryOp::Not,
            Expr::Literal(text) => text.starts_with('-'),
            _ => false,
        };
        if has_sign && self == Self::Operand { Expr::Group(Box::new(value)) } else { value }
    }

    /// Calls `visit` for each local in `expr`, which is at `self`.
    pub(super) fn visit_locals(self, expr: &Expr, visit: &mut impl FnMut(LocalId, Self)) {
        if let Expr::Local(local) = expr {
            visit(*local, self);
        }
        expr.children().iter().for_each(|it| self.inside(expr).visit_locals(it, visit));
    }
}

impl Value {
    pub(super) fn new(expr: Expr, type_name: &str, scope: Scope) -> Self {
        let is_narrower = type_name == "real" && scope.type_of(&expr) != Type::Real;
        Self { expr: expr.into_ungrouped(), is_narrower }
    }
}

/// Checks that values which were evaluated in order, before some code, can be evaluated in it.
pub(super) struct Order<'a, Index> {
    /// The scope of the code.
    scope: Scope<'a>,
    /// Says which value, if any, stands for a local of the code.
    index_of: Index,
    values: SmallVec<[Moved<'a>; 8]>,
    /// The effects of the code so far.
    passed: Effects,
    is_kept: bool,
}

struct Moved<'a> {
    expr: &'a Expr,
    effects: Effects,
    /// A new string enters the game's table of strings, which should be the same for all players.
    makes_string: bool,
    uses: usize,
}

impl<'a, Index: Fn(LocalId) -> Option<usize>> Order<'a, Index> {
    pub(super) fn new(
        values: &'a [Expr],
        of_values: Scope,
        scope: Scope<'a>,
        index_of: Index,
    ) -> Self {
        let moved = |expr: &'a Expr| Moved {
            expr,
            effects: of_values.effects(expr),
            makes_string: makes_string(expr, of_values),
            uses: 0,
        };
        let values = values.iter().map(moved).collect();
        Self { scope, index_of, values, passed: Effects::NONE, is_kept: true }
    }

    /// Of an `if`, this covers only the first condition.
    pub(super) fn holds_in(mut self, statement: &Statement, position: Position) -> bool {
        match &statement.kind {
            StatementKind::Set(target, value) => {
                target.children().iter().skip(1).for_each(|it| self.walk(it, position, false));
                self.walk(value, position, false);
            }
            _ => statement.exprs().take(1).for_each(|it| self.walk(it, position, false)),
        }
        let is_evaluated_well = |it: &Moved| match it.uses {
            0 => it.effects.can_be_skipped(),
            uses => can_repeat(it.expr, uses),
        };
        self.is_kept && self.values.iter().all(is_evaluated_well)
    }

    fn walk(&mut self, expr: &Expr, position: Position, is_conditional: bool) {
        if let Expr::Local(local) = expr
            && let Some(index) = (self.index_of)(*local)
        {
            let Moved { expr, effects, makes_string, .. } = self.values[index];
            let overtaken = self.values[index + 1..].iter().filter(|it| it.uses > 0);
            self.is_kept &= effects
                .can_follow(overtaken.fold(self.passed, |all, it| all | it.effects))
                && (!is_conditional || (effects.can_be_skipped() && !makes_string))
                && position.accepts(expr, self.scope);
            self.values[index].uses += 1;
            return;
        }
        match expr {
            // The element is read after the index is known.
            Expr::Index(pair) => {
                self.walk(&pair[1], Position::Stored, is_conditional);
                self.passed |= self.scope.own_effects(&pair[0]);
            }
            Expr::Binary(BinaryOp::And | BinaryOp::Or, operands) => {
                self.walk(&operands[0], Position::Operand, is_conditional);
                self.walk(&operands[1], Position::Operand, true);
            }
            _ => {
                let inside = position.inside(expr);
                expr.children().iter().for_each(|it| self.walk(it, inside, is_conditional));
                self.passed |= self.scope.own_effects(expr);
            }
        }
    }
}

/// Whether `value` may be evaluated at each of its uses.
pub(super) fn can_repeat(value: &Expr, uses: usize) -> bool {
    uses <= 1 || (!value.has_call() && (size::of_expr(value) - 1) * (uses - 1) <= MAX_REPEATED_SIZE)
}

pub(super) fn makes_string(expr: &Expr, scope: Scope) -> bool {
    expr.any(&mut |it| match it {
        Expr::Literal(_) | Expr::Call(..) => scope.type_of(it) == Type::String,
        Expr::Binary(BinaryOp::Add, operands) => scope.type_of(&operands[1]) == Type::String,
        _ => false,
    })
}

/// Replaces each local for which there is a value. `scope` is that of the result.
pub(super) fn substitute(
    expr: &mut Expr,
    position: Position,
    scope: Scope,
    value_of: &mut impl FnMut(LocalId) -> Option<Value>,
) {
    if replace(expr, position, scope, value_of) && position != Position::Stored {
        widen(expr);
    }
}

/// Returns whether `expr` was a real and may now be an integer.
fn replace(
    expr: &mut Expr,
    position: Position,
    scope: Scope,
    value_of: &mut impl FnMut(LocalId) -> Option<Value>,
) -> bool {
    let inside = position.inside(expr);
    match expr {
        Expr::Local(local) if let Some(value) = value_of(*local) => {
            *expr = position.enclose(value.expr);
            return value.is_narrower;
        }
        Expr::Group(inner) => return replace(inner, inside, scope, value_of),
        // One real operand makes the game convert the other.
        Expr::Binary(_, operands) => {
            let [left, right] = &mut **operands;
            let are_narrower =
                [&mut *left, &mut *right].map(|it| replace(it, inside, scope, value_of));
            match are_narrower {
                [true, _] if scope.type_of(right) != Type::Real => widen(left),
                [false, true] if scope.type_of(left) != Type::Real => widen(right),
                _ => {}
            }
        }
        _ => expr.children_mut().iter_mut().for_each(|it| substitute(it, inside, scope, value_of)),
    }
    false
}

/// Makes a real of a number. `I2R` would not do in a constant function, or for an unknown type.
pub(super) fn widen(expr: &mut Expr) {
    match expr {
        Expr::Group(inner) | Expr::Unary(_, inner) if inner.integer().is_some_and(|it| it != 0) => {
            widen(inner)
        }
        Expr::Group(inner) if inner.is_literal() => widen(inner),
        _ if let Some(value @ 0..=0xFF_FFFF) = expr.integer() => {
            *expr = Expr::literal(format_args!("{value}."))
        }
        _ => *expr = expr.take().op(BinaryOp::Multiply, Expr::literal("1.")),
    }
}
