//! Rearranges a flat body so that nothing runs after a `return`, which can then be an assignment.

use purview_cjass::ir::{Arm, Expr, Statement, StatementKind, visit_blocks_mut};

use super::size;

/// How many levels of `else` the code after early returns may sink.
const MAX_SINKING: usize = 4;
/// How much of it may be repeated, where several arms continue to it.
const MAX_REPEATED: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// The only `return`, if any, is the last statement.
    Straight,
    /// Each `return` is the last statement of its arm.
    Branched,
    /// The body is in a loop that runs once, and that each `return` leaves.
    Wrapped,
}

/// Returns `None` if a loop has a `return`, since JASS2 cannot leave two loops at once.
pub(super) fn move_to_ends(mut body: Vec<Statement>) -> Option<(Vec<Statement>, Shape)> {
    drop_unreachable(&mut body);
    let is_plain = |it: &Statement| it.blocks().all(|it| !has_return(it));
    if body.iter().all(is_plain) {
        return Some((body, Shape::Straight));
    }
    if has_return_in_loop(&body) {
        return None;
    }
    let mut branched = body.clone();
    if sink_into_arms(&mut branched, MAX_SINKING, &mut { MAX_REPEATED }) {
        return Some((branched, Shape::Branched));
    }
    let leave = || Statement::from(StatementKind::ExitWhen(Expr::literal(true)));
    visit_blocks_mut(&mut body, &mut |block| {
        block.extend(block.last().is_some_and(is_return).then(leave));
    });
    body.extend(falls_through(&body).then(leave));
    Some((vec![StatementKind::Loop(body).into()], Shape::Wrapped))
}

/// Replaces each `return` with what `replace` makes of its value.
pub(super) fn replace(body: &mut Vec<Statement>, replace: impl Fn(Expr) -> Option<StatementKind>) {
    visit_blocks_mut(body, &mut |block| {
        block.retain_mut(|statement| {
            let StatementKind::Return(value) = &mut statement.kind else { return true };
            value.take().and_then(&replace).map(|kind| statement.kind = kind).is_some()
        })
    });
}

pub(super) fn drop_unreachable(body: &mut Vec<Statement>) {
    visit_blocks_mut(body, &mut |block| {
        let last = block.iter().position(always_returns);
        block.truncate(last.map_or(block.len(), |it| it + 1));
    });
}

pub(super) fn falls_through(statements: &[Statement]) -> bool {
    !statements.iter().any(always_returns)
}

pub(super) fn has_return(statements: &[Statement]) -> bool {
    statements.iter().any(|it| is_return(it) || it.blocks().any(|it| has_return(it)))
}

fn is_return(statement: &Statement) -> bool {
    matches!(statement.kind, StatementKind::Return(_))
}

/// Whether control never gets to the next statement. pjass agrees that such a statement returns.
fn always_returns(statement: &Statement) -> bool {
    match &statement.kind {
        StatementKind::If(arms) => has_else(arms) && arms.iter().all(|it| !falls_through(&it.body)),
        _ => is_return(statement),
    }
}

pub(super) fn has_else(arms: &[Arm]) -> bool {
    arms.last().is_some_and(|it| it.condition.is_none())
}

fn has_return_in_loop(statements: &[Statement]) -> bool {
    statements.iter().any(|statement| match &statement.kind {
        StatementKind::Loop(body) => has_return(body),
        _ => statement.blocks().any(|it| has_return_in_loop(it)),
    })
}

/// Moves the code after an `if` that may return into the arms that do not. It fails if that would
/// go more than `levels` deep, or repeat more than `allowance`.
fn sink_into_arms(statements: &mut Vec<Statement>, levels: usize, allowance: &mut usize) -> bool {
    let Some(index) = statements.iter().position(|it| has_return(std::slice::from_ref(it))) else {
        return true;
    };
    let rest = statements.split_off(index + 1);
    let StatementKind::If(arms) = &mut statements[index].kind else { return true };
    if !rest.is_empty() {
        if !has_else(arms) {
            arms.push(Arm::new(None, Vec::new()));
        }
        let continuing: Vec<&mut Arm> =
            arms.iter_mut().filter(|it| falls_through(&it.body)).collect();
        let repeated = size::of_statements(&rest) * continuing.len().saturating_sub(1);
        if levels == 0 || repeated > *allowance {
            return false;
        }
        *allowance -= repeated;
        continuing.into_iter().for_each(|arm| arm.body.extend_from_slice(&rest));
    }
    arms.iter_mut().all(|it| sink_into_arms(&mut it.body, levels.saturating_sub(1), allowance))
}
