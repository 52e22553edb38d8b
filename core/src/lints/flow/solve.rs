//! Computes the flow facts of each read and store, for 64 variables at a time.

use super::{Block, Event, Graph, Slot};
use crate::lints::mentions::Mentions;
use crate::lints::usage::FlowFacts;
use crate::support::assignment::AssignmentState;
use crate::support::dataflow::{Direction, JoinSemiLattice, fixpoint};

/// A set of the variables of one [`Chunk`].
type Bits = u64;

/// What may have happened to each variable on some path to a program point.
#[derive(Clone, Copy)]
struct ForwardState {
    assignment: AssignmentState,
    /// The variables for which a call has run since the last store.
    call_since_store: Bits,
    /// The variables for which a call or a callback has run since the last store.
    call_or_callback_since_store: Bits,
    closure_reads: Bits,
    closure_writes: Bits,
}

/// The 64 variables that start at this slot.
#[derive(Clone, Copy)]
struct Chunk(Slot);

pub(super) fn solve(graph: &Graph, slots: usize, mentions: &mut Mentions) {
    for chunk in (0..slots as Slot).step_by(Bits::BITS as usize).map(Chunk) {
        let entry = [(Block::new(0), ForwardState::ENTRY)];
        let forward = fixpoint(
            graph,
            Direction::Forward,
            entry,
            |_| true,
            |events, state| {
                events.iter().for_each(|event| chunk.apply(state, event));
            },
        );
        let every_block = graph.node_indices().map(|block| (block, 0));
        let live = fixpoint(
            graph,
            Direction::Backward,
            every_block,
            |_| true,
            |events, live| {
                *live = events.iter().rfold(*live, |live, event| chunk.live_before(live, event));
            },
        );
        chunk.record_facts(graph, &forward, &live, mentions);
    }
}

impl ForwardState {
    const ENTRY: Self = Self {
        assignment: AssignmentState::ENTRY,
        call_since_store: 0,
        call_or_callback_since_store: 0,
        closure_reads: 0,
        closure_writes: 0,
    };
}

impl JoinSemiLattice for ForwardState {
    fn join(&mut self, other: &Self) -> bool {
        self.assignment.join(&other.assignment)
            | self.call_since_store.join(&other.call_since_store)
            | self.call_or_callback_since_store.join(&other.call_or_callback_since_store)
            | self.closure_reads.join(&other.closure_reads)
            | self.closure_writes.join(&other.closure_writes)
    }
}

impl Chunk {
    /// Returns zero for a variable of another chunk.
    fn bit(self, slot: Slot) -> Bits {
        Bits::checked_shl(1, slot.wrapping_sub(self.0)).unwrap_or(0)
    }

    fn apply(self, state: &mut ForwardState, event: &Event) {
        match *event {
            Event::Read(..) => {}
            Event::Write(slot, _) => {
                state.assignment.assign(self.bit(slot));
                state.call_since_store &= !self.bit(slot);
                state.call_or_callback_since_store &= !self.bit(slot);
            }
            Event::Declare(slot) => state.assignment.unassign(self.bit(slot)),
            Event::ClosureReads(slot) => state.closure_reads |= self.bit(slot),
            Event::ClosureWrites(slot) => state.closure_writes |= self.bit(slot),
            Event::Call => {
                state.call_since_store = Bits::MAX;
                state.call_or_callback_since_store = Bits::MAX;
            }
            Event::Callback => state.call_or_callback_since_store = Bits::MAX,
            Event::Unknown => {
                (state.closure_reads, state.closure_writes) = (Bits::MAX, Bits::MAX);
                self.apply(state, &Event::Call);
            }
        }
    }

    /// `live` holds the variables whose values may be read after `event`.
    fn live_before(self, live: Bits, event: &Event) -> Bits {
        match *event {
            Event::Read(slot, _) | Event::ClosureReads(slot) => live | self.bit(slot),
            Event::Write(slot, _) | Event::Declare(slot) => live & !self.bit(slot),
            Event::Unknown => Bits::MAX,
            Event::ClosureWrites(_) | Event::Call | Event::Callback => live,
        }
    }

    fn record_facts(
        self,
        graph: &Graph,
        at_entry: &[Option<ForwardState>],
        live_at_exit: &[Option<Bits>],
        mentions: &mut Mentions,
    ) {
        let mut live_after = Vec::new();
        for ((events, state), live) in graph.node_weights().zip(at_entry).zip(live_at_exit) {
            let (Some(mut state), Some(mut live)) = (*state, *live) else { continue };
            for event in events.iter().rev() {
                live_after.push(live);
                live = self.live_before(live, event);
            }
            for (event, live) in events.iter().zip(live_after.drain(..).rev()) {
                if let Event::Read(slot, id) | Event::Write(slot, id) = *event
                    && let (bit @ 1.., Some(mention)) = (self.bit(slot), &mut mentions[id])
                {
                    match event {
                        Event::Read(..) => mention.flow.add_read(state, bit),
                        _ => mention.flow.is_dead = (live | state.closure_reads) & bit == 0,
                    }
                }
                self.apply(&mut state, event);
            }
        }
    }
}

impl FlowFacts {
    /// A mention in a loop's header is read at several points, and a fact must hold at all of them.
    fn add_read(&mut self, state: ForwardState, bit: Bits) {
        let is_first = !std::mem::replace(&mut self.is_reached, true);
        let add = |fact: &mut bool, holds: Bits| *fact = (is_first || *fact) && holds & bit != 0;
        add(&mut self.is_unset, state.assignment.definitely_unassigned() & !state.closure_writes);
        add(&mut self.is_set, state.assignment.definitely_assigned());
        add(&mut self.no_call_since_store, !state.call_since_store);
        add(&mut self.no_callback_since_store, !state.call_or_callback_since_store);
    }
}
