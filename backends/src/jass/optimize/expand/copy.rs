//! Copies a function's body for one call.

use ecow::EcoString;
use fixedbitset::FixedBitSet;
use purview_cjass::ir::{
    Expr, Function, Local, LocalId, LocalKind, Statement, StatementKind, is_flushed,
    visit_blocks_mut, visit_statements,
};
use purview_core::support::ids::{Id, IdVec};
use rustc_hash::FxHashMap;

use super::{Expander, Site, arguments};
use crate::jass::merge::MAX_LOCALS;
use crate::jass::optimize::facts::Scope;
use crate::jass::optimize::flatten::flatten_statements;
use crate::jass::optimize::returns::{self, Shape};
use crate::jass::optimize::substitute::{Position, Value, substitute};
use crate::jass::optimize::worth::{Estimate, Place};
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
    /// The function's locals, with an integer in place of a handle of which only the id is used.
    locals: IdVec<LocalId, Local>,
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
        let (plan, estimate) = self.worthwhile_plan(call, &sink, site.place)?;
        let Expr::Call(name, arguments) = call else { return None };
        if site.is_local_line {
            // Such a line needs no assignment, and its local serves no other copy.
            let is_plain = plan.released.is_empty() && plan.result_type.is_none();
            is_plain.then_some(())?;
        } else {
            self.spare.add(estimate);
        }
        let callee = self.candidates.get(name)?;
        self.moved.extend(callee.is_called_once.then_some(callee.index));
        Some(self.carry_out(plan, arguments, sink, site))
    }

    /// Whether `expr` is a call that would be copied, if it were the first operand of a statement.
    pub(super) fn would_copy(&self, expr: &Expr, place: Place) -> bool {
        self.worthwhile_plan(expr, &Sink::Value(Position::Operand), place).is_some()
    }

    fn worthwhile_plan(
        &self,
        call: &Expr,
        sink: &Sink,
        place: Place,
    ) -> Option<(Plan<'a>, Estimate)> {
        let Expr::Call(name, arguments) = call else { return None };
        let callee = self.candidates.get(name)?;
        let plan = self.plan(&self.above[callee.index], arguments, sink)?;
        let mut locals = FxHashMap::default();
        let own = plan.locals.iter().filter(|(id, _)| plan.values[*id].is_none());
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
            is_statement: matches!(sink, Sink::Discard),
            locals,
        };
        let is_worthwhile = match self.options.optimizes {
            true => self.spare.pays(&estimate, place),
            false => plan.result_type.is_none() && self.spare.costs_no_more(&estimate),
        };
        let has_room = self.locals.len() + plan.locals.len() < MAX_LOCALS;
        (is_worthwhile && has_room).then_some((plan, estimate))
    }

    fn plan(&self, callee: &'a Function, arguments: &[Expr], sink: &Sink) -> Option<Plan<'a>> {
        let mut body = callee.body.clone();
        flatten_statements(&mut body);
        let scope = self.scope();
        let values = arguments::substitutes(callee, &body, arguments, scope);
        let locals = arguments::hold_ids(callee, &mut body, &values, self.facts);
        let stays_null = ends_with_null(&body);
        let is_released = |(id, local): &(LocalId, &Local)| {
            let is_own = matches!(local.kind, LocalKind::Function | LocalKind::Block);
            is_flushed(&local.type_name)
                && values[*id].is_none()
                && (!is_own || self.options.flushes_all)
                && !stays_null.contains(id)
        };
        let released: Vec<LocalId> = locals.iter().filter(is_released).map(|it| it.0).collect();
        // A flush needs a variable for the result, which a constant function may not assign.
        if !self.options.optimizes && !released.is_empty() && matches!(sink, Sink::Return) {
            return None;
        }
        let (body, shape) = match sink {
            Sink::Return if returns::falls_through(&body) => return None,
            Sink::Return => (body, Shape::Branched),
            _ => returns::move_to_ends(body)?,
        };
        let inner = Scope { locals: &locals, unset: &FixedBitSet::new(), ..scope };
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
            locals,
            body,
            shape,
            values,
            released,
            result_type,
        })
    }

    fn carry_out(
        &mut self,
        plan: Plan,
        arguments: &mut [Expr],
        sink: Sink,
        site: &mut Site,
    ) -> Expr {
        let Plan { callee, locals, mut body, values, mut released, result_type, .. } = plan;
        let at_site = |kind| Statement { kind, ..site.origin.clone() };
        let mut start = Vec::new();
        let mut value_for = |(id, local): (LocalId, &Local)| {
            values[id].clone().unwrap_or_else(|| {
                let is_own = matches!(local.kind, LocalKind::Function | LocalKind::Block);
                let kind = match (is_own, site.is_local_line) {
                    (_, true) => LocalKind::Function,
                    (true, _) => LocalKind::Block,
                    _ => LocalKind::Temporary,
                };
                let copy =
                    self.locals.push(Local { name: EcoString::new(), kind, ..local.clone() });
                let mut argument =
                    arguments.get_mut(id.index()).map(|it| it.take().into_ungrouped());
                if local.type_name != callee.locals[id].type_name {
                    argument = argument.map(|it| Expr::call(arguments::HANDLE_ID, [it]));
                }
                start.push(at_site(StatementKind::Declare(copy, argument)));
                Value { expr: Expr::Local(copy), is_narrower: false }
            })
        };
        let values: IdVec<LocalId, Value> = locals.iter().map(&mut value_for).collect();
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
