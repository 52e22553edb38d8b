//! Copies a function's body for one call.

use ecow::EcoString;
use fixedbitset::FixedBitSet;
use purview_cjass::ir::{
    Expr, Function, Local, LocalId, LocalKind, Statement, StatementKind, is_flushed,
    visit_blocks_mut, visit_statements,
};
use purview_core::support::ids::{Id, IdVec};
use rustc_hash::FxHashMap;

use super::callee::is_unconditional;
use super::{Expander, Site};
use crate::jass::merge::MAX_LOCALS;
use crate::jass::optimize::effects::Effects;
use crate::jass::optimize::facts::Scope;
use crate::jass::optimize::flatten::flatten_statements;
use crate::jass::optimize::returns::{self, Shape};
use crate::jass::optimize::substitute::{Position, Value, makes_string, substitute};
use crate::jass::optimize::worth::Estimate;
use crate::jass::optimize::{size, trail};

/// What becomes of the function's result.
pub(super) enum Sink {
    /// The caller returns it.
    Return,
    Discard,
    Assign(Expr),
    /// It is an operand, or a condition.
    Value(Position),
}

/// A copy that is not yet made. Its body still has the function's own locals.
struct Plan<'a> {
    callee: &'a Function,
    body: Vec<Statement>,
    shape: Shape,
    /// The value that stands for each parameter that needs no variable.
    values: IdVec<LocalId, Option<Value>>,
    /// The locals that the copy sets to null at its end, as the function's return would have let
    /// go of their handles. Later would be too late under `GetLocalPlayer`.
    released: Vec<LocalId>,
    /// The type of the temporary for the result, if it needs one.
    result_type: Option<&'a EcoString>,
}

impl<'a> Expander<'a> {
    /// Adds a copy for `call` to the site's lifted code, if it is possible and worth it. Returns
    /// the result, for [`Sink::Value`].
    pub(super) fn copy(&mut self, call: &mut Expr, sink: Sink, site: &mut Site) -> Option<Expr> {
        let Expr::Call(name, arguments) = call else { return None };
        let callee = self.candidates.get(name)?;
        let plan = self.plan(&self.above[callee.index], arguments, &sink)?;
        let mut locals = FxHashMap::default();
        let own = plan.callee.locals.iter().filter(|(id, _)| plan.values[*id].is_none());
        for type_name in own.map(|(_, it)| &it.type_name).chain(plan.result_type) {
            *locals.entry(type_name.clone()).or_default() += 1;
        }
        let estimate = Estimate {
            size: callee.size,
            depth: size::depth(&plan.body),
            calls: callee.calls,
            is_only_call: callee.is_called_once,
            substituted: plan.values.values().iter().flatten().count(),
            added: 2 * plan.released.len()
                + usize::from(plan.result_type.is_some())
                + if plan.shape == Shape::Wrapped { 3 } else { 0 },
            locals,
        };
        let has_room = self.locals.len() + plan.callee.locals.len() < MAX_LOCALS;
        if !has_room || !self.spare.accept(estimate, site.place) {
            return None;
        }
        self.moved.extend(callee.is_called_once.then_some(callee.index));
        Some(self.carry_out(plan, arguments, sink, site))
    }

