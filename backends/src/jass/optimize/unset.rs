//! Finds the locals that may be read before they are set, which ends the thread.

use fixedbitset::FixedBitSet;
use purview_cjass::ir::{Expr, Function, LocalKind, Statement, StatementKind};
use purview_core::support::ids::Id;

struct Finder {
    unset: FixedBitSet,
    /// For each enclosing loop, the locals that are set at all of its exits so far.
    exits: Vec<FixedBitSet>,
    all: FixedBitSet,
}

pub(super) fn find(function: &Function) -> FixedBitSet {
    let mut is_set = FixedBitSet::with_capacity(function.locals.len());
    let is_set_at_entry = |kind, is_array| kind == LocalKind::Parameter || is_array;
    for (id, local) in function.locals.iter() {
        is_set.set(id.index(), is_set_at_entry(local.kind, local.is_array));
    }
    for statement in &function.body {
        if let StatementKind::Declare(local, Some(_)) = statement.kind
            && function.locals[local].kind == LocalKind::Function
        {
            is_set.insert(local.index());
        }
    }
    if is_set.is_full() {
        return FixedBitSet::new();
    }
    let mut all = is_set.clone();
    all.insert_range(..);
    let mut finder =
        Finder { unset: FixedBitSet::with_capacity(all.len()), exits: Vec::new(), all };
    finder.statements(&function.body, &mut is_set);
    finder.unset
}

impl Finder {
    /// Where control cannot get to, every local counts as set.
    fn statements(&mut self, statements: &[Statement], is_set: &mut FixedBitSet) {
        for statement in statements {
            match &statement.kind {
                StatementKind::Declare(local, Some(value))
                | StatementKind::Set(Expr::Local(local), value) => {
                    self.read(value, is_set);
                    is_set.insert(local.index());
                    continue;
                }
                _ => statement.exprs().for_each(|it| self.read(it, is_set)),
            }
            match &statement.kind {
                StatementKind::If(arms) => {
                    let has_else = arms.last().is_some_and(|it| it.condition.is_none());
                    let mut after = if has_else { &self.all } else { &*is_set }.clone();
                    for arm in arms {
                        let mut in_arm = is_set.clone();
                        self.statements(&arm.body, &mut in_arm);
                        after.intersect_with(&in_arm);
                    }
                    *is_set = after;
                }
                StatementKind::Loop(body) => {
                    self.exits.push(self.all.clone());
                    self.statements(body, is_set);
                    *is_set = self.exits.pop().unwrap_or_default();
                }
                StatementKind::Block(body) => self.statements(body, is_set),
                StatementKind::ExitWhen(condition) => {
                    self.exits.last_mut().into_iter().for_each(|it| it.intersect_with(is_set));
                    if matches!(condition, Expr::Literal(it) if it == "true") {
                        is_set.insert_range(..);
                    }
                }
                StatementKind::Return(_) => is_set.insert_range(..),
                _ => {}
            }
        }
    }

    fn read(&mut self, expr: &Expr, is_set: &FixedBitSet) {
        expr.visit(&mut |it| {
            if let Expr::Local(local) = it
                && !is_set.contains(local.index())
            {
                self.unset.insert(local.index());
            }
        });
    }
}
