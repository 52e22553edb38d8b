//! Moves a value from its assignment to the only read of its local.

use purview_cjass::ir::{Expr, LocalId, Statement, StatementKind};

use super::effects::Effects;
use super::facts::{Scope, variable_of};
use super::substitute::{Order, Position, Value, makes_string, substitute};
use super::{size, trail};

/// The size up to which a value is moved, and of what it is moved into. It bounds their height.
const MAX_SIZE: usize = 400;
/// How many statements a value may pass, which keeps the time linear.
const MAX_DISTANCE: usize = 40;

struct Mover<'a> {
    scope: Scope<'a>,
    store: &'a Statement,
    local: LocalId,
    value: &'a Expr,
    effects: Effects,
    distance: usize,
}

/// Returns whether `store`, the assignment above `rest`, is no longer needed. Its local must have
/// one read.
pub(super) fn forward(store: &Statement, rest: &mut [Statement], scope: Scope) -> bool {
    let StatementKind::Set(Expr::Local(local), value) = &store.kind else { return false };
    !size::exceeds(std::slice::from_ref(value), MAX_SIZE)
        && Mover { scope, store, local: *local, value, effects: scope.effects(value), distance: 0 }
            .move_into(rest)
}

/// What stands in for an assignment that has been forwarded.
pub(super) fn is_gap(statement: &Statement) -> bool {
    matches!(statement.kind, StatementKind::Block(_))
}

impl Mover<'_> {
    fn move_into(&mut self, statements: &mut [Statement]) -> bool {
        for statement in statements {
            self.distance += 1;
            if self.distance > MAX_DISTANCE
                || statement.exprs().any(|it| size::exceeds(std::slice::from_ref(it), MAX_SIZE))
            {
                return false;
            }
            if first_operands(statement).any(|it| self.is_read_by(it)) {
                return self.replace_read(statement);
            }
            if is_gap(statement) {
                continue;
            }
            if !self.can_pass(statement) {
                return false;
            }
            let is_branch = matches!(statement.kind, StatementKind::If(_));
            let mut is_clear = true;
            for block in statement.blocks_mut() {
                if self.can_pass_all(block) {
                    continue;
                }
                if is_branch && !makes_string(self.value, self.scope) && self.move_into(block) {
                    return true;
                }
                is_clear = false;
            }
            if !is_clear {
                return false;
            }
        }
        false
    }

    fn replace_read(&self, statement: &mut Statement) -> bool {
        let Self { scope, local, value, .. } = *self;
        let position = Position::in_statement(statement);
        let order =
            Order::new(std::slice::from_ref(value), scope, scope, |it| (it == local).then_some(0));
        if !order.holds_in(statement, position) {
            return false;
        }
        let value = Value::new(value.clone(), &scope.locals[local].type_name, scope);
        let targets = usize::from(matches!(statement.kind, StatementKind::Set(Expr::Local(_), _)));
        for expr in statement.exprs_mut().skip(targets) {
            substitute(expr, position, scope, &mut |it| (it == local).then(|| value.clone()));
        }
        let inlinings = match &mut statement.kind {
            StatementKind::If(arms) => &mut arms[0].inlinings,
            _ => &mut statement.inlinings,
        };
        trail::extend(inlinings, trail::pastes(&self.store.inlinings));
        true
    }

    fn can_pass_all(&mut self, statements: &[Statement]) -> bool {
        statements.iter().all(|statement| {
            self.distance += 1;
            self.distance <= MAX_DISTANCE
                && self.can_pass(statement)
                && statement.blocks().all(|it| self.can_pass_all(it))
        })
    }

    /// Whether the value would be the same after `statement`, apart from those nested in it.
    fn can_pass(&self, statement: &Statement) -> bool {
        let scope = self.scope;
        let changes_value = match &statement.kind {
            StatementKind::Set(Expr::Local(local), _) if *local == self.local => true,
            StatementKind::Flush | StatementKind::AssumeNull(_) => true,
            StatementKind::Set(target, _) => {
                self.effects.is_changed_by(scope.facts.effects_of_store(target))
                    || self.value.any(&mut |it| it == variable_of(target))
            }
            _ => false,
        };
        self.effects.can_be_skipped()
            && !changes_value
            && statement
                .exprs()
                .all(|it| !self.is_read_by(it) && self.effects.can_follow(scope.effects(it)))
    }

    fn is_read_by(&self, expr: &Expr) -> bool {
        expr.any(&mut |it| *it == Expr::Local(self.local))
    }
}

/// The expressions that a statement evaluates before it assigns or branches.
fn first_operands(statement: &Statement) -> impl Iterator<Item = &Expr> {
    let (skipped, count) = match statement.kind {
        StatementKind::Set(Expr::Local(_), _) => (1, 1),
        StatementKind::Set(..) => (0, 2),
        _ => (0, 1),
    };
    statement.exprs().skip(skipped).take(count)
}
