//! Assigns a slot to every local, and flattens the blocks.
//!
//! A block local takes the first free slot of its type and frees it when its block ends, so a type
//! has as many slots as it has locals in scope at once. An array keeps its elements, so it never
//! shares a slot.

use std::collections::BTreeSet;

use ecow::EcoString;
use purview_cjass::ir::{Arm, Expr, Function, LocalId, LocalKind, Statement, StatementKind};
use rustc_hash::FxHashMap;

use super::frame::{Frame, SlotId};

struct Assigner<'a, 'n> {
    frame: &'a mut Frame<'n>,
    function: &'a Function,
    needs_own_slot: &'a dyn Fn(LocalId) -> bool,
    free: FxHashMap<(LocalKind, EcoString), BTreeSet<SlotId>>,
    /// The shared slots that the enclosing blocks are using.
    in_use: Vec<SlotId>,
}

pub(super) fn assign(
    frame: &mut Frame,
    function: &Function,
    body: Vec<Statement>,
    needs_own_slot: &dyn Fn(LocalId) -> bool,
) -> Vec<Statement> {
    let (free, in_use) = Default::default();
    let mut assigner = Assigner { frame, function, needs_own_slot, free, in_use };
    assigner.block(body)
}

impl Assigner<'_, '_> {
    fn block(&mut self, statements: Vec<Statement>) -> Vec<Statement> {
        let (outer, mut flat) = (self.in_use.len(), Vec::with_capacity(statements.len()));
        statements.into_iter().for_each(|statement| self.statement(statement, &mut flat));
        for slot in self.in_use.drain(outer..) {
            let local = &self.frame.slots[slot].local;
            self.free.entry((local.kind, local.type_name.clone())).or_default().insert(slot);
        }
        flat
    }

    fn statement(&mut self, statement: Statement, flat: &mut Vec<Statement>) {
        let kind = match statement.kind {
            StatementKind::Declare(local, mut value) => {
                let is_hoisted = self.function.locals[local].kind == LocalKind::Function;
                let new = self.frame.slots.len();
                self.declare(local, value.take_if(|_| is_hoisted));
                if let Some(slot) = self.frame.slots.get_mut(new) {
                    slot.source = (statement.span, statement.inlinings.clone());
                }
                let Some(value) = value else { return };
                StatementKind::Set(Expr::Local(local), value)
            }
            StatementKind::Block(body) => return flat.append(&mut self.block(body)),
            StatementKind::Loop(body) => StatementKind::Loop(self.block(body)),
            StatementKind::If(arms) => StatementKind::If(
                arms.into_iter().map(|arm| Arm { body: self.block(arm.body), ..arm }).collect(),
            ),
            StatementKind::StaticIf(mut arms) => {
                for arm in &mut arms {
                    std::mem::take(&mut arm.body)
                        .into_iter()
                        .for_each(|inner| self.statement(inner, &mut arm.body));
                }
                if arms.iter().all(|arm| arm.body.is_empty()) {
                    return;
                }
                StatementKind::StaticIf(arms)
            }
            other => other,
        };
        flat.push(Statement { kind, ..statement });
    }

    fn declare(&mut self, id: LocalId, initial_value: Option<Expr>) {
        let local = &self.function.locals[id];
        let is_shared =
            local.kind != LocalKind::Function && !local.is_array && !(self.needs_own_slot)(id);
        // In vJass output, several arms of a `static if` may declare the same block local.
        if is_shared && self.frame.slot(id).is_some() {
            return;
        }
        let free = self
            .free
            .get_mut(&(local.kind, local.type_name.clone()))
            .filter(|_| is_shared)
            .and_then(BTreeSet::pop_first);
        let slot = free.unwrap_or_else(|| self.frame.add(id, local.clone(), initial_value));
        self.frame.share(id, slot);
        self.in_use.extend(is_shared.then_some(slot));
    }
}
