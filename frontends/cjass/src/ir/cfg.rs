//! Builds control-flow graphs whose nodes are numbered in source order.

use petgraph::graph::{DiGraph, NodeIndex};

pub struct CfgBuilder<Node> {
    pub graph: DiGraph<Node, ()>,
    /// The nodes from which control reaches the next statement.
    pub frontier: Vec<NodeIndex>,
    /// For each enclosing loop, its head and the nodes that leave it.
    loops: Vec<(NodeIndex, Vec<NodeIndex>)>,
}

impl<Node> Default for CfgBuilder<Node> {
    fn default() -> Self {
        Self { graph: DiGraph::new(), frontier: Vec::new(), loops: Vec::new() }
    }
}

impl<Node> CfgBuilder<Node> {
    /// Adds a node after the frontier, and makes it the new frontier.
    pub fn add(&mut self, node: Node) -> NodeIndex {
        let node = self.graph.add_node(node);
        self.connect_frontier_to(node);
        self.frontier.push(node);
        node
    }

    pub fn start_loop(&mut self, head: Node) {
        let head = self.add(head);
        self.loops.push((head, Vec::new()));
    }

    pub fn leave_loop_from(&mut self, nodes: &[NodeIndex]) {
        if let Some((_, exits)) = self.loops.last_mut() {
            exits.extend(nodes);
        }
    }

    pub fn end_loop(&mut self) {
        if let Some((head, exits)) = self.loops.pop() {
            self.connect_frontier_to(head);
            self.frontier = exits;
        }
    }

    /// Leaves the frontier empty.
    fn connect_frontier_to(&mut self, node: NodeIndex) {
        for from in self.frontier.drain(..) {
            self.graph.add_edge(from, node, ());
        }
    }
}
