//! Removes blocks and declarations, so that the other passes can move statements freely.
//!
//! With `-O` slots are shared by liveness, so a local's scope no longer matters.

use purview_cjass::ir::{
    Expr, Function, LocalId, LocalKind, Script, Statement, StatementKind, visit_blocks_mut,
};
use purview_core::support::ids::IdVec;

use super::for_each_flat;

pub(super) fn flatten(script: &mut Script) {
    for_each_flat(script, |function| {
        let Function { body, locals, .. } = function;
        // The values on `local` lines are computed before anything else.
        body.sort_by_key(|it| match it.kind {
            StatementKind::Declare(local, Some(_)) => locals[local].kind != LocalKind::Function,
            _ => true,
        });
        flatten_statements(body);
        drop_unused_locals(function);
    });
}

/// Declares all locals at the top, as the rest of the back end expects each to be declared.
pub(super) fn declare_locals(script: &mut Script) {
    for_each_flat(script, |function| {
        let own = function.locals.ids().skip(function.parameters().count());
        function.body.splice(..0, own.map(|it| StatementKind::Declare(it, None).into()));
    });
}

pub(super) fn flatten_statements(statements: &mut Vec<Statement>) {
    visit_blocks_mut(statements, &mut |statements| {
        for statement in std::mem::take(statements) {
            match statement.kind {
                StatementKind::Declare(_, None) | StatementKind::Static(_) => {}
                StatementKind::Declare(local, Some(value)) => {
                    let kind = StatementKind::Set(Expr::Local(local), value);
                    statements.push(Statement { kind, ..statement });
                }
                StatementKind::Block(body) => statements.extend(body),
                _ => statements.push(statement),
            }
        }
    });
}

fn drop_unused_locals(function: &mut Function) {
    let mut is_used: IdVec<LocalId, bool> =
        function.locals.values().iter().map(|it| it.kind == LocalKind::Parameter).collect();
    visit_locals(&mut function.body, &mut |it| is_used[*it] = true);
    if is_used.values().contains(&false) {
        let mut kept = IdVec::default();
        let ids: IdVec<LocalId, Option<LocalId>> = function
            .locals
            .iter()
            .map(|(id, it)| is_used[id].then(|| kept.push(it.clone())))
            .collect();
        visit_locals(&mut function.body, &mut |it| *it = ids[*it].unwrap_or(*it));
        function.locals = kept;
    }
}

fn visit_locals(statements: &mut [Statement], visit: &mut impl FnMut(&mut LocalId)) {
    fn in_expr(expr: &mut Expr, visit: &mut impl FnMut(&mut LocalId)) {
        if let Expr::Local(local) = expr {
            visit(local);
        }
        expr.children_mut().iter_mut().for_each(|it| in_expr(it, visit));
    }
    for statement in statements {
        if let StatementKind::AssumeNull(local) = &mut statement.kind {
            visit(local);
        }
        statement.exprs_mut().for_each(|it| in_expr(it, visit));
        statement.blocks_mut().for_each(|it| visit_locals(it, visit));
    }
}
