//! The worklist solver that every dataflow analysis uses.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use petgraph::Direction::{Incoming, Outgoing};
use petgraph::graph::{DiGraph, NodeIndex};

/// The state of an analysis at one program point. Joins may change it only finitely often.
pub trait JoinSemiLattice: Clone {
    /// Merges in the state of another path, and returns whether `self` changed.
    fn join(&mut self, other: &Self) -> bool;
}

impl JoinSemiLattice for u64 {
    #[inline]
    fn join(&mut self, other: &Self) -> bool {
        std::mem::replace(self, *self | other) != *self
    }
}

impl JoinSemiLattice for FixedBitSet {
    #[inline]
    fn join(&mut self, other: &Self) -> bool {
        let changes = !other.is_subset(self);
        if changes {
            self.union_with(other);
        }
        changes
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// Propagates `seeds` through `graph` until no state changes. A node has at most one seed, and
/// `transfer` must be monotone.
///
/// The result has, at the index of each node for which `is_needed` holds, the state that enters the
/// node in `direction`, or `None` if no seed reaches it. Other states are dropped as soon as they
/// are passed on, since a set for every node would take memory quadratic in the function's size.
///
/// The pending node with the lowest index is visited first, or the highest when going backward.
/// Any numbering gives a sound result, but one in source order needs the fewest visits.
pub fn fixpoint<Node, State: JoinSemiLattice>(
    graph: &DiGraph<Node, ()>,
    direction: Direction,
    seeds: impl IntoIterator<Item = (NodeIndex, State)>,
    is_needed: impl Fn(NodeIndex) -> bool,
    mut transfer: impl FnMut(&Node, &mut State),
) -> Vec<Option<State>> {
    let is_forward = direction == Direction::Forward;
    let onward = if is_forward { Outgoing } else { Incoming };
    let comes_before = |a: NodeIndex, b: NodeIndex| if is_forward { a < b } else { a > b };
    // Every cycle has such a node, and keeping its state is what makes the iteration end.
    let is_loop_head = |node| {
        graph.neighbors_directed(node, onward.opposite()).any(|from| !comes_before(from, node))
    };
    let mut states = vec![None; graph.node_count()];
    for (node, seed) in seeds {
        states[node.index()] = Some(seed);
    }
    // One sweep visits every node, so the worklist holds only nodes that the sweep has passed.
    let mut worklist = BTreeSet::new();
    let mut sweep = graph.node_indices();
    while let Some(swept) = if is_forward { sweep.next() } else { sweep.next_back() } {
        let mut pending = Some(swept);
        while let Some(node) = pending {
            let stored = &mut states[node.index()];
            let is_kept = is_needed(node) || is_loop_head(node);
            if let Some(mut state) = if is_kept { stored.clone() } else { stored.take() } {
                transfer(&graph[node], &mut state);
                for next in graph.neighbors_directed(node, onward) {
                    if join_into(&mut states[next.index()], &state) && !comes_before(swept, next) {
                        worklist.insert(next);
                    }
                }
            }
            pending = if is_forward { worklist.pop_first() } else { worklist.pop_last() };
        }
    }
    states
}

/// Returns whether `stored` changed.
fn join_into<State: JoinSemiLattice>(stored: &mut Option<State>, state: &State) -> bool {
    match stored {
        Some(stored) => stored.join(state),
        None => {
            *stored = Some(state.clone());
            true
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Direction::{Backward, Forward};
    use super::*;

    /// The weight of each node is its index.
    fn graph(nodes: usize, edges: &[(u32, u32)]) -> DiGraph<usize, ()> {
        let mut graph = DiGraph::new();
        (0..nodes).for_each(|index| _ = graph.add_node(index));
        graph.extend_with_edges(edges);
        graph
    }

    /// For each node, a bit for each node on some path to it from `start`. Also the visits made.
    fn nodes_passed(
        graph: &DiGraph<usize, ()>,
        direction: Direction,
        start: usize,
        is_needed: impl Fn(NodeIndex) -> bool,
    ) -> (Vec<Option<u64>>, Vec<usize>) {
        let mut visits = Vec::new();
        let seeds = [(NodeIndex::new(start), 0)];
        let states = fixpoint(graph, direction, seeds, is_needed, |&node, passed| {
            visits.push(node);
            *passed |= 1 << node;
        });
        (states, visits)
    }

    #[test]
    fn branches_are_joined_and_each_node_is_visited_once() {
        let diamond = graph(4, &[(0, 2), (0, 1), (1, 3), (2, 3)]);
        let forward = vec![Some(0), Some(0b0001), Some(0b0001), Some(0b0111)];
        assert_eq!(nodes_passed(&diamond, Forward, 0, |_| true), (forward, vec![0, 1, 2, 3]));
        let backward = vec![Some(0b1110), Some(0b1000), Some(0b1000), Some(0)];
        assert_eq!(nodes_passed(&diamond, Backward, 3, |_| true), (backward, vec![3, 2, 1, 0]));
    }

    #[test]
    fn a_loop_is_solved_before_the_code_after_it() {
        let looping = graph(4, &[(0, 1), (1, 2), (2, 1), (1, 3)]);
        let (states, visits) = nodes_passed(&looping, Forward, 0, |_| true);
        assert_eq!(states, [Some(0), Some(0b0111), Some(0b0111), Some(0b0111)]);
        assert_eq!(visits, [0, 1, 2, 1, 2, 3]);
    }

    #[test]
    fn an_unreachable_node_has_no_state_and_no_effect() {
        let (states, _) = nodes_passed(&graph(3, &[(0, 2), (1, 2)]), Forward, 0, |_| true);
        assert_eq!(states, [Some(0), None, Some(0b001)]);
    }

    #[test]
    fn a_node_that_is_reached_only_after_the_sweep_passed_it_is_visited() {
        let (states, _) = nodes_passed(&graph(4, &[(0, 3), (3, 1), (1, 2)]), Forward, 0, |_| true);
        assert_eq!(states, [Some(0), Some(0b1001), Some(0b1011), Some(0b0001)]);
    }

    #[test]
    fn only_needed_states_and_those_of_loop_heads_are_kept() {
        let looping = graph(5, &[(0, 1), (1, 2), (2, 1), (2, 3), (3, 3), (3, 4)]);
        let (states, _) = nodes_passed(&looping, Forward, 0, |node| node.index() == 4);
        assert_eq!(states, [None, Some(0b0111), None, Some(0b1111), Some(0b1111)]);
    }

    #[test]
    fn a_join_of_sets_reports_only_growth() {
        let mut set = FixedBitSet::from_iter([1, 70]);
        assert!(!set.join(&FixedBitSet::from_iter([70])));
        assert!(set.join(&FixedBitSet::from_iter([1, 200])));
        assert_eq!(set.ones().collect::<Vec<_>>(), [1, 70, 200]);
    }
}
