//! Gives an initial value to each variable that is read above its first assignment, as it may be in
//! a loop's second iteration. pjass goes by source order, and would reject the read.

use purview_cjass::ir::def_use::for_each_read_above_assignment;
use purview_cjass::ir::{Expr, LocalKind, Statement};

use super::frame::{Frame, Slot};

pub(super) fn add_default_values(frame: &mut Frame, body: &[Statement]) {
    let has_value = |slot: &Slot| {
        slot.initial_value.is_some()
            || slot.local.is_array
            || slot.local.kind == LocalKind::Parameter
    };
    let mut is_assigned: Vec<bool> = frame.slots.iter().map(has_value).collect();
    if !is_assigned.contains(&false) {
        return;
    }
    let (slot_of, mut read_early) = (|local| frame.slot(local), Vec::new());
    for_each_read_above_assignment(body, &mut is_assigned, &slot_of, &mut |it| read_early.push(it));
    for slot in read_early {
        let slot = &mut frame.slots[slot];
        slot.initial_value = Some(Expr::zero(&slot.local.type_name));
    }
}
