//! Finds which slots hold a value at the same time.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use petgraph::Direction::Incoming;
use petgraph::graph::NodeIndex;
use purview_cjass::ir::{Expr, Statement, StatementKind};

use super::control::ControlFlow;
use super::frame::{Frame, SlotId};

pub(super) struct Liveness {
    /// For each slot, those that are still needed when it is assigned.
    pub(super) conflicts: Vec<FixedBitSet>,
    /// Those that may be read before they are assigned, parameters among them.
    pub(super) at_entry: FixedBitSet,
    /// For each assignment to a slot, in the order of the text, whether its value may be read.
    pub(super) is_read: Vec<bool>,
}

/// A node of the control-flow graph.
#[derive(Default)]
struct Step {
    reads: Vec<SlotId>,
    writes: Option<SlotId>,
}

struct Builder<'a> {
    frame: &'a Frame<'a>,
    control: ControlFlow<Step>,
}

/// No slot may have an initial value.
pub(super) fn analyze(frame: &Frame, body: &[Statement]) -> Liveness {
    let mut builder = Builder { frame, control: ControlFlow::new() };
    let entry = builder.add([], None);
    builder.statements(body);

    let (graph, empty) = (builder.control.graph, FixedBitSet::with_capacity(frame.slots.len()));
    let mut after = vec![empty.clone(); graph.node_count()];
    // Nodes are numbered in the order of the text, so the highest first needs few rounds.
    let mut pending: BTreeSet<NodeIndex> = graph.node_indices().collect();
    while let Some(node) = pending.pop_last() {
        let mut before = after[node.index()].clone();
        graph[node].writes.into_iter().for_each(|slot| before.remove(slot));
        before.extend(graph[node].reads.iter().copied());
        for earlier in graph.neighbors_directed(node, Incoming) {
            if !before.is_subset(&after[earlier.index()]) {
                after[earlier.index()].union_with(&before);
                pending.insert(earlier);
            }
        }
    }
    let (mut conflicts, mut is_read) = (vec![empty; frame.slots.len()], Vec::new());
    for (step, needed) in graph.node_weights().zip(&after) {
        if let Some(slot) = step.writes {
            conflicts[slot].union_with(needed);
            is_read.push(needed.contains(slot));
        }
    }
    Liveness { conflicts, is_read, at_entry: after.swap_remove(entry.index()) }
}

impl Builder<'_> {
    fn add<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        writes: Option<SlotId>,
    ) -> NodeIndex {
        let mut reads = Vec::new();
        for expr in exprs {
            expr.any(&mut |it| {
                reads.extend(self.slot(it));
                false
            });
        }
        self.control.add(Step { reads, writes })
    }

    fn slot(&self, expr: &Expr) -> Option<SlotId> {
        if let Expr::Local(local) = expr { self.frame.slot(*local) } else { None }
    }

    fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            match &statement.kind {
                StatementKind::Set(target @ Expr::Local(_), value) => {
                    _ = self.add([value], self.slot(target))
                }
                StatementKind::If(arms) => {
                    let mut ends = Vec::new();
                    for arm in arms {
                        let test = self.add(&arm.condition, None);
                        self.statements(&arm.body);
                        ends.append(&mut self.control.open);
                        self.control.open.extend(arm.condition.as_ref().map(|_| test));
                    }
                    self.control.open.append(&mut ends);
                }
                StatementKind::Loop(body) => {
                    self.control.start_loop(Step::default());
                    self.statements(body);
                    self.control.end_loop();
                }
                StatementKind::ExitWhen(condition) => {
                    let test = self.add([condition], None);
                    self.control.leave_loop_from(&[test]);
                }
                StatementKind::Return(value) => {
                    self.add(value, None);
                    self.control.open.clear();
                }
                _ => _ = self.add(statement.exprs(), None),
            }
        }
    }
}
