//! Evaluates loops. A `break` interrupts a loop, and [`handle_break`] turns that into a normal
//! exit.

use super::assign::Lvalue;
use super::{Flow, Interrupt, Machine, Runtime};
use crate::policy::Storage;
use crate::program::{ConstructKind, NodeId, NodeKind, Opcode, Operation};

/// Consumes one level of a `break` or a multi-level `continue` that has left a loop or a switch.
pub(super) fn handle_break<R: Runtime>(
    result: Flow<R::Value, R::Value>,
) -> Flow<R::Value, R::Value> {
    match result {
        Err(Interrupt::Break(..=1)) => Ok(R::nothing()),
        Err(Interrupt::Break(levels)) => Err(Interrupt::Break(levels - 1)),
        Err(Interrupt::Continue(levels @ 2..)) => Err(Interrupt::Continue(levels - 1)),
        other => other,
    }
}

impl<R: Runtime> Machine<'_, R> {
    pub(super) fn infinite_loop(&mut self, children: &[NodeId]) -> Flow<R::Value, R::Value> {
        let (steps, others): (Vec<_>, Vec<_>) =
            children.iter().partition(|it| self.tree.is(**it, Operation::LoopStep));
        loop {
            self.step()?;
            self.run_iteration(&others)?;
            self.sequence(&steps)?;
        }
    }

    pub(super) fn loop_body(&mut self, node: NodeId) -> Flow<R::Value, R::Value> {
        let children = self.tree.children(node);
        let is_closing = |it: &&NodeId| self.is_construct(**it, ConstructKind::ClosingCondition);
        let (body, closing) = children
            .split_at(children.len() - usize::from(children.last().filter(is_closing).is_some()));
        self.run_iteration(body)?;
        self.sequence(closing)
    }

    pub(super) fn numeric_for(
        &mut self,
        children: &[NodeId],
        test: Opcode,
        advance: Opcode,
    ) -> Flow<R::Value, R::Value> {
        let &[start, limit, step, target, body] = children else { return self.malformed() };
        let start = self.optional(start)?;
        let bounds = |machine: &mut Self| Ok((machine.optional(limit)?, machine.optional(step)?));
        let early_bounds = (!R::COUNT_STARTS_BEFORE_LIMIT).then(|| bounds(self)).transpose()?;
        let mut lvalue = self.lvalue(target)?;
        let mut counter = match start {
            Some(start) => self.write_lvalue(&lvalue, start)?,
            None => self.read_lvalue(&lvalue)?,
        };
        let (limit, step) = early_bounds.map_or_else(|| bounds(self), Ok)?;
        loop {
            self.at = self.tree.span(target);
            let continues = R::operate(
                self,
                test,
                [Some(counter), limit.clone(), step.clone()].into_iter().flatten().collect(),
            )?;
            if !R::is_true(self, &continues)? {
                return Ok(R::nothing());
            }
            self.run_iteration(&[body])?;
            self.at = self.tree.span(target);
            let operands =
                [Some(self.read_lvalue(&lvalue)?), step.clone()].into_iter().flatten().collect();
            let next = R::operate(self, advance, operands)?;
            if self.is_per_iteration_variable(target) {
                self.restart_scope()?;
                lvalue = self.lvalue(target)?;
            }
            counter = self.write_lvalue(&lvalue, next)?;
        }
    }

    pub(super) fn for_each(
        &mut self,
        children: &[NodeId],
        targets: usize,
    ) -> Flow<R::Value, R::Value> {
        let Some((sources, [targets @ .., body])) =
            children.len().checked_sub(targets + 1).map(|it| children.split_at(it))
        else {
            return self.malformed();
        };
        let (at, mut sources) = (self.at, self.values(sources)?);
        for iteration in 0.. {
            self.at = at;
            let items = R::next(self, &mut sources, iteration, targets.len())?;
            let has_ended = items.is_none();
            let values = match items {
                Some(values) => values,
                None if self.graph.policy.general.loop_variable_keeps_last_item => break,
                None => vec![R::value_after_iteration(self, &sources)?; targets.len()],
            };
            if iteration > 0 && targets.iter().any(|it| self.is_per_iteration_variable(*it)) {
                self.restart_scope()?;
            }
            let lvalues: Vec<Lvalue<_>> =
                targets.iter().map(|it| self.lvalue(*it)).collect::<Flow<_, _>>()?;
            let values = values.into_iter().chain(std::iter::repeat_with(R::nothing));
            for (lvalue, value) in lvalues.iter().zip(values) {
                self.write_lvalue(lvalue, value)?;
            }
            if has_ended {
                break;
            }
            self.run_iteration(&[*body])?;
        }
        Ok(R::nothing())
    }

    fn optional(&mut self, node: NodeId) -> Flow<Option<R::Value>, R::Value> {
        (!self.tree.is_omitted(node)).then(|| self.value(node)).transpose()
    }

    fn run_iteration(&mut self, body: &[NodeId]) -> Flow<(), R::Value> {
        match self.sequence(body) {
            Ok(_) | Err(Interrupt::Continue(..=1)) => Ok(()),
            Err(other) => Err(other),
        }
    }

    /// Whether `target` declares a loop variable that a closure captures, and that the policy
    /// creates again for each iteration.
    fn is_per_iteration_variable(&self, target: NodeId) -> bool {
        let NodeKind::Declaration(it) = self.tree.kind(target) else { return false };
        self.graph.policy.rules(self.graph.role(it)).storage == Storage::AtDeclaration
            && self.graph.declaring_scope(self.graph.original(it)) == self.frame.scope
            && self.graph.scope(self.frame.scope).kind == ConstructKind::LoopHeader
            && self.locals.is_captured(it)
    }
}
