//! Finds the arguments of a copy that need no variable, or a cheaper one.

use fixedbitset::FixedBitSet;
use purview_cjass::ir::{
    BinaryOp, Expr, Function, Local, LocalId, Statement, StatementKind, is_flushed,
    visit_statements,
};
use purview_core::support::ids::{Id, IdVec};

use crate::jass::optimize::effects::Effects;
use crate::jass::optimize::facts::{Facts, Scope};
use crate::jass::optimize::paste::is_short;
use crate::jass::optimize::substitute::{Order, Position, Value, makes_string};

pub(super) const HANDLE_ID: &str = "GetHandleId";

type Values = IdVec<LocalId, Option<Value>>;

/// The arguments that have the same value wherever the body reads them, and cost no more to
/// evaluate there than a variable.
pub(super) fn substitutes(
    callee: &Function,
    body: &[Statement],
    arguments: &[Expr],
    scope: Scope,
) -> Values {
    let substitute = |(id, local): (LocalId, &Local)| {
        let argument = arguments.get(id.index())?.without_groups();
        let is_fixed = (argument.children().is_empty() || argument.is_literal())
            && !argument.is_call()
            && scope.effects(argument) == Effects::NONE
            && (!makes_string(argument, scope) || is_unconditional(body));
        let can_stay = is_fixed || is_read_unchanged(callee, id, arguments, scope);
        let value = can_stay.then(|| Value::new(argument.clone(), &local.type_name, scope));
        value.filter(|it| !it.is_narrower || it.expr.is_literal())
    };
    let mut values: Values = callee.locals.iter().map(substitute).collect();
    visit_statements(body, &mut |statement| {
        if let StatementKind::Set(Expr::Local(local), _) = statement.kind {
            values[local] = None;
        }
        for expr in statement.exprs() {
            Position::in_statement(statement).visit_locals(expr, &mut |local, position| {
                values[local].take_if(|it| !position.accepts(&it.expr, scope));
            });
        }
    });
    values
}

/// Returns the function's locals, with an integer for each handle of which `body` only asks the id.
/// An integer needs no flush.
pub(super) fn hold_ids(
    callee: &Function,
    body: &mut [Statement],
    values: &Values,
    facts: &Facts,
) -> IdVec<LocalId, Local> {
    let mut locals = callee.locals.clone();
    // The parameter keeps a new object from getting the same id.
    if facts.effects_of_call(&callee.name).asks() || !facts.is_native(HANDLE_ID) {
        return locals;
    }
    let is_held = |(id, it): &(LocalId, &Local)| is_flushed(&it.type_name) && values[*id].is_none();
    for (id, _) in callee.parameters().filter(is_held) {
        let (handle, mut uses, mut ids) = (Expr::Local(id), 0, 0);
        let its_id = Expr::call(HANDLE_ID, [handle.clone()]);
        visit_statements(body, &mut |statement| {
            for expr in statement.exprs() {
                expr.visit(&mut |it| {
                    uses += usize::from(*it == handle);
                    ids += usize::from(*it == its_id);
                });
            }
        });
        if uses == ids && uses > 0 {
            locals[id].type_name = "integer".into();
            let mut replace_all = |it: &mut Expr| replace(it, &its_id, &handle);
            body.iter_mut().for_each(|it| it.visit_exprs_mut(&mut replace_all));
        }
    }
    locals
}

/// Whether an argument only reads, and nothing changes that before a short function uses it.
fn is_read_unchanged(callee: &Function, id: LocalId, arguments: &[Expr], scope: Scope) -> bool {
    let (own, later) = arguments[id.index()..].split_at(1);
    let effects = scope.effects(&own[0]);
    let inner = Scope { locals: &callee.locals, unset: &FixedBitSet::new(), ..scope };
    is_short(callee)
        && effects.can_be_skipped()
        && later.iter().all(|it| effects.can_follow(scope.effects(it)))
        && Order::new(own, scope, inner, |it| (it == id).then_some(0))
            .holds_in(&callee.body[0], Position::in_statement(&callee.body[0]))
}

/// Whether all of the code runs whenever it starts.
fn is_unconditional(body: &[Statement]) -> bool {
    let is_lazy = |it: &Expr| matches!(it, Expr::Binary(BinaryOp::And | BinaryOp::Or, _));
    body.iter()
        .all(|it| it.blocks().next().is_none() && !it.exprs().any(|it| it.any(&mut &is_lazy)))
}

fn replace(expr: &mut Expr, old: &Expr, new: &Expr) {
    match expr == old {
        true => *expr = new.clone(),
        false => expr.children_mut().iter_mut().for_each(|it| replace(it, old, new)),
    }
}
