//! Charges a built-in for the size of its operands, so that the step limit also bounds running time.

use purview_core::evaluate::{Flow, Machine, Runtime};

/// Counts the steps for processing `size` bytes or items.
pub fn charge_steps<R: Runtime>(machine: &mut Machine<R>, size: usize) -> Flow<(), R::Value> {
    const ITEMS_PER_STEP: usize = 64;
    (0..size / ITEMS_PER_STEP).try_for_each(|_| machine.step())
}
