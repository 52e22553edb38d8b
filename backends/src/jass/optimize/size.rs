//! Measures code in operators, operands and statements, which is about what running it costs.

use purview_cjass::ir::{Expr, Statement, StatementKind};

pub(super) fn of_expr(expr: &Expr) -> usize {
    usize::from(!matches!(expr, Expr::Group(_)))
        + expr.children().iter().map(of_expr).sum::<usize>()
}

pub(super) fn of_statements(statements: &[Statement]) -> usize {
    let of_statement = |it: &Statement| {
        usize::from(!matches!(it.kind, StatementKind::Declare(_, None) | StatementKind::Block(_)))
            + it.exprs().map(of_expr).sum::<usize>()
            + it.blocks().map(|it| of_statements(it)).sum::<usize>()
    };
    statements.iter().map(of_statement).sum()
}

/// Whether `exprs` have more than `limit` parts. It stops counting there.
pub(super) fn exceeds(exprs: &[Expr], mut limit: usize) -> bool {
    let mut is_used_up = |_: &Expr| limit.checked_sub(1).map(|rest| limit = rest).is_none();
    exprs.iter().any(|it| it.any(&mut is_used_up))
}

/// How deeply `if` statements and loops nest.
pub(super) fn depth(statements: &[Statement]) -> usize {
    let of_statement = |it: &Statement| {
        let own = usize::from(!matches!(it.kind, StatementKind::Block(_)));
        it.blocks().map(|it| own + depth(it)).max()
    };
    statements.iter().filter_map(of_statement).max().unwrap_or(0)
}
