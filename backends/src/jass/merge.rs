//! Implements `-O`: variables of one type share a slot unless they are live at the same time.

use fixedbitset::FixedBitSet;
use purview_cjass::ir::{
    Expr, Function, LocalId, LocalKind, Statement, StatementKind, is_flushed, visit_blocks_mut,
    visit_statements,
};

use super::frame::{Frame, Slot, SlotId};
use super::liveness::Liveness;
use super::{hoist, liveness};

/// Liveness takes memory for each pair of a local and a statement, so larger functions are not
/// merged.
pub(super) const MAX_LOCALS: usize = 2048;

/// Each variable must have its own slot so far. A variable for which `needs_own_slot` holds keeps
/// it.
pub(super) fn merge(
    frame: &mut Frame,
    function: &Function,
    body: &mut Vec<Statement>,
    needs_own_slot: impl Fn(LocalId) -> bool,
) {
    let assign = |it: &mut Slot| {
        let (span, inlinings) = it.source.clone();
        let kind = StatementKind::Set(Expr::Local(it.id), it.initial_value.take()?);
        Some(Statement { kind, span, inlinings })
    };
    body.splice(..0, frame.slots.iter_mut().filter_map(assign));
    let mut is_read = liveness::analyze(frame, body).is_read.into_iter();
    remove_dead_stores(frame, body, &mut is_read);
    let representatives = choose_slots(frame, body, needs_own_slot);
    frame.merge(&representatives);
    visit_blocks_mut(body, &mut |block| {
        block.retain(|statement| match statement.kind {
            StatementKind::Set(Expr::Local(to), Expr::Local(from)) => {
                to == from || frame.slot(to) != frame.slot(from)
            }
            _ => true,
        });
        for statement in block {
            if let StatementKind::If(arms) = &mut statement.kind {
                arms.pop_if(|it| it.condition.is_none() && it.body.is_empty());
            }
        }
    });
    restore_initial_values(frame, function, body);
}

/// Returns the representative of each slot: the first slot of the group that it joins.
fn choose_slots(
    frame: &Frame,
    body: &[Statement],
    needs_own_slot: impl Fn(LocalId) -> bool,
) -> Vec<SlotId> {
    let Liveness { conflicts, at_entry, .. } = liveness::analyze(frame, body);
    let (mut assumed_null, mut has_flush) = (FixedBitSet::with_capacity(frame.slots.len()), false);
    visit_statements(body, &mut |statement| match &statement.kind {
        StatementKind::AssumeNull(local) => assumed_null.extend(frame.slot(*local)),
        kind => has_flush |= matches!(kind, StatementKind::Flush),
    });
    let kind = |slot: SlotId| frame.slots[slot].local.kind;
    // Reading an unset variable ends the thread, and must still do so after merging.
    let can_share = |slot: &SlotId| {
        let it = &frame.slots[*slot];
        let is_unset = at_entry.contains(*slot) && kind(*slot) != LocalKind::Parameter;
        !(it.local.is_array || is_unset || assumed_null.contains(*slot) || needs_own_slot(it.id))
    };
    // Parameters, declared locals and temporaries are flushed at different times.
    let can_join = |slot: SlotId, first: SlotId| {
        let type_name = &frame.slots[slot].local.type_name;
        let is_flushed_together = match kind(first) {
            LocalKind::Parameter => !has_flush,
            first => (first == LocalKind::Temporary) == (kind(slot) == LocalKind::Temporary),
        };
        kind(slot) != LocalKind::Parameter
            && *type_name == frame.slots[first].local.type_name
            && (is_flushed_together || !is_flushed(type_name))
    };
    let mut groups: Vec<Group> = Vec::new();
    let mut representatives: Vec<SlotId> = (0..frame.slots.len()).collect();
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
        representatives[slot] = group.first;
    }
    representatives
}

#[derive(Default)]
struct Group {
    first: SlotId,
    members: FixedBitSet,
    conflicts: FixedBitSet,
}

/// Removes dead stores, since a value that is never read needs no slot. Calls stay, as does
/// anything else that could end the thread. An assignment to a handle stays too, since it releases
/// the old one.
fn remove_dead_stores(
    frame: &Frame,
    body: &mut Vec<Statement>,
    is_read: &mut impl Iterator<Item = bool>,
) {
    body.retain_mut(|statement| {
        match &mut statement.kind {
            StatementKind::If(arms) => {
                arms.iter_mut().for_each(|it| remove_dead_stores(frame, &mut it.body, is_read))
            }
            StatementKind::Loop(body) => remove_dead_stores(frame, body, is_read),
            StatementKind::Set(Expr::Local(local), value)
                if let Some(slot) = frame.slot(*local) =>
            {
                let type_name = &*frame.slots[slot].local.type_name;
                let is_dead = is_read.next() == Some(false)
                    && matches!(type_name, "integer" | "real" | "boolean" | "string");
                if is_dead && matches!(value, Expr::Call(..)) {
                    statement.kind = StatementKind::Call(std::mem::replace(value, Expr::Null));
                } else if is_dead && value.is_literal() {
                    return false;
                }
            }
            _ => {}
        }
        true
    });
}

/// Moves assignments to the `local` lines: the leading ones, and later ones of a literal to a slot
/// that nothing has used so far.
fn restore_initial_values(frame: &mut Frame, function: &Function, body: &mut Vec<Statement>) {
    let mut is_used = FixedBitSet::with_capacity(frame.slots.len());
    is_used.insert_range(..function.parameters().count());
    let (mut order, mut is_leading) = (Vec::new(), true);
    body.retain_mut(|statement| {
        let has_value = |it| frame.slot(it).is_some_and(|it| is_used.contains(it));
        if let StatementKind::Set(Expr::Local(local), value) = &mut statement.kind
            && let Some(slot) = frame.slot(*local).filter(|it| !is_used.contains(*it))
            && (value.is_literal()
                || (is_leading && hoist::can_be_initializer(function, value, has_value)))
        {
            frame.slots[slot].initial_value = Some(value.take());
            frame.slots[slot].source = (statement.span, statement.inlinings.clone());
            is_used.insert(slot);
            order.push(slot);
            return false;
        }
        is_leading = false;
        visit_statements(std::slice::from_ref(statement), &mut |statement| {
            let mut note = |expr: &Expr| {
                if let Expr::Local(local) = expr {
                    is_used.extend(frame.slot(*local));
                }
            };
            statement.exprs().for_each(|it| it.visit(&mut note));
        });
        true
    });
    frame.put_in_order(&order);
}
