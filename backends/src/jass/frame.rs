//! The variables of a compiled function, and which of the source's locals each stands for.

use ecow::{EcoString, eco_format};
use purview_cjass::ir::{Expr, Function, Inlining, Local, LocalId, LocalKind, UsedNames};
use purview_core::source::span::Span;
use purview_core::support::ids::{Id, IdVec};
use thin_vec::ThinVec;

/// An index into [`Frame::slots`].
pub(super) type SlotId = usize;

/// One variable of the compiled function.
pub(super) struct Slot {
    pub(super) local: Local,
    /// One of the locals that share this slot.
    pub(super) id: LocalId,
    pub(super) initial_value: Option<Expr>,
    /// The span of the statement that its `local` line stands for, and that statement's inlinings.
    pub(super) source: (Span, ThinVec<Inlining>),
}

pub(super) struct Frame<'a> {
    /// The slots in order of declaration, parameters first.
    pub(super) slots: Vec<Slot>,
    slot_of: IdVec<LocalId, Option<SlotId>>,
    names: &'a UsedNames,
    next_block_local: u32,
    next_temporary: u32,
}

impl<'a> Frame<'a> {
    pub(super) fn new(function: &Function, names: &'a UsedNames) -> Self {
        let slot_of = vec![None; function.locals.len()].into();
        let mut frame =
            Self { slots: Vec::new(), slot_of, names, next_block_local: 0, next_temporary: 0 };
        for (id, parameter) in function.parameters() {
            frame.add(id, parameter.clone(), None);
        }
        frame
    }

    pub(super) fn slot(&self, id: LocalId) -> Option<SlotId> {
        *self.slot_of.values().get(id.index())?
    }

    pub(super) fn share(&mut self, id: LocalId, slot: SlotId) {
        self.slot_of[id] = Some(slot);
    }

    pub(super) fn add(
        &mut self,
        id: LocalId,
        mut local: Local,
        initial_value: Option<Expr>,
    ) -> SlotId {
        let numbered = match local.kind {
            LocalKind::Block => Some(("cjlocgn_", &mut self.next_block_local)),
            LocalKind::Temporary => Some(("cjtmpgn_", &mut self.next_temporary)),
            // An inlined call on a `local` line keeps its argument on another.
            LocalKind::Function if local.name.is_empty() => {
                Some(("cjtmpgn_", &mut self.next_temporary))
            }
            LocalKind::Parameter | LocalKind::Function => None,
        };
        if let Some((prefix, next)) = numbered {
            local.name = loop {
                let name = eco_format!("{prefix}{next:08x}");
                *next += 1;
                if !self.names.contains(&name) {
                    break name;
                }
            };
        }
        self.slot_of[id] = Some(self.slots.len());
        self.slots.push(Slot { local, id, initial_value, source: Default::default() });
        self.slots.len() - 1
    }

    /// Replaces each slot with its representative, which is either itself or an earlier slot.
    pub(super) fn merge(&mut self, representatives: &[SlotId]) {
        let mut renumbered = Vec::with_capacity(representatives.len());
        for (index, slot) in std::mem::take(&mut self.slots).into_iter().enumerate() {
            renumbered
                .push(renumbered.get(representatives[index]).copied().unwrap_or(self.slots.len()));
            self.slots.extend((representatives[index] == index).then_some(slot));
        }
        self.slot_of.values_mut().iter_mut().flatten().for_each(|slot| *slot = renumbered[*slot]);
    }

    /// Makes these slots change places with each other, so that they are declared in this order.
    pub(super) fn put_in_order(&mut self, order: &[SlotId]) {
        let mut places = order.to_vec();
        places.sort_unstable();
        let mut renumbered: Vec<SlotId> = (0..self.slots.len()).collect();
        order.iter().zip(places).for_each(|(slot, place)| renumbered[*slot] = place);
        self.slot_of.values_mut().iter_mut().flatten().for_each(|slot| *slot = renumbered[*slot]);
        self.slots.sort_by_key(|it| self.slot_of[it.id]);
    }

    pub(super) fn add_temporary(&mut self, type_name: EcoString) -> LocalId {
        let id = self.slot_of.push(None);
        self.add(id, Local::temporary(type_name), None);
        id
    }
}
