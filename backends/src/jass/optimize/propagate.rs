//! Removes the locals that only pass a value on: to one read, or unchanged to all reads.
//! Stores that nothing reads go too.

use purview_cjass::ir::{
    Expr, Function, LocalId, LocalKind, Script, Statement, StatementKind, is_flushed,
    visit_blocks_mut, visit_statements,
};
use purview_core::support::ids::{Id, IdVec};

use super::effects::Effects;
use super::facts::{Facts, Scope, Type};
use super::forward::{forward, is_gap};
use super::substitute::{Position, Value, substitute};
use super::{for_each_flat, unset};

#[derive(Clone, Copy, Default)]
struct Uses {
    reads: usize,
    /// A parameter's argument counts as one.
    writes: usize,
}

pub(super) fn propagate(script: &mut Script, facts: &Facts) {
    for_each_flat(script, |function| {
        let (unset, uses) = (&unset::find(function), count(function));
        let scope = Scope { facts, locals: &function.locals, unset };
        let mut values = vec![None; function.locals.len()].into();
        spread_fixed_values(&mut function.body, scope, &uses, &mut values);

        let mut uses = count(function);
        let scope = Scope { facts, locals: &function.locals, unset };
        visit_blocks_mut(&mut function.body, &mut |block| {
            for index in (0..block.len()).rev() {
                if let [store, rest @ ..] = &mut block[index..]
                    && let StatementKind::Set(Expr::Local(local), _) = store.kind
                    && uses[local].reads == 1
                    && forward(store, rest, scope)
                {
                    (store.kind, uses[local].reads) = (StatementKind::Block(Vec::new()), 0);
                }
            }
            block.retain(|it| !is_gap(it));
        });
        // While one store to a handle stays, so must those that release it.
        visit_statements(&function.body, &mut |statement| {
            if let StatementKind::Set(target @ Expr::Local(local), value) = &statement.kind
                && uses[*local].reads == 0
                && is_flushed(&function.locals[*local].type_name)
                && !can_drop_store(target, value, scope)
            {
                uses[*local].reads = 1;
            }
        });
        let is_unread = |it: &Expr| matches!(it, Expr::Local(local) if uses[*local].reads == 0);
        visit_blocks_mut(&mut function.body, &mut |block| drop_stores(block, scope, &is_unread));
    });
}

/// Removes the assignments to the variables that `is_unread`, as far as their operands allow.
pub(super) fn drop_stores(
    block: &mut Vec<Statement>,
    scope: Scope,
    is_unread: &impl Fn(&Expr) -> bool,
) {
    block.retain_mut(|statement| match &mut statement.kind {
        StatementKind::Set(target, value)
            if is_unread(target) && can_drop_store(target, value, scope) =>
        {
            let call = value.take().into_ungrouped();
            let stays = !scope.effects(&call).can_be_skipped();
            statement.kind = StatementKind::Call(call);
            stays
        }
        _ => true,
    });
}

pub(super) fn can_drop_store(target: &Expr, value: &Expr, scope: Scope) -> bool {
    let can_be_skipped = |it| scope.effects(it).can_be_skipped();
    target.children().iter().all(can_be_skipped)
        && (value.without_groups().is_call() || can_be_skipped(value))
}

fn count(function: &Function) -> IdVec<LocalId, Uses> {
    let at_entry = |kind| Uses { reads: 0, writes: usize::from(kind == LocalKind::Parameter) };
    let mut uses: IdVec<LocalId, Uses> =
        function.locals.values().iter().map(|it| at_entry(it.kind)).collect();
    visit_statements(&function.body, &mut |statement| {
        let mut targets = 0;
        match statement.kind {
            StatementKind::Set(Expr::Local(local), _) => {
                (uses[local].writes, targets) = (uses[local].writes + 1, 1)
            }
            // The author says how this local is flushed, so it stays.
            StatementKind::AssumeNull(local) => uses[local] = Uses { reads: 2, writes: 2 },
            _ => {}
        }
        for expr in statement.exprs().skip(targets) {
            Position::Alone.visit_locals(expr, &mut |local, _| uses[local].reads += 1);
        }
    });
    uses
}

/// A local that is assigned in one place, before all its reads, has the value of that place if the
/// operand there has only one value too.
fn spread_fixed_values(
    block: &mut Vec<Statement>,
    scope: Scope,
    uses: &IdVec<LocalId, Uses>,
    values: &mut IdVec<LocalId, Option<Value>>,
) {
    let is_fixed = |it: LocalId| uses[it].writes == 1 && !scope.unset.contains(it.index());
    block.retain_mut(|statement| {
        let position = Position::in_statement(statement);
        statement
            .exprs_mut()
            .for_each(|it| substitute(it, position, scope, &mut |it| values[it].clone()));
        statement.blocks_mut().for_each(|it| spread_fixed_values(it, scope, uses, values));
        let StatementKind::Set(Expr::Local(local), value) = &statement.kind else { return true };
        let type_name = &scope.locals[*local].type_name;
        let has_one_value = match value.without_groups() {
            Expr::Local(other) => is_fixed(*other),
            global @ Expr::Global(_) => scope.effects(global) == Effects::NONE,
            other => other.is_literal() && scope.type_of(other) != Type::String,
        };
        if has_one_value && is_fixed(*local) && !is_flushed(type_name) {
            let value = Value::new(value.clone(), type_name, scope);
            values[*local] = Some(value).filter(|it| !it.is_narrower || it.expr.is_literal());
        }
        values[*local].is_none()
    });
}