    fn plan(&self, callee: &'a Function, arguments: &[Expr], sink: &Sink) -> Option<Plan<'a>> {
        let mut body = callee.body.clone();
        flatten_statements(&mut body);
        let scope = self.scope();
        let values = self.substitutes(callee, &body, arguments);
        let stays_null = ends_with_null(&body);
        let is_released = |(id, local): &(LocalId, &Local)| {
            let is_own = matches!(local.kind, LocalKind::Function | LocalKind::Block);
            is_flushed(&local.type_name)
                && values[*id].is_none()
                && (!is_own || self.options.flushes_all)
                && !stays_null.contains(id)
        };
        let released: Vec<LocalId> =
            callee.locals.iter().filter(is_released).map(|it| it.0).collect();
        // A handle in a temporary costs more than a call, and a constant function cannot flush it.
        if !self.options.optimizes && !released.is_empty() {
            return None;
        }
        let (body, shape) = match sink {
            Sink::Return if returns::falls_through(&body) => return None,
            Sink::Return => (body, Shape::Branched),
            _ => returns::move_to_ends(body)?,
        };
        let inner = Scope { locals: &callee.locals, unset: &FixedBitSet::new(), ..scope };
        let mut needs_variable = false;
        visit_statements(&body, &mut |statement| {
            let StatementKind::Return(Some(value)) = &statement.kind else { return };
            needs_variable |= match sink {
                Sink::Discard => !value.is_call() && !inner.effects(value).can_be_skipped(),
                Sink::Value(position) => {
                    shape != Shape::Straight
                        || !released.is_empty()
                        || !position.accepts(value, inner)
                }
                Sink::Assign(_) | Sink::Return => false,
            };
        });
        let result_type = callee.returns.as_ref().filter(|_| needs_variable);
        (!result_type.is_some_and(|it| is_flushed(it))).then_some(Plan {
            callee,
            body,
            shape,
            values,
            released,
            result_type,
        })
    }

    /// The arguments that have the same value wherever the body reads them, and cost no more to
    /// evaluate than a variable.
    fn substitutes(
        &self,
        callee: &Function,
        body: &[Statement],
        arguments: &[Expr],
    ) -> IdVec<LocalId, Option<Value>> {
        let scope = self.scope();
        let substitute = |(id, local): (LocalId, &Local)| {
            let argument = arguments.get(id.index())?.without_groups();
            let is_fixed = (argument.children().is_empty() || argument.is_literal())
                && !argument.is_call()
                && scope.effects(argument) == Effects::NONE
                && (!makes_string(argument, scope) || is_unconditional(body));
            let value = is_fixed.then(|| Value::new(argument.clone(), &local.type_name, scope));
            value.filter(|it| !it.is_narrower || it.expr.is_literal())
        };
        let mut values: IdVec<LocalId, Option<Value>> =
            callee.locals.iter().map(substitute).collect();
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

    fn carry_out(
        &mut self,
        plan: Plan,
        arguments: &mut [Expr],
        sink: Sink,
        site: &mut Site,
    ) -> Expr {
        let Plan { callee, mut body, values, mut released, result_type, .. } = plan;
        let at_site = |kind| Statement { kind, ..site.origin.clone() };
        let mut start = Vec::new();
        let mut value_for = |(id, local): (LocalId, &Local)| {
            values[id].clone().unwrap_or_else(|| {
                let is_own = matches!(local.kind, LocalKind::Function | LocalKind::Block);
                let kind = if is_own { LocalKind::Block } else { LocalKind::Temporary };
                let copy =
                    self.locals.push(Local { name: EcoString::new(), kind, ..local.clone() });
                let argument = arguments.get_mut(id.index()).map(|it| it.take().into_ungrouped());
                start.push(at_site(StatementKind::Declare(copy, argument)));
                Value { expr: Expr::Local(copy), is_narrower: false }
            })
        };
        let values: IdVec<LocalId, Value> = callee.locals.iter().map(&mut value_for).collect();
        let variable = result_type.map(|type_name| {
            let local = self.locals.push(Local::temporary(type_name.clone()));
            start.push(at_site(StatementKind::Declare(local, None)));
            Expr::Local(local)
        });
        let scope = self.scope();
        visit_blocks_mut(&mut body, &mut |block| {
            for statement in block {
                let position = Position::in_statement(statement);
                let mut value_of = |it| Some(values[it].clone());
                statement.exprs_mut().for_each(|it| substitute(it, position, scope, &mut value_of));
            }
        });

        let mut result = variable.clone();
        match (variable, sink) {
            // The caller's own flushes release the locals.
            (_, Sink::Return) => released.clear(),
            (Some(target), _) | (None, Sink::Assign(target)) => {
                returns::replace(&mut body, |value| Some(StatementKind::Set(target.clone(), value)))
            }
            (None, Sink::Discard) => returns::replace(&mut body, |value| {
                value.is_call().then_some(StatementKind::Call(value))
            }),
            (None, Sink::Value(_)) => {
                if let Some(last) = body.pop() {
                    trail::extend(&mut site.origin.inlinings, trail::pasted(&callee.name, &last));
                    result = last.exprs().next().map(|it| it.without_groups().clone());
                }
            }
        }
        body.iter_mut().for_each(|it| trail::mark_copy(it, &callee.name, &site.origin));
        let release = |it: LocalId| Statement::set(values[it].expr.clone(), Expr::Null);
        site.lifted.extend(start.into_iter().chain(body).chain(released.into_iter().map(release)));
        result.unwrap_or(Expr::Null)
    }
}

/// The locals that the body's last statements set to null, on its only way out.
fn ends_with_null(body: &[Statement]) -> Vec<LocalId> {
    if body.iter().flat_map(Statement::blocks).any(|it| returns::has_return(it)) {
        return Vec::new();
    }
    let last = body.iter().rev().skip_while(|it| matches!(it.kind, StatementKind::Return(_)));
    last.map_while(|statement| match statement.kind {
        StatementKind::Set(Expr::Local(local), Expr::Null) => Some(local),
        _ => None,
    })
    .collect()
}
