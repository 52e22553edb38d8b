//! Reports reads of locals that are unset on every path. Such a read ends the thread.
//!
//! An assignment therefore counts only on paths that have not made such a read. That distinguishes
//! `set n = n + 1` in a loop from a read that happens only in a later iteration.
//!
//! A read below any assignment is left to the lint `read-before-set`, because every pjass accepts
//! it and published maps contain it.

use petgraph::graph::NodeIndex;
use purview_core::source::span::Span;
use purview_core::support::assignment::AssignmentState;
use purview_core::support::dataflow::{Direction, fixpoint};
use purview_core::support::ids::Id;

use super::body::BodyLowerer;
use crate::assemble::annotation::Check;
use crate::ir::def_use::{self, for_each_read_above_assignment};
use crate::ir::{LocalId, LocalKind, Statement, StatementKind};
use crate::shared::rule::Cjass;

/// The reads of locals that were declared without a value. Only these need the analysis.
#[derive(Default)]
pub(super) struct UnsetReads {
    /// Whether the declaration of each local has given it a value.
    is_initialized: Vec<bool>,
    reads: Vec<(LocalId, Span)>,
}

impl UnsetReads {
    pub(super) fn add_local(&mut self, is_initialized: bool) {
        self.is_initialized.push(is_initialized);
    }

    pub(super) fn read(&mut self, local: LocalId, span: Span) {
        if !self.is_initialized[local.index()] {
            self.reads.push((local, span));
        }
    }

    pub(super) fn initialize(&mut self, local: LocalId) {
        self.is_initialized[local.index()] = true;
    }
}

impl BodyLowerer<'_> {
    pub(super) fn report_unset_reads(&mut self, body: &[Statement]) {
        let mut reads = std::mem::take(&mut self.unset_reads.reads);
        if reads.is_empty() || self.model.rebinding.is_some_and(|it| !it.keeps_unset_reads()) {
            return;
        }
        reads.sort_unstable();
        let mut locals: Vec<LocalId> = reads.iter().map(|it| it.0).collect();
        locals.dedup();
        // A literal at function level is hoisted, so its local has a value from the function's
        // start.
        for statement in body {
            if let StatementKind::Declare(local, Some(value)) = &statement.kind
                && value.is_literal()
                && self.function.locals[*local].kind == LocalKind::Function
                && let Ok(at) = locals.binary_search(local)
            {
                locals.remove(at);
            }
        }
        let mut found = find_unset_reads(&locals, body);
        found.sort_unstable();
        found.dedup();
        let program = &self.model.resolved.graph.program;
        for (local, at) in found {
            let next = reads.partition_point(|(it, span)| (*it, span.start) < (local, at));
            let Some(&(_, span)) = reads.get(next).filter(|it| it.0 == local) else { continue };
            let declared = self.function.locals[local].declaration;
            let name = declared.map_or("", |it| program.spelling(program.declarations[it].name));
            if !self.model.tree.unparsed_words.contains(name)
                && !self.is_check_disabled(Check::Semantic)
            {
                // The library raises this to an error, unless the user has set a level for the
                // rule.
                self.error(Cjass::UnsetVariable, span, format!("`{name}` is read before it has a value"))
                    .as_warning()
                    .help("reading it would end the thread; give it an initial value, or if this never runs, pass `--warn unset-variable`");
            }
        }
    }
}

/// Finds the reads of `candidates`, which are sorted, that have no assignment above them and none on
/// any path to them. Returns the local and the start of the statement for each.
fn find_unset_reads(candidates: &[LocalId], body: &[Statement]) -> Vec<(LocalId, u32)> {
    let index_of = |local| candidates.binary_search(&local).ok();
    // The reads above a local's first assignment are its first reads, so a count identifies them.
    let mut early_reads = vec![0_u32; candidates.len()];
    let is_assigned = &mut vec![false; candidates.len()];
    for_each_read_above_assignment(body, is_assigned, &index_of, &mut |it| early_reads[it] += 1);
    let mut suspects: Vec<_> =
        candidates.iter().copied().zip(early_reads).filter(|(_, count)| *count > 0).collect();
    if suspects.is_empty() {
        return Vec::new();
    }
    let (graph, mut found) = (def_use::graph(body), Vec::new());
    for chunk in suspects.chunks_mut(u64::BITS as usize) {
        let locals: Vec<LocalId> = chunk.iter().map(|(local, _)| *local).collect();
        let bit = |local| locals.binary_search(&local).map_or(0, |index| 1 << index);
        let transfer = |node: &def_use::Node, state: &mut AssignmentState| {
            for read in node.reads.iter().filter(|it| !it.is_conditional) {
                state.abort_if_unassigned(bit(read.local));
            }
            state.assign(node.write.map_or(0, bit));
        };
        let entry = [(NodeIndex::new(0), AssignmentState::ENTRY)];
        let states = fixpoint(&graph, Direction::Forward, entry, |_| true, transfer);
        for (node, state) in graph.node_weights().zip(states) {
            let unassigned = state.map_or(0, AssignmentState::definitely_unassigned);
            for read in &node.reads {
                if let Ok(index) = locals.binary_search(&read.local)
                    && let (local, early_reads @ 1..) = &mut chunk[index]
                {
                    *early_reads -= 1;
                    found.extend((unassigned & bit(*local) != 0).then_some((*local, node.start)));
                }
            }
        }
    }
    found
}
