//! Assigns a slot to every local, and flattens the blocks.
//!
//! A block local takes the first free slot of its type and frees it when its block ends, so a type
//! has as many slots as it has locals in scope at once. An array keeps its elements, so it never
//! shares a slot.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use purview_cjass::ir::{Expr, Function, Local, LocalId, LocalKind, Statement, StatementKind};

use super::frame::{Frame, SlotId};

struct Assigner<'a, 'n> {
    frame: &'a mut Frame<'n>,
    function: &'a Function,
    needs_own_slot: &'a dyn Fn(LocalId) -> bool,
    /// For each kind and type of local, one such local and the slots that are free for it.
    free: Vec<(&'a Local, BinaryHeap<Reverse<SlotId>>)>,
    /// The shared slots that the enclosing blocks are using, each after its index in `free`.
    in_use: Vec<(usize, SlotId)>,
}

pub(super) fn assign(
    frame: &mut Frame,
    function: &Function,
    mut body: Vec<Statement>,
    needs_own_slot: &dyn Fn(LocalId) -> bool,
) -> Vec<Statement> {
    let (free, in_use) = Default::default();
    let mut assigner = Assigner { frame, function, needs_own_slot, free, in_use };
    assigner.block(&mut body);
    body
}

impl Assigner<'_, '_> {
    fn block(&mut self, statements: &mut Vec<Statement>) {
        let outer = self.in_use.len();
        self.statements(statements);
        for (pool, slot) in self.in_use.drain(outer..) {
            self.free[pool].1.push(Reverse(slot));
        }
    }

    fn statements(&mut self, statements: &mut Vec<Statement>) {
        let mut nested = None;
        statements.retain_mut(|statement| {
            let is_kept = self.statement(statement);
            if let StatementKind::Block(body) = &statement.kind {
                *nested.get_or_insert(0) += body.len();
            }
            is_kept
        });
        let Some(nested) = nested else { return };
        for statement in
            std::mem::replace(statements, Vec::with_capacity(statements.len() + nested))
        {
            match statement.kind {
                StatementKind::Block(mut body) => statements.append(&mut body),
                _ => statements.push(statement),
            }
        }
    }

    /// Returns whether anything is left of the statement.
    fn statement(&mut self, statement: &mut Statement) -> bool {
        match &mut statement.kind {
            StatementKind::Declare(local, value) => {
                let is_hoisted = self.function.locals[*local].kind == LocalKind::Function;
                let new = self.frame.slots.len();
                self.declare(*local, value.take_if(|_| is_hoisted));
                if let Some(slot) = self.frame.slots.get_mut(new) {
                    slot.source = (statement.span, statement.inlinings.clone());
                }
                let Some(value) = value.take() else { return false };
                statement.kind = StatementKind::Set(Expr::Local(*local), value);
            }
            StatementKind::Block(body) | StatementKind::Loop(body) => self.block(body),
            StatementKind::If(arms) => arms.iter_mut().for_each(|arm| self.block(&mut arm.body)),
            StatementKind::StaticIf(arms) => {
                arms.iter_mut().for_each(|arm| self.statements(&mut arm.body));
                return arms.iter().any(|arm| !arm.body.is_empty());
            }
            _ => {}
        }
        true
    }

    fn declare(&mut self, id: LocalId, initial_value: Option<Expr>) {
        let local = &self.function.locals[id];
        if local.kind == LocalKind::Function || local.is_array || (self.needs_own_slot)(id) {
            self.frame.add(id, local.clone(), initial_value);
            return;
        }
        // In vJass output, several arms of a `static if` may declare the same block local.
        if self.frame.slot(id).is_some() {
            return;
        }
        let is_alike = |it: &Local| it.kind == local.kind && it.type_name == local.type_name;
        let pool = self.free.iter().position(|it| is_alike(it.0)).unwrap_or_else(|| {
            self.free.push((local, BinaryHeap::new()));
            self.free.len() - 1
        });
        let slot = match self.free[pool].1.pop() {
            Some(Reverse(free)) => free,
            None => self.frame.add(id, local.clone(), initial_value),
        };
        self.frame.share(id, slot);
        self.in_use.push((pool, slot));
    }
}
