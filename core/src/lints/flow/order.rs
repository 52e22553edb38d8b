//! Numbers the reads and stores of a function, in an order that every run follows.

use petgraph::algo::kosaraju_scc;

use super::{Event, Graph};
use crate::lints::mentions::Mentions;

/// All events of one loop share a number.
pub(super) fn number_events(graph: &Graph, mentions: &mut Mentions) {
    let mut time = 0;
    for blocks in kosaraju_scc(graph).iter().rev() {
        let is_loop = blocks.len() > 1 || graph.contains_edge(blocks[0], blocks[0]);
        time += 1;
        for event in blocks.iter().flat_map(|it| &graph[*it]) {
            time += u32::from(!is_loop);
            if let Event::Read(_, id) | Event::Write(_, id) = *event
                && let Some(mention) = mentions[id].as_mut().filter(|it| it.flow.time == 0)
            {
                mention.flow.time = time;
            }
        }
    }
}
