//! Warns about a player's number or an array's index that is known, and out of range.
//!
//! Constants are known, and so are the first and last values of a loop that only counts.

use purview_cjass::ir::{
    BinaryOp, Expr, LocalId, Statement, StatementKind, UnaryOp, visit_statements,
};
use purview_core::lints::Linter;
use purview_core::policy::Lint;
use purview_spec::natives::{Limits, natives};
use rustc_hash::FxHashMap;

use super::context::{Context, is_written, unhooked};
use super::step::Step;
use super::summaries::Summaries;

struct Checker<'c, 'a> {
    context: &'c Context<'a>,
    limits: Limits,
    has_doubted_patch: bool,
    constants: FxHashMap<&'a str, i32>,
    /// The counters of the enclosing loops, if each of their passes gets here.
    counters: Vec<(LocalId, [i32; 2])>,
}

pub(super) fn check(context: &Context, summaries: &mut Summaries, linter: &mut Linter) {
    let (has_doubted_patch, constants, counters) = Default::default();
    let mut checker =
        Checker { context, limits: context.limits(), has_doubted_patch, constants, counters };
    for global in
        context.script.globals.iter().filter(|it| it.is_constant && it.type_name == "integer")
    {
        let value = global.value.as_ref().and_then(|it| checker.value(it, None));
        checker.constants.extend(value.map(|it| (&*global.name, it)));
    }
    summaries.out_of_range.summarize(context.script, linter, |function, _, linter| {
        if function.origin.purpose.is_none() {
            checker.statements(&function.body, linter);
        }
    });
}

