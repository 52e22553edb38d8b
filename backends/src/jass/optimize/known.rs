//! Replaces what is evaluated again with what is known of it: the local that holds its value, the
//! number in a local, or the outcome of a test.

use purview_cjass::ir::{
    Arm, BinaryOp, Expr, Script, Statement, StatementKind, UnaryOp, visit_statements,
};

use super::effects::Effects;
use super::facts::{Facts, Scope, Type, variable_of};
use super::fold::negate;
use super::returns::{falls_through, has_else};
use super::substitute::Position;
use super::{for_each_flat, size, unset};

/// The limits on how much is known at once, and on each expression. They keep the time linear.
const MAX_ITEMS: usize = 24;
const MAX_SIZE: usize = 40;

/// What holds at one point of a function, with the latest last.
#[derive(Clone)]
struct Known<'a> {
    scope: Scope<'a>,
    items: Vec<Item>,
}

#[derive(Clone, PartialEq)]
struct Item {
    expr: Expr,
    effects: Effects,
    value: Expr,
    /// A test tells only whether a value is true, and a native may return another true value.
    is_of_test: bool,
}

pub(super) fn reuse(script: &mut Script, facts: &Facts) {
    for_each_flat(script, |function| {
        let scope = Scope { facts, unset: &unset::find(function), locals: &function.locals };
        Known { scope, items: Vec::new() }.block(&mut function.body);
    });
}

impl Known<'_> {
    fn block(&mut self, statements: &mut [Statement]) {
        for statement in statements {
            let position = Position::in_statement(statement);
            match &mut statement.kind {
                StatementKind::Set(target, value) => {
                    let index = target.children_mut().iter_mut().skip(1);
                    index.chain([&mut *value]).for_each(|it| self.expr(it, position, false));
                    self.forget_variable(target);
                    self.assume_stored(target, value);
                }
                StatementKind::Call(call) => self.operation(call, position, false),
                StatementKind::Return(Some(value)) => self.expr(value, position, false),
                StatementKind::ExitWhen(condition) => {
                    self.expr(condition, position, true);
                    self.assume(condition, false);
                }
                StatementKind::If(arms) => self.arms(arms),
                StatementKind::Loop(body) => {
                    self.forget_all_that_changes(body);
                    self.clone().block(body);
                }
                StatementKind::Return(None) => {}
                _ => self.items.clear(),
            }
        }
    }

    fn arms(&mut self, arms: &mut [Arm]) {
        let mut ends = Vec::new();
        for Arm { condition, body, .. } in &mut *arms {
            condition.iter_mut().for_each(|it| self.expr(it, Position::Alone, true));
            let mut inside = self.clone();
            if let Some(condition) = condition {
                inside.assume(condition, true);
                self.assume(condition, false);
            }
            inside.block(body);
            ends.extend(falls_through(body).then_some(inside.items));
        }
        if has_else(arms) {
            self.items = ends.pop().unwrap_or_default();
        }
        self.items.retain(|it| ends.iter().all(|end| end.contains(it)));
    }

    fn expr(&mut self, expr: &mut Expr, position: Position, is_test: bool) {
        let fits = |it: &&Item| it.expr == *expr && (is_test || !it.is_of_test);
        match self.items.iter().rfind(fits) {
            Some(item) => *expr = position.enclose(item.value.clone()),
            None => self.operation(expr, position, is_test),
        }
    }

    fn operation(&mut self, expr: &mut Expr, position: Position, is_test: bool) {
        let has_tests = match expr {
            Expr::Group(_) | Expr::Binary(BinaryOp::And | BinaryOp::Or, _) => is_test,
            _ => matches!(expr, Expr::Unary(UnaryOp::Not, _)),
        };
        let inside = position.inside(expr);
        expr.children_mut().iter_mut().for_each(|it| self.expr(it, inside, has_tests));
        self.forget_after_call(expr);
    }

    fn assume(&mut self, test: &Expr, outcome: bool) {
        // A later operand may have changed what an earlier one found.
        if size::exceeds(std::slice::from_ref(test), MAX_SIZE) || self.scope.effects(test).writes()
        {
            return;
        }
        match (test.without_groups(), outcome) {
            (Expr::Unary(UnaryOp::Not, operand), _) => self.assume(operand, !outcome),
            (Expr::Binary(BinaryOp::And, operands), true)
            | (Expr::Binary(BinaryOp::Or, operands), false) => {
                operands.iter().for_each(|it| self.assume(it, outcome))
            }
            (Expr::Literal(_), _) => {}
            (test, _) => {
                self.add(test, Expr::literal(outcome), true);
                if let opposite @ Expr::Binary(..) = negate(test.clone(), self.scope) {
                    self.add(&opposite, Expr::literal(!outcome), true);
                }
            }
        }
    }

    fn assume_stored(&mut self, target: &Expr, value: &Expr) {
        let (value, ty) = (value.without_groups(), self.scope.type_of(target));
        if !matches!(target, Expr::Local(_))
            || ty == Type::Other
            || size::exceeds(std::slice::from_ref(value), MAX_SIZE)
            || ty != self.scope.type_of(value)
        {
            return;
        }
        if matches!(value, Expr::Literal(_)) && ty != Type::String {
            self.add(target, value.clone(), false);
        } else if !value.children().is_empty() && !value.any(&mut |it| it == target) {
            self.add(value, target.clone(), false);
        }
    }

    /// What has been evaluated once cannot fail the second time.
    fn add(&mut self, expr: &Expr, value: Expr, is_of_test: bool) {
        let effects = self.scope.effects(expr);
        if !effects.asks() && !effects.writes() {
            self.items.drain(..self.items.len().saturating_sub(MAX_ITEMS - 1));
            self.items.push(Item { expr: expr.clone(), effects, value, is_of_test });
        }
    }

    fn forget_all_that_changes(&mut self, statements: &[Statement]) {
        visit_statements(statements, &mut |statement| match &statement.kind {
            _ if self.items.is_empty() => {}
            StatementKind::Flush | StatementKind::AssumeNull(_) => self.items.clear(),
            kind => {
                statement.exprs().for_each(|it| it.visit(&mut |it| self.forget_after_call(it)));
                if let StatementKind::Set(target, _) = kind {
                    self.forget_variable(target);
                }
            }
        });
    }

    fn forget_variable(&mut self, target: &Expr) {
        let (store, variable) = (self.scope.facts.effects_of_store(target), variable_of(target));
        self.items.retain(|item| {
            !item.effects.is_changed_by(store)
                && item.value != *variable
                && !item.expr.any(&mut |it| it == variable)
        });
    }

    fn forget_after_call(&mut self, call: &Expr) {
        let Expr::Call(name, arguments) = call else { return };
        let (scope, effects) = (self.scope, self.scope.own_effects(call));
        let is_save = effects == Effects::WRITES_TABLE && scope.facts.is_native(name);
        let mut is_changed = |part: &Expr| match part {
            Expr::Call(name, others) if is_save && scope.facts.is_native(name) => {
                scope.own_effects(part) == Effects::READS_TABLE && !keys_differ(arguments, others)
            }
            _ => scope.own_effects(part).is_changed_by(effects),
        };
        self.items.retain(|it| !it.effects.is_changed_by(effects) || !it.expr.any(&mut is_changed));
    }
}

/// Whether two calls of a hashtable's natives, with these arguments, certainly mean different cells.
fn keys_differ(first: &[Expr], second: &[Expr]) -> bool {
    let mut keys = first.iter().zip(second).skip(1).take(2);
    keys.any(|(a, b)| matches!((a.integer(), b.integer()), (Some(a), Some(b)) if a != b))
}
