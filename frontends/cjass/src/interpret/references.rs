//! Finds the globals and functions that lowered code refers to.

use ecow::EcoString;
use rustc_hash::FxHashSet;

use crate::ir::{Expr, Script, Statement, StatementKind};

pub(super) fn in_body(body: &[Statement], found: &mut Vec<EcoString>) {
    visit(body, &mut |statement| statement.exprs().for_each(|it| in_expr(it, found)));
}

pub(super) fn in_expr(expr: &Expr, found: &mut Vec<EcoString>) {
    if let Expr::Global(name) | Expr::Call(name, _) | Expr::Code(name) = expr {
        found.push(name.clone());
    }
    expr.children().iter().for_each(|it| in_expr(it, found));
}

pub(super) fn assigned(body: &[Statement], found: &mut FxHashSet<EcoString>) {
    visit(body, &mut |statement| {
        if let StatementKind::Set(target, _) = &statement.kind
            && let Expr::Global(name) = target.children().first().unwrap_or(target)
        {
            found.insert(name.clone());
        }
    });
}

pub(super) fn callees(script: &Script) -> FxHashSet<EcoString> {
    let mut called = FxHashSet::default();
    let mut note = |expr: &Expr| {
        if let Expr::Call(name, _) = expr {
            called.insert(name.clone());
        }
        false
    };
    for function in &script.functions {
        visit(&function.body, &mut |statement| {
            statement.exprs().for_each(|it| _ = it.any(&mut note))
        });
    }
    called
}

/// Calls `each` on every statement, including nested ones.
fn visit(body: &[Statement], each: &mut impl FnMut(&Statement)) {
    for statement in body {
        each(statement);
        match &statement.kind {
            StatementKind::If(arms) => arms.iter().for_each(|arm| visit(&arm.body, each)),
            StatementKind::Loop(inner) | StatementKind::Block(inner) => visit(inner, each),
            _ => {}
        }
    }
}