impl<'a> Checker<'_, 'a> {
    fn statements(&mut self, statements: &'a [Statement], linter: &mut Linter) {
        for (index, statement) in statements.iter().enumerate() {
            match &statement.kind {
                StatementKind::If(arms) => {
                    for (index, arm) in arms.iter().enumerate() {
                        let outer = if index == 0 { self.counters.clone() } else { Vec::new() };
                        let counters = std::mem::replace(&mut self.counters, outer);
                        arm.condition
                            .iter()
                            .for_each(|it| self.step(Step::test(it, arm.span), linter));
                        self.counters.clear();
                        self.statements(&arm.body, linter);
                        self.counters = counters;
                    }
                }
                StatementKind::Loop(body) => {
                    let outer = self.counters.clone();
                    match self.counter(&statements[..index], body) {
                        Some(counter) => self.counters.push(counter),
                        None => self.counters.clear(),
                    }
                    self.statements(body, linter);
                    self.counters = outer;
                }
                StatementKind::Block(body) => self.statements(body, linter),
                _ => Step::of(statement).into_iter().for_each(|it| self.step(it, linter)),
            }
        }
    }

    fn step(&mut self, step: Step<'a>, linter: &mut Linter) {
        if !is_written(step.span) {
            return;
        }
        // An earlier operand may test the counter.
        let mut is_lazy = |it: &Expr| matches!(it, Expr::Binary(BinaryOp::And | BinaryOp::Or, _));
        let counts = !self.counters.is_empty() && !step.operands().any(|it| it.any(&mut is_lazy));
        let ends: &[_] = if counts { &[None, Some(0), Some(1)] } else { &[None] };
        step.target().into_iter().for_each(|it| self.expr(step, it, ends, linter));
        step.evaluate(&mut |it| self.expr(step, it, ends, linter));
    }

    fn expr(
        &mut self,
        step: Step<'a>,
        expr: &'a Expr,
        ends: &[Option<usize>],
        linter: &mut Linter,
    ) {
        let (named, operand, first) = match expr {
            Expr::Index(pair) => (&pair[0], &pair[1], 0),
            Expr::Call(name, arguments) => match (unhooked(name), &**arguments) {
                ("Player", [number]) => (expr, number, 0),
                ("ConvertedPlayer", [number]) => (expr, number, 1),
                _ => return,
            },
            _ => return,
        };
        let range =
            |it: Limits| first..first + if expr.is_call() { it.players } else { it.array_length };
        let mut values = ends.iter().filter_map(|end| Some((self.value(operand, *end)?, end)));
        let Some((value, end)) = values.find(|it| !range(self.limits).contains(&it.0)) else {
            return;
        };
        // A map for a later patch would have one in every line of its players' settings.
        let suits_later_patch = range(natives().patch.since).contains(&value);
        if suits_later_patch && std::mem::replace(&mut self.has_doubted_patch, true) {
            return linter.hold_back(step.span);
        }
        let (verb, last) =
            (if end.is_some() { "reaches" } else { "is" }, range(self.limits).end - 1);
        let (what, whole, help) = match expr.is_call() {
            true => (
                "player's number",
                "the players are",
                "such a player is null, and crashes patches before 1.29; `bj_MAX_PLAYER_SLOTS` is the number of players",
            ),
            false => (
                "index",
                "an array has only the cells",
                "the game stores nothing there; use a hashtable",
            ),
        };
        let help = if suits_later_patch {
            "the API files are of a patch before 1.29; later ones allow this, and it is reported only once"
        } else {
            help
        };
        let message = format!("this {what} {verb} {value}, but {whole} {first} to {last}");
        linter.warn(Lint::OutOfRange, self.context.locate(step, named), message).help(help);
    }

    /// The value of `expr` when each counter is at its first or last value, if there is an `end`.
    fn value(&self, expr: &Expr, end: Option<usize>) -> Option<i32> {
        match expr.without_groups() {
            Expr::Global(name) => self.constants.get(&**name).copied(),
            Expr::Local(local) => Some(self.counters.iter().find(|it| it.0 == *local)?.1[end?]),
            Expr::Unary(UnaryOp::Minus, operand) => self.value(operand, end)?.checked_neg(),
            Expr::Binary(op, operands) => {
                let (right, left) =
                    (self.value(&operands[1], end)?, self.value(&operands[0], end)?);
                match op {
                    BinaryOp::Add => left.checked_add(right),
                    BinaryOp::Subtract => left.checked_sub(right),
                    BinaryOp::Multiply => left.checked_mul(right),
                    BinaryOp::Divide => left.checked_div(right),
                    _ => None,
                }
            }
            other => other.integer(),
        }
    }

    /// The counter of a loop that starts at a constant, adds one after each pass, and has one exit,
    /// at a constant. It comes with its values in the first and the last pass.
    fn counter(&self, before: &[Statement], body: &[Statement]) -> Option<(LocalId, [i32; 2])> {
        let statements = match body {
            [Statement { kind: StatementKind::Block(inner), .. }] => inner,
            _ => body,
        };
        let (exit, increment, tests_first) = match statements {
            [Statement { kind: StatementKind::ExitWhen(exit), .. }, .., last] => (exit, last, true),
            [.., increment, Statement { kind: StatementKind::ExitWhen(exit), .. }] => {
                (exit, increment, false)
            }
            _ => return None,
        };
        let StatementKind::Set(counter @ Expr::Local(local), sum) = &increment.kind else {
            return None;
        };
        let assigned = |statement: &'_ Statement| match &statement.kind {
            StatementKind::Declare(it, Some(value))
            | StatementKind::Set(Expr::Local(it), value)
                if it == local =>
            {
                Some(self.value(value, None))
            }
            _ => None,
        };
        let mut assignments = 0;
        visit_statements(body, &mut |it| assignments += usize::from(assigned(it).is_some()));
        let only_counts = *sum == counter.clone().op(BinaryOp::Add, Expr::literal(1))
            && assignments == 1
            && exits(body, true) == 1;
        let simple = before.iter().rev().take(8).take_while(|it| it.blocks().next().is_none());
        let first = simple.filter_map(assigned).next()??;
        let (is_negated, test) = match exit.without_groups() {
            Expr::Unary(UnaryOp::Not, test) => (true, test.without_groups()),
            test => (false, test),
        };
        let Expr::Binary(op, operands) = test else { return None };
        let bound =
            self.value(&operands[1], None).filter(|_| only_counts && operands[0] == *counter)?;
        let last = match (is_negated, op) {
            (false, BinaryOp::Greater) | (true, BinaryOp::LessOrEqual) => bound,
            (false, BinaryOp::GreaterOrEqual | BinaryOp::Equal)
            | (true, BinaryOp::Less | BinaryOp::NotEqual) => bound.checked_sub(1)?,
            _ => return None,
        };
        (first <= last || !tests_first).then_some((*local, [first, last.max(first)]))
    }
}

/// How many statements can leave the loop of which `statements` are part.
fn exits(statements: &[Statement], is_own_loop: bool) -> usize {
    let of_statement = |statement: &Statement| match &statement.kind {
        StatementKind::Return(_) => 1,
        StatementKind::ExitWhen(_) => usize::from(is_own_loop),
        StatementKind::Loop(body) => exits(body, false),
        _ => statement.blocks().map(|it| exits(it, is_own_loop)).sum(),
    };
    statements.iter().map(of_statement).sum()
}
