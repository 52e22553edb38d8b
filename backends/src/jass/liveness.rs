//! Computes which slots are live at the same time, and so cannot be merged.

use fixedbitset::FixedBitSet;
use purview_cjass::ir::{Statement, def_use};
use purview_core::support::dataflow::{Direction, fixpoint};

use super::frame::Frame;

pub(super) struct Liveness {
    /// For each slot, the slots that are live where it is assigned.
    pub(super) conflicts: Vec<FixedBitSet>,
    /// The slots that may be read before they are assigned, including parameters.
    pub(super) at_entry: FixedBitSet,
    /// For each assignment to a slot, in source order, whether its value may be read.
    pub(super) is_read: Vec<bool>,
}

/// The initial values of the slots must have been moved into `body`.
pub(super) fn analyze(frame: &Frame, body: &[Statement]) -> Liveness {
    let (graph, empty) = (def_use::graph(body), FixedBitSet::with_capacity(frame.slots.len()));
    let written_slot = |node: &def_use::Node| frame.slot(node.write?);
    let transfer = |node: &def_use::Node, live: &mut FixedBitSet| {
        written_slot(node).into_iter().for_each(|slot| live.remove(slot));
        live.extend(node.reads.iter().filter_map(|read| frame.slot(read.local)));
    };
    // Every node is a seed, since no exit can be reached from an endless loop.
    let seeds = graph.node_indices().map(|node| (node, empty.clone()));
    let live_after = fixpoint(&graph, Direction::Backward, seeds, |_| true, transfer);

    let (mut conflicts, mut is_read) = (vec![empty.clone(); frame.slots.len()], Vec::new());
    for (node, live) in graph.node_weights().zip(&live_after) {
        if let (Some(slot), Some(live)) = (written_slot(node), live) {
            conflicts[slot].union_with(live);
            is_read.push(live.contains(slot));
        }
    }
    let at_entry = live_after.into_iter().next().flatten().unwrap_or(empty);
    Liveness { conflicts, at_entry, is_read }
}
