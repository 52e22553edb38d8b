//! Finds reads of locals that are surely unset. Such a read ends the thread.
//!
//! So an assignment counts only if some path reaches it without one. That tells
//! `set n = n + 1` in a loop from a read that only a later pass makes.
//!
//! A read below any assignment is left to the warning `read-before-set`: every pjass accepts it,
//! and published maps have it.

use purview_core::source::span::Span;
use purview_core::support::ids::Id;

use super::body::Body;
use crate::assemble::annotation::Check;
use crate::ir::{BinaryOp, Expr, LocalId, LocalKind, Statement, StatementKind};
use crate::shared::rule::Cjass;

/// The reads that are worth a closer look.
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

/// The paths that reach a point. Each field has a bit for each local that is followed.
#[derive(Clone, Copy, Default, PartialEq)]
struct Paths {
    /// On some, it has no value.
    unset: u64,
    /// On some, it has been read without one. They go no further, but a later read is as wrong.
    failed: u64,
    /// On some, it has a value.
    set: u64,
}

impl Paths {
    fn join(&mut self, other: Self) {
        self.unset |= other.unset;
        self.failed |= other.failed;
        self.set |= other.set;
    }
}

#[derive(Default)]
struct Analysis<'a> {
    /// In order, and no more than [`Paths`] has bits for.
    locals: &'a [LocalId],
    paths: Paths,
    /// The locals that the text above assigns, on whatever path.
    assigned_above: u64,
    /// Those that leave the innermost loop.
    exits: Paths,
    /// Those that come round to the head of each loop, in the order of the text.
    back_edges: Vec<Paths>,
    next_loop: usize,
    has_changed: bool,
    /// Where the statement starts.
    at: u32,
    found: Vec<(LocalId, u32)>,
}

impl Body<'_> {
    pub(super) fn report_unset_reads(&mut self, body: &[Statement]) {
        let mut reads = std::mem::take(&mut self.unset.reads);
        if reads.is_empty() || self.model.rebinding.is_some_and(|it| !it.keeps_unset_reads()) {
            return;
        }
        reads.sort_unstable();
        let mut locals: Vec<LocalId> = reads.iter().map(|it| it.0).collect();
        locals.dedup();
        // A literal at function level is there from the function's start.
        for statement in body {
            if let StatementKind::Declare(local, Some(value)) = &statement.kind
                && value.is_literal()
                && self.function.locals[*local].kind == LocalKind::Function
                && let Ok(at) = locals.binary_search(local)
            {
                locals.remove(at);
            }
        }
        let mut found: Vec<_> =
            locals.chunks(u64::BITS as usize).flat_map(|it| Analysis::run(it, body)).collect();
        found.sort_unstable();
        found.dedup();
        let program = &self.model.resolved.graph.program;
        for (local, at) in found {
            let next = reads.partition_point(|(it, span)| (*it, span.start) < (local, at));
            let Some(&(_, span)) = reads.get(next).filter(|it| it.0 == local) else { continue };
            let declared = self.function.locals[local].declaration;
            let name = declared.map_or("", |it| program.spelling(program.declarations[it].name));
            if !self.model.tree.unparsed_words.contains(name) && !self.skips(Check::Semantic) {
                // The library makes it an error, unless the user has given its rule a level.
                self.error(Cjass::UnsetVariable, span, format!("`{name}` is read before it has a value"))
                    .as_warning()
                    .help("reading it would end the thread; give it an initial value, or if this never runs, pass `--warn unset-variable`");
            }
        }
    }
}

impl<'a> Analysis<'a> {
    /// Each of `locals` that is surely unset at a read, with the start of that statement.
    fn run(locals: &'a [LocalId], body: &[Statement]) -> Vec<(LocalId, u32)> {
        let mut analysis = Self { locals, has_changed: true, ..Self::default() };
        while std::mem::take(&mut analysis.has_changed) {
            analysis.paths = Paths { unset: !0, ..Paths::default() };
            (analysis.assigned_above, analysis.next_loop) = (0, 0);
            analysis.found.clear();
            analysis.block(body);
        }
        analysis.found
    }

    fn bit(&self, local: LocalId) -> u64 {
        self.locals.binary_search(&local).map_or(0, |index| 1 << index)
    }

    fn stand_at(&mut self, span: Span) {
        if span != Span::default() {
            self.at = span.start;
        }
    }

    fn block(&mut self, statements: &[Statement]) {
        for statement in statements {
            self.stand_at(statement.span);
            match &statement.kind {
                StatementKind::Declare(local, Some(value))
                | StatementKind::Set(Expr::Local(local), value) => {
                    self.expr(value);
                    let bit = self.bit(*local);
                    self.assigned_above |= bit;
                    self.paths.set |= self.paths.unset & bit;
                    self.paths.unset &= !bit;
                    self.paths.failed &= !bit;
                }
                StatementKind::If(arms) => {
                    let mut after = Paths::default();
                    for arm in arms {
                        self.stand_at(arm.span);
                        arm.condition.iter().for_each(|it| self.expr(it));
                        let passed = arm.condition.as_ref().map(|_| self.paths).unwrap_or_default();
                        self.block(&arm.body);
                        after.join(std::mem::replace(&mut self.paths, passed));
                    }
                    self.paths.join(after);
                }
                StatementKind::Loop(body) => self.repetition(body),
                StatementKind::Block(body) => self.block(body),
                StatementKind::ExitWhen(condition) => {
                    self.expr(condition);
                    self.exits.join(self.paths);
                }
                StatementKind::Return(value) => {
                    value.iter().for_each(|it| self.expr(it));
                    self.paths = Paths::default();
                }
                _ => statement.exprs().for_each(|it| self.expr(it)),
            }
        }
    }

    fn repetition(&mut self, body: &[Statement]) {
        let index = self.next_loop;
        self.next_loop += 1;
        if index == self.back_edges.len() {
            self.back_edges.push(Paths::default());
        }
        let (known, outer_exits) = (self.back_edges[index], std::mem::take(&mut self.exits));
        self.paths.join(known);
        let head = self.paths;
        self.block(body);
        self.back_edges[index].join(self.paths);
        self.paths.join(head);
        self.has_changed |= self.paths != head;
        self.paths = std::mem::replace(&mut self.exits, outer_exits);
    }

    fn expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Local(local) => {
                let (bit, paths) = (self.bit(*local), &mut self.paths);
                if (paths.unset | paths.failed) & !(paths.set | self.assigned_above) & bit != 0 {
                    self.found.push((*local, self.at));
                }
                paths.failed |= paths.unset & bit;
                paths.unset &= !bit;
            }
            Expr::Binary(BinaryOp::And | BinaryOp::Or, operands) => {
                self.expr(&operands[0]);
                let skipping = self.paths;
                self.expr(&operands[1]);
                self.paths.join(skipping);
            }
            _ => expr.children().iter().for_each(|child| self.expr(child)),
        }
    }
}
