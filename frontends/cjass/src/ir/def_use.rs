//! Describes where a function reads and assigns its locals: in source order, or as a graph.
//!
//! The arms of a `static if` are not entered, since only JassHelper knows which of them exist.

use petgraph::graph::{DiGraph, NodeIndex};
use purview_core::source::span::Span;
use smallvec::SmallVec;

use super::cfg::CfgBuilder;
use super::{BinaryOp, Expr, LocalId, Statement, StatementKind};

/// One simple statement or condition. Its reads come before its write.
#[derive(Default)]
pub struct Node {
    pub reads: SmallVec<[Read; 2]>,
    pub write: Option<LocalId>,
    /// Where it starts in the source. Generated code has the start of the code above it.
    pub(crate) start: u32,
}

#[derive(Clone, Copy)]
pub struct Read {
    pub local: LocalId,
    /// Whether the read is in the right operand of an `and` or `or`, and so may be skipped.
    pub(crate) is_conditional: bool,
}

/// Builds the control-flow graph of `body`. The first node is the entry, and does nothing.
pub fn graph(body: &[Statement]) -> DiGraph<Node, ()> {
    let mut builder = Builder { cfg: CfgBuilder::default(), start: 0 };
    builder.add([], None);
    builder.statements(body);
    builder.cfg.graph
}

/// Calls `visit` for each read that has no assignment above it in the source, on whatever path.
/// This is how pjass decides that a variable is uninitialized.
///
/// `variable_of` maps a local to an index of `is_assigned`, or to `None` if it is to be ignored.
/// `is_assigned` starts with the variables that have a value at the function's entry.
pub fn for_each_read_above_assignment<Visit: FnMut(usize)>(
    body: &[Statement],
    is_assigned: &mut [bool],
    variable_of: &impl Fn(LocalId) -> Option<usize>,
    visit: &mut Visit,
) {
    let read = |expr: &Expr, is_assigned: &[bool], visit: &mut Visit| {
        for_each_read(expr, false, &mut |read| {
            if let Some(variable) = variable_of(read.local).filter(|it| !is_assigned[*it]) {
                visit(variable);
            }
        })
    };
    for statement in body {
        match &statement.kind {
            StatementKind::Declare(local, Some(value))
            | StatementKind::Set(Expr::Local(local), value) => {
                read(value, is_assigned, visit);
                variable_of(*local).into_iter().for_each(|it| is_assigned[it] = true);
            }
            StatementKind::If(arms) => {
                for arm in arms {
                    arm.condition.iter().for_each(|it| read(it, is_assigned, visit));
                    for_each_read_above_assignment(&arm.body, is_assigned, variable_of, visit);
                }
            }
            StatementKind::Loop(body) | StatementKind::Block(body) => {
                for_each_read_above_assignment(body, is_assigned, variable_of, visit)
            }
            _ => statement.exprs().for_each(|it| read(it, is_assigned, visit)),
        }
    }
}

fn for_each_read(expr: &Expr, is_conditional: bool, visit: &mut impl FnMut(Read)) {
    match expr {
        Expr::Local(local) => visit(Read { local: *local, is_conditional }),
        Expr::Binary(BinaryOp::And | BinaryOp::Or, operands) => {
            for_each_read(&operands[0], is_conditional, visit);
            for_each_read(&operands[1], true, visit);
        }
        _ => expr.children().iter().for_each(|child| for_each_read(child, is_conditional, visit)),
    }
}

struct Builder {
    cfg: CfgBuilder<Node>,
    start: u32,
}

impl Builder {
    fn add<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        write: Option<LocalId>,
    ) -> NodeIndex {
        let mut reads = SmallVec::new();
        exprs.into_iter().for_each(|it| for_each_read(it, false, &mut |read| reads.push(read)));
        self.cfg.add(Node { reads, write, start: self.start })
    }

    fn move_to(&mut self, span: Span) {
        if span != Span::default() {
            self.start = span.start;
        }
    }

    fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            self.move_to(statement.span);
            match &statement.kind {
                StatementKind::Declare(local, Some(value))
                | StatementKind::Set(Expr::Local(local), value) => {
                    self.add([value], Some(*local));
                }
                StatementKind::If(arms) => {
                    let mut ends = Vec::new();
                    for arm in arms {
                        self.move_to(arm.span);
                        let test = self.add(&arm.condition, None);
                        self.statements(&arm.body);
                        ends.append(&mut self.cfg.frontier);
                        self.cfg.frontier.extend(arm.condition.as_ref().map(|_| test));
                    }
                    self.cfg.frontier.append(&mut ends);
                }
                StatementKind::Loop(body) => {
                    self.cfg.start_loop(Node::default());
                    self.statements(body);
                    self.cfg.end_loop();
                }
                StatementKind::Block(body) => self.statements(body),
                StatementKind::ExitWhen(condition) => {
                    let test = self.add([condition], None);
                    self.cfg.leave_loop_from(&[test]);
                }
                StatementKind::Return(value) => {
                    self.add(value, None);
                    self.cfg.frontier.clear();
                }
                _ => _ = self.add(statement.exprs(), None),
            }
        }
    }
}
