//! `-O`: variables of one type share a slot unless both hold a value at the same time.

use fixedbitset::FixedBitSet;
use purview_cjass::ir::{Expr, Function, LocalId, LocalKind, Statement, StatementKind, is_flushed};

use super::frame::{Frame, Slot, SlotId};
use super::liveness::Liveness;
use super::{handle_flow, hoist, liveness};

/// The analysis takes memory for each pair of a local and a statement, so it stops at this many.
pub(super) const MAX_LOCALS: usize = 2048;

/// Each variable has a slot of its own so far. Those for which `is_kept_apart` holds keep it.
pub(super) fn merge(
    frame: &mut Frame,
    function: &Function,
    body: &mut Vec<Statement>,
    is_kept_apart: impl Fn(LocalId) -> bool,
) {
    let assign = |it: &mut Slot| Some(Statement::set(Expr::Local(it.id), it.initial_value.take()?));
    body.splice(..0, frame.slots.iter_mut().filter_map(assign));
    let mut is_read = liveness::analyze(frame, body).is_read.into_iter();
    drop_unread_values(frame, body, &mut is_read);
    let firsts = choose_slots(frame, body, is_kept_apart);
    frame.merge(&firsts);
    restore_initial_values(frame, function, body);
}

/// For each slot, the first of those that it can share with.
fn choose_slots(
    frame: &Frame,
    body: &[Statement],
    is_kept_apart: impl Fn(LocalId) -> bool,
) -> Vec<SlotId> {
    let Liveness { conflicts, at_entry, .. } = liveness::analyze(frame, body);
    let (mut hinted, mut has_flush) = (FixedBitSet::with_capacity(frame.slots.len()), false);
    handle_flow::visit(body, &mut |statement| match &statement.kind {
        StatementKind::AssumeNull(local) => hinted.extend(frame.slot(*local)),
        kind => has_flush |= matches!(kind, StatementKind::Flush),
    });
    let kind = |slot: SlotId| frame.slots[slot].local.kind;
    // A read of an unset variable ends the thread, and has to go on doing so.
    let can_share = |slot: &SlotId| {
        let it = &frame.slots[*slot];
        let is_unset = at_entry.contains(*slot) && kind(*slot) != LocalKind::Parameter;
        !(it.local.is_array || is_unset || hinted.contains(*slot) || is_kept_apart(it.id))
    };
    // Parameters, the program's locals and the compiler's are flushed at different times.
    let can_join = |slot: SlotId, first: SlotId| {
        let type_name = &frame.slots[slot].local.type_name;
        let is_flushed_alike = match kind(first) {
            LocalKind::Parameter => !has_flush,
            first => (first == LocalKind::Temporary) == (kind(slot) == LocalKind::Temporary),
        };
        kind(slot) != LocalKind::Parameter
            && *type_name == frame.slots[first].local.type_name
            && (is_flushed_alike || !is_flushed(type_name))
    };
    let mut groups: Vec<Group> = Vec::new();
    let mut firsts: Vec<SlotId> = (0..frame.slots.len()).collect();
    for slot in (0..frame.slots.len()).filter(can_share) {
        let fits = |it: &&mut Group| {
            can_join(slot, it.first)
                && !it.conflicts.contains(slot)
                && it.members.is_disjoint(&conflicts[slot])
        };
        let group = match groups.iter_mut().find(fits) {
            Some(group) => group,
            None => groups.push_mut(Group { first: slot, ..Group::default() }),
        };
        group.members.grow_and_insert(slot);
        group.conflicts.union_with(&conflicts[slot]);
        firsts[slot] = group.first;
    }
    firsts
}

#[derive(Default)]
struct Group {
    first: SlotId,
    members: FixedBitSet,
    conflicts: FixedBitSet,
}

/// A value that nothing reads needs no slot. Its call stays, and so does all that could end the
/// thread. An assignment to a handle stays too, since it releases the old one.
fn drop_unread_values(
    frame: &Frame,
    body: &mut Vec<Statement>,
    is_read: &mut impl Iterator<Item = bool>,
) {
    body.retain_mut(|statement| {
        match &mut statement.kind {
            StatementKind::If(arms) => {
                arms.iter_mut().for_each(|it| drop_unread_values(frame, &mut it.body, is_read))
            }
            StatementKind::Loop(body) => drop_unread_values(frame, body, is_read),
            StatementKind::Set(Expr::Local(local), value)
                if let Some(slot) = frame.slot(*local) =>
            {
                let type_name = &*frame.slots[slot].local.type_name;
                let is_unread = is_read.next() == Some(false)
                    && matches!(type_name, "integer" | "real" | "boolean" | "string");
                if is_unread && matches!(value, Expr::Call(..)) {
                    statement.kind = StatementKind::Call(std::mem::replace(value, Expr::Null));
                } else if is_unread && value.is_literal() {
                    return false;
                }
            }
            _ => {}
        }
        true
    });
}

/// The first assignments go back to the `local` lines, as far as their order allows.
fn restore_initial_values(frame: &mut Frame, function: &Function, body: &mut Vec<Statement>) {
    let (mut next, mut count) = (function.parameters().count(), 0);
    for statement in body.iter() {
        let StatementKind::Set(Expr::Local(local), value) = &statement.kind else { break };
        let Some(slot) = frame.slot(*local).filter(|it| *it >= next) else { break };
        if !hoist::can_lead(function, value, |it| frame.slot(it).is_some_and(|it| it < slot)) {
            break;
        }
        frame.slots[slot].initial_value = Some(value.clone());
        (next, count) = (slot + 1, count + 1);
    }
    body.drain(..count);
}
