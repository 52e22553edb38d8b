//! Works out the facts of each read and store, for one word of variables at a time.

use std::collections::BTreeSet;

use petgraph::Direction;
use petgraph::Direction::{Incoming, Outgoing};

use super::{Block, Event, Graph, Slot};
use crate::lints::usage::{Facts, Mention, MentionId};
use crate::support::ids::IdVec;

type Bits = u64;
type Mentions = IdVec<MentionId, Option<Mention>>;

/// What may have happened to each variable, on some path to a point.
#[derive(Clone, Copy, Default, PartialEq)]
struct Past {
    is_reached: bool,
    set: Bits,
    unset: Bits,
    /// A call has run since the last store.
    disturbed: Bits,
    /// A call or a callback has.
    interrupted: Bits,
    closure_reads: Bits,
    closure_writes: Bits,
}

/// The variables from this slot on, as many as a word has bits.
#[derive(Clone, Copy)]
struct Word(Slot);

pub(super) fn solve(graph: &Graph, slots: usize, mentions: &mut Mentions) {
    for word in (0..slots as Slot).step_by(Bits::BITS as usize).map(Word) {
        let mut pasts = vec![Past::default(); graph.node_count()];
        pasts[0] = Past { is_reached: true, unset: Bits::MAX, ..Past::default() };
        settle(graph, Outgoing, &mut pasts, Past::join, |past, event| word.advance(past, event));
        let mut lives = vec![0; graph.node_count()];
        settle(graph, Incoming, &mut lives, |a, b| a | b, |live, event| word.retreat(live, event));
        word.record(graph, &pasts, &lives, mentions);
    }
}

/// Spreads `states`, each from where control enters its block in `direction`, until none grows.
fn settle<State: Copy + PartialEq>(
    graph: &Graph,
    direction: Direction,
    states: &mut [State],
    join: impl Fn(State, State) -> State,
    step: impl Fn(State, &Event) -> State,
) {
    // Blocks are numbered about in the order of the text, so one sweep does most of the work.
    let mut sweep = graph.node_indices();
    let mut stale: BTreeSet<Block> = BTreeSet::new();
    let mut is_done = vec![false; graph.node_count()];
    let is_forward = direction == Outgoing;
    while let Some(block) = match is_forward {
        true => stale.pop_first().or_else(|| sweep.next()),
        false => stale.pop_last().or_else(|| sweep.next_back()),
    } {
        let (events, state) = (graph[block].iter(), states[block.index()]);
        let state = if is_forward { events.fold(state, &step) } else { events.rfold(state, &step) };
        is_done[block.index()] = true;
        for next in graph.neighbors_directed(block, direction) {
            let joined = join(states[next.index()], state);
            if std::mem::replace(&mut states[next.index()], joined) != joined
                && is_done[next.index()]
            {
                stale.insert(next);
            }
        }
    }
}

impl Past {
    fn join(self, other: Self) -> Self {
        Self {
            is_reached: self.is_reached | other.is_reached,
            set: self.set | other.set,
            unset: self.unset | other.unset,
            disturbed: self.disturbed | other.disturbed,
            interrupted: self.interrupted | other.interrupted,
            closure_reads: self.closure_reads | other.closure_reads,
            closure_writes: self.closure_writes | other.closure_writes,
        }
    }
}

impl Word {
    /// Zero for a variable of another word.
    fn bit(self, slot: Slot) -> Bits {
        Bits::checked_shl(1, slot.wrapping_sub(self.0)).unwrap_or(0)
    }

    fn advance(self, mut past: Past, event: &Event) -> Past {
        match *event {
            _ if !past.is_reached => {}
            Event::Read(..) => {}
            Event::Write(slot, _) => {
                past.set |= self.bit(slot);
                past.unset &= !self.bit(slot);
                past.disturbed &= !self.bit(slot);
                past.interrupted &= !self.bit(slot);
            }
            Event::Renew(slot) => {
                past.set &= !self.bit(slot);
                past.unset |= self.bit(slot);
            }
            Event::ClosureReads(slot) => past.closure_reads |= self.bit(slot),
            Event::ClosureWrites(slot) => past.closure_writes |= self.bit(slot),
            Event::Call => (past.disturbed, past.interrupted) = (Bits::MAX, Bits::MAX),
            Event::Callback => past.interrupted = Bits::MAX,
            Event::Unknown => {
                (past.closure_reads, past.closure_writes) = (Bits::MAX, Bits::MAX);
                return self.advance(past, &Event::Call);
            }
        }
        past
    }

    /// `live` holds the variables whose value may still be read.
    fn retreat(self, live: Bits, event: &Event) -> Bits {
        match *event {
            Event::Read(slot, _) | Event::ClosureReads(slot) => live | self.bit(slot),
            Event::Write(slot, _) | Event::Renew(slot) => live & !self.bit(slot),
            Event::Unknown => Bits::MAX,
            Event::ClosureWrites(_) | Event::Call | Event::Callback => live,
        }
    }

    fn record(self, graph: &Graph, pasts: &[Past], lives: &[Bits], mentions: &mut Mentions) {
        let mut live_after = Vec::new();
        for block in graph.node_indices().filter(|it| pasts[it.index()].is_reached) {
            let (mut past, mut live) = (pasts[block.index()], lives[block.index()]);
            for event in graph[block].iter().rev() {
                live_after.push(live);
                live = self.retreat(live, event);
            }
            for (event, live) in graph[block].iter().zip(live_after.drain(..).rev()) {
                if let Event::Read(slot, id) | Event::Write(slot, id) = *event
                    && let (bit @ 1.., Some(mention)) = (self.bit(slot), &mut mentions[id])
                {
                    match event {
                        Event::Read(..) => mention.flow.add_read(past, bit),
                        _ => mention.flow.is_dead = (live | past.closure_reads) & bit == 0,
                    }
                }
                past = self.advance(past, event);
            }
        }
    }
}

impl Facts {
    /// A loop's header reads at several points, and a fact must hold at each.
    fn add_read(&mut self, past: Past, bit: Bits) {
        let is_first = !std::mem::replace(&mut self.is_reached, true);
        let add =
            |fact: &mut bool, against: Bits| *fact = (is_first || *fact) && against & bit == 0;
        add(&mut self.is_unset, past.set | past.closure_writes);
        add(&mut self.is_set, past.unset);
        add(&mut self.is_undisturbed, past.disturbed);
        add(&mut self.is_uninterrupted, past.interrupted);
    }
}
