//! Makes a built-in pay in steps for the size of its operands, so that no step is slow.

use purview_core::evaluate::{Flow, Machine, Runtime};

/// Counts the steps of going over this many bytes or items.
pub fn count_work<R: Runtime>(machine: &mut Machine<R>, size: usize) -> Flow<(), R::Value> {
    const PER_STEP: usize = 64;
    (0..size / PER_STEP).try_for_each(|_| machine.step())
}
