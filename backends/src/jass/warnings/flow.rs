//! The control-flow graph of a function's steps.

use std::ops::Range;

use petgraph::graph::{DiGraph, NodeIndex};
use purview_cjass::ir::cfg::CfgBuilder;
use purview_cjass::ir::{Arm, Expr, Function, Statement, StatementKind};

use super::step::{Action, Step};

#[derive(Clone, Copy)]
pub(super) enum Node<'a> {
    Nothing,
    Step(Step<'a>),
    /// Control gets here only if the condition had this value.
    Assume(&'a Expr, bool),
}

/// The first node is the entry, and the last stands for the `return` at the function's end.
pub(super) struct Flow<'a> {
    pub(super) graph: DiGraph<Node<'a>, ()>,
    /// The nodes of each arm of an `if`, inner arms first.
    arms: Vec<Range<usize>>,
    /// For each node, the index of the innermost arm around it.
    innermost: Vec<Option<usize>>,
}

struct Builder<'a> {
    cfg: CfgBuilder<Node<'a>>,
    arms: Vec<Range<usize>>,
}

impl<'a> Flow<'a> {
    pub(super) fn of(function: &'a Function) -> Self {
        let mut builder = Builder { cfg: CfgBuilder::default(), arms: Vec::new() };
        builder.cfg.add(Node::Nothing);
        builder.statements(&function.body);
        builder.cfg.add(Node::Step(Step {
            span: function.end,
            action: Action::Return,
            value: None,
        }));
        let mut innermost = vec![None; builder.cfg.graph.node_count()];
        for (index, arm) in builder.arms.iter().enumerate().rev() {
            innermost[arm.clone()].fill(Some(index));
        }
        Self { graph: builder.cfg.graph, arms: builder.arms, innermost }
    }

    pub(super) fn arm_around(&self, node: usize) -> Option<&Range<usize>> {
        Some(&self.arms[self.innermost[node]?])
    }

    pub(super) fn step(&self, node: usize) -> Option<Step<'a>> {
        if let Node::Step(step) = self.graph[NodeIndex::new(node)] { Some(step) } else { None }
    }
}

impl<'a> Builder<'a> {
    fn statements(&mut self, statements: &'a [Statement]) {
        for statement in statements {
            match &statement.kind {
                StatementKind::If(arms) => self.if_statement(arms),
                StatementKind::Block(body) => self.statements(body),
                StatementKind::Loop(body) => {
                    self.cfg.start_loop(Node::Nothing);
                    self.statements(body);
                    self.cfg.end_loop();
                }
                StatementKind::ExitWhen(condition) => {
                    let [staying, leaving] =
                        self.fork(Step::test(condition, statement.span), condition);
                    self.cfg.leave_loop_from(&leaving);
                    self.cfg.frontier = staying;
                }
                kind => {
                    Step::of(statement).into_iter().for_each(|it| _ = self.cfg.add(Node::Step(it)));
                    if let StatementKind::Return(_) = kind {
                        self.cfg.frontier.clear();
                    }
                }
            }
        }
    }

    fn if_statement(&mut self, arms: &'a [Arm]) {
        let mut ends = Vec::new();
        for arm in arms {
            let mut otherwise = Vec::new();
            if let Some(condition) = &arm.condition {
                [otherwise, self.cfg.frontier] =
                    self.fork(Step::test(condition, arm.span), condition);
            }
            let start = self.cfg.graph.node_count();
            self.statements(&arm.body);
            self.arms.push(start..self.cfg.graph.node_count());
            ends.append(&mut std::mem::replace(&mut self.cfg.frontier, otherwise));
        }
        self.cfg.frontier.append(&mut ends);
    }

    /// Returns the frontiers for where `condition` is false, and true.
    fn fork(&mut self, step: Step<'a>, condition: &'a Expr) -> [Vec<NodeIndex>; 2] {
        let test = self.cfg.add(Node::Step(step));
        [false, true].map(|outcome| {
            self.cfg.frontier = vec![test];
            let is_possible = *condition.without_groups() != Expr::literal(!outcome);
            Vec::from_iter(is_possible.then(|| self.cfg.add(Node::Assume(condition, outcome))))
        })
    }
}
