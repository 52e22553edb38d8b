//! Finds which slots may hold a handle at each point where they could be flushed.

use fixedbitset::FixedBitSet;
use petgraph::graph::NodeIndex;
use purview_cjass::ir::cfg::CfgBuilder;
use purview_cjass::ir::{Arm, BinaryOp, Expr, Statement, StatementKind, UnaryOp};
use purview_core::support::dataflow::{Direction, fixpoint};

use super::frame::{Frame, SlotId};

/// What a node of the control-flow graph does to the slots.
#[derive(Clone, Copy)]
enum Effect {
    None,
    SetHandle(SlotId),
    SetNull(SlotId),
    /// Copies the second slot to the first.
    Copy(SlotId, SlotId),
    /// `flush locals`
    Flush,
}

struct Builder<'a> {
    frame: &'a Frame<'a>,
    tracked: &'a FixedBitSet,
    cfg: CfgBuilder<Effect>,
    points: Vec<NodeIndex>,
}

/// Returns the `tracked` slots that may hold a handle at each `flush locals`, at each `return` and
/// at the function's end, in source order. `flush locals` sets the slots in `flushed` to null.
pub(super) fn non_null_slots(
    frame: &Frame,
    body: &[Statement],
    tracked: &FixedBitSet,
    flushed: &FixedBitSet,
) -> Vec<FixedBitSet> {
    let mut builder = Builder { frame, tracked, cfg: CfgBuilder::default(), points: Vec::new() };
    let entry = builder.cfg.add(Effect::None);
    for slot in &frame.slots {
        slot.initial_value.iter().for_each(|value| builder.assign(&Expr::Local(slot.id), value));
    }
    builder.statements(body);
    let end = builder.cfg.add(Effect::None);
    builder.points.push(end);

    let Builder { cfg, points, .. } = builder;
    let is_point: FixedBitSet = points.iter().map(|it| it.index()).collect();
    let empty = FixedBitSet::with_capacity(tracked.len());
    let transfer = |effect: &Effect, state: &mut FixedBitSet| match *effect {
        Effect::None => {}
        Effect::SetHandle(slot) => state.insert(slot),
        Effect::SetNull(slot) => state.remove(slot),
        Effect::Copy(to, from) => state.set(to, state.contains(from)),
        Effect::Flush => state.difference_with(flushed),
    };
    let (seeds, is_needed) =
        ([(entry, empty.clone())], |it: NodeIndex| is_point.contains(it.index()));
    let mut states = fixpoint(&cfg.graph, Direction::Forward, seeds, is_needed, transfer);
    points.iter().map(|it| states[it.index()].take().unwrap_or_else(|| empty.clone())).collect()
}

impl Builder<'_> {
    fn tracked(&self, expr: &Expr) -> Option<SlotId> {
        let Expr::Local(local) = expr.without_groups() else { return None };
        self.frame.slot(*local).filter(|slot| self.tracked.contains(*slot))
    }

    fn assign(&mut self, target: &Expr, value: &Expr) {
        let Some(slot) = self.tracked(target) else { return };
        self.cfg.add(match self.tracked(value) {
            Some(from) => Effect::Copy(slot, from),
            None if *value.without_groups() == Expr::Null => Effect::SetNull(slot),
            None => Effect::SetHandle(slot),
        });
    }

    fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            match &statement.kind {
                StatementKind::Set(target, value) => self.assign(target, value),
                StatementKind::AssumeNull(local) => self.assign(&Expr::Local(*local), &Expr::Null),
                StatementKind::If(arms) | StatementKind::StaticIf(arms) => self.if_statement(arms),
                StatementKind::Loop(body) => {
                    self.cfg.start_loop(Effect::None);
                    self.statements(body);
                    self.cfg.end_loop();
                }
                StatementKind::ExitWhen(condition) => {
                    let staying = self.fork(condition);
                    let leaving = std::mem::replace(&mut self.cfg.frontier, staying);
                    self.cfg.leave_loop_from(&leaving);
                }
                StatementKind::Flush => {
                    let point = self.cfg.add(Effect::Flush);
                    self.points.push(point);
                }
                StatementKind::Return(_) => {
                    let point = self.cfg.add(Effect::None);
                    self.points.push(point);
                    self.cfg.frontier.clear();
                }
                StatementKind::Declare(..)
                | StatementKind::Block(_)
                | StatementKind::Call(_)
                | StatementKind::Static(_)
                | StatementKind::Verbatim(_) => {}
            }
        }
    }

    fn if_statement(&mut self, arms: &[Arm]) {
        let mut ends = Vec::new();
        for arm in arms {
            let otherwise = arm.condition.as_ref().map(|it| self.fork(it)).unwrap_or_default();
            self.statements(&arm.body);
            ends.append(&mut std::mem::replace(&mut self.cfg.frontier, otherwise));
        }
        self.cfg.frontier.append(&mut ends);
    }

    /// Continues where `condition` is true, and returns the frontier for where it is false.
    fn fork(&mut self, condition: &Expr) -> Vec<NodeIndex> {
        let test = self.cfg.add(Effect::None);
        let mut side = |outcome: bool| {
            let is_possible = *condition.without_groups() != Expr::literal(!outcome);
            self.cfg.frontier = if is_possible { vec![test] } else { Vec::new() };
            null_if(condition, outcome, &mut |it| self.assign(it, &Expr::Null));
            std::mem::take(&mut self.cfg.frontier)
        };
        let (when_false, when_true) = (side(false), side(true));
        self.cfg.frontier = when_true;
        when_false
    }
}

/// Calls `visit` on what must be null for `condition` to evaluate to `outcome`.
pub(super) fn null_if<'a>(condition: &'a Expr, outcome: bool, visit: &mut impl FnMut(&'a Expr)) {
    match (condition.without_groups(), outcome) {
        (Expr::Unary(UnaryOp::Not, inner), _) => null_if(inner, !outcome, visit),
        (Expr::Binary(BinaryOp::And, operands), true)
        | (Expr::Binary(BinaryOp::Or, operands), false) => {
            operands.iter().for_each(|operand| null_if(operand, outcome, visit));
        }
        (Expr::Binary(BinaryOp::Equal, operands), true)
        | (Expr::Binary(BinaryOp::NotEqual, operands), false) => {
            if let [other, Expr::Null] | [Expr::Null, other] = &**operands {
                visit(other);
            }
        }
        _ => {}
    }
}
