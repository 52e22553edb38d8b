//! Removes branches and statements that do nothing, and joins tests that only choose a boolean.

use purview_cjass::ir::{
    Arm, BinaryOp, Expr, Script, Statement, StatementKind, visit_blocks_mut, visit_statements,
};
use purview_core::support::ids::Id;

use super::constant::Constant;
use super::facts::{Facts, Scope};
use super::fold::{is_plain_boolean, negate};
use super::returns::{self, has_else};
use super::{for_each_flat, size, trail, unset};

/// The size up to which tests are joined into one expression.
const MAX_JOINED_SIZE: usize = 400;

pub(super) fn simplify(script: &mut Script, facts: &Facts) {
    for_each_flat(script, |function| {
        let scope = Scope { facts, unset: &unset::find(function), locals: &function.locals };
        let body = &mut function.body;
        // A read with no assignment above it would get a default value, and no longer fail.
        let may_rearrange = !assigns_unset_local(body, scope);
        visit_blocks_mut(body, &mut |block| {
            std::mem::take(block)
                .into_iter()
                .for_each(|it| statement(it, scope, may_rearrange, block));
            join_returns(block, scope);
        });
        if may_rearrange {
            returns::drop_unreachable(body);
        }
        body.pop_if(|it| matches!(it.kind, StatementKind::Return(None)));
    });
}

fn statement(
    mut statement: Statement,
    scope: Scope,
    may_rearrange: bool,
    output: &mut Vec<Statement>,
) {
    match &mut statement.kind {
        StatementKind::Call(call) if scope.effects(call).can_be_skipped() => return,
        StatementKind::ExitWhen(condition) if truth(condition) == Some(false) => return,
        StatementKind::Set(target @ Expr::Local(_), value)
            if target == value && scope.effects(value).can_be_skipped() =>
        {
            return;
        }
        StatementKind::If(arms) => {
            if may_rearrange {
                drop_dead_arms(arms);
                tidy(arms, scope);
            }
            match &mut arms[..] {
                [] => return,
                [Arm { condition: None, body, .. }] => return output.append(body),
                [Arm { condition: Some(condition), body, span, inlinings }]
                    if let [Statement { kind: StatementKind::ExitWhen(exit), .. }] = &body[..]
                        && truth(exit) == Some(true) =>
                {
                    let kind = StatementKind::ExitWhen(condition.take());
                    return output.push(Statement {
                        kind,
                        span: *span,
                        inlinings: inlinings.clone(),
                    });
                }
                _ => {}
            }
        }
        _ => {}
    }
    output.push(statement);
}

fn truth(condition: &Expr) -> Option<bool> {
    match Constant::of(condition)? {
        Constant::Boolean(value) => Some(value),
        _ => None,
    }
}

fn drop_dead_arms(arms: &mut Vec<Arm>) {
    let truth_of = |arm: &Arm| arm.condition.as_ref().and_then(truth);
    arms.retain(|it| truth_of(it) != Some(false));
    if let Some(index) = arms.iter().position(|it| truth_of(it) == Some(true)) {
        arms.truncate(index + 1);
        arms[index].condition = None;
    }
}

fn tidy(arms: &mut Vec<Arm>, scope: Scope) {
    let is_idle = |it: &mut Arm| {
        it.body.is_empty() && it.condition.iter().all(|it| scope.effects(it).can_be_skipped())
    };
    while arms.pop_if(is_idle).is_some() {}
    // An `if` alone in an `else` costs a statement more than `elseif`.
    if has_else(arms)
        && let Some(Arm { body, .. }) = arms.last_mut()
        && let [Statement { kind: StatementKind::If(inner), .. }] = &mut body[..]
    {
        let inner = std::mem::take(inner);
        arms.splice(arms.len() - 1.., inner);
    }
    if let [
        Arm { condition: Some(condition), body: then, .. },
        Arm { condition: None, body: otherwise, .. },
    ] = &mut arms[..]
        && matches!(condition.without_groups(), Expr::Unary(..))
    {
        *condition = negate(condition.take(), scope);
        std::mem::swap(then, otherwise);
    }
}

/// Turns `if a then return false endif return b` into `return not a and b`, and the like. The editor
/// writes every condition so, and as one expression it can be pasted.
fn join_returns(block: &mut Vec<Statement>, scope: Scope) {
    if let Some(Statement { kind: StatementKind::If(arms), .. }) = block.last_mut()
        && let [first, Arm { condition: None, body, .. }] = &mut arms[..]
        && returned_truth(&first.body).is_some()
        && let [Statement { kind: StatementKind::Return(Some(_)), .. }] = body[..]
    {
        let otherwise = std::mem::take(body);
        arms.pop();
        block.extend(otherwise);
    }
    while let [.., test, Statement { kind: StatementKind::Return(Some(rest)), span, inlinings }] =
        &mut block[..]
        && let StatementKind::If(arms) = &mut test.kind
        && let [Arm { condition: Some(condition), body, span: first, inlinings: more }] =
            &mut arms[..]
        && let Some(result) = returned_truth(body)
        && *rest.without_groups() != Expr::Null
        && !size::exceeds(std::slice::from_ref(rest), MAX_JOINED_SIZE)
    {
        let (op, mut operand) = match result {
            true => (BinaryOp::Or, condition.take().into_ungrouped()),
            false => (BinaryOp::And, negate(condition.take(), scope).into_ungrouped()),
        };
        if !is_plain_boolean(&operand) {
            operand = operand.op(BinaryOp::Equal, Expr::literal(true));
        }
        // Going down the left side saves parentheses, of which the game can nest only so many.
        let mut leftmost = rest;
        while matches!(leftmost, Expr::Binary(inner, _) if *inner == op) {
            leftmost = &mut leftmost.children_mut()[0];
        }
        *leftmost = operand.op(op, leftmost.take());
        trail::extend(inlinings, trail::pastes(more));
        *span = *first;
        block.remove(block.len() - 2);
    }
}

fn returned_truth(body: &[Statement]) -> Option<bool> {
    match body {
        [Statement { kind: StatementKind::Return(Some(value)), .. }] => truth(value),
        _ => None,
    }
}

fn assigns_unset_local(body: &[Statement], scope: Scope) -> bool {
    let mut is_found = false;
    visit_statements(body, &mut |it| {
        is_found |= matches!(it.kind, StatementKind::Set(Expr::Local(it), _) if scope.unset.contains(it.index()));
    });
    is_found
}
