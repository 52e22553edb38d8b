//! Chooses the functions whose bodies may be copied.

use ecow::EcoString;
use purview_cjass::ir::{
    BinaryOp, Expr, Function, Script, Statement, StatementKind, visit_statements,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::jass::optimize::worth::{LARGE, SMALL};
use crate::jass::optimize::{can_flatten, paste, size, unset};
use crate::jass::text_names::TextNames;

#[derive(Clone, Copy)]
pub(in crate::jass::optimize) enum Callees<'a> {
    /// Those of one statement that use no parameter twice, and only in the marked callers.
    Short { callers: &'a [bool] },
    /// Small ones, and those with one call if they are then dropped. All must be flat.
    Any { drops_unused: bool },
}

#[derive(Default)]
pub(super) struct Candidates {
    by_name: FxHashMap<EcoString, Callee>,
    calls: FxHashMap<EcoString, usize>,
    /// The functions that have one call and no other use, and are dropped once it is inlined.
    called_once: FxHashSet<EcoString>,
}

#[derive(Clone, Copy)]
pub(super) struct Callee {
    pub(super) index: usize,
    pub(super) size: usize,
    pub(super) calls: usize,
    pub(super) is_called_once: bool,
}

impl Callees<'_> {
    /// How many functions there are, up to the last that may get a copy.
    pub(super) fn caller_count(self, script: &Script) -> usize {
        (0..script.functions.len()).rfind(|it| self.may_enter(*it)).map_or(0, |last| last + 1)
    }

    pub(super) fn may_enter(self, caller: usize) -> bool {
        match self {
            Self::Short { callers } => callers[caller],
            Self::Any { .. } => true,
        }
    }
}

impl Candidates {
    pub(super) fn new(script: &Script, callees: Callees) -> Self {
        let Callees::Any { drops_unused } = callees else { return Self::default() };
        let (mut calls, mut named) = (FxHashMap::default(), FxHashSet::default());
        let mut count = |expr: &Expr| match expr {
            Expr::Call(name, _) => *calls.entry(name.clone()).or_default() += 1,
            Expr::Code(name) => _ = named.insert(name.clone()),
            _ => {}
        };
        script.globals.iter().flat_map(|it| &it.value).for_each(|it| it.visit(&mut count));
        for function in &script.functions {
            visit_statements(&function.body, &mut |it| {
                it.exprs().for_each(|it| it.visit(&mut count))
            });
        }
        let text_names = TextNames::of(script);
        let called_once = (script.functions.iter())
            .filter(|it| drops_unused && calls.get(&it.name) == Some(&1))
            .filter(|it| !named.contains(&it.name) && !text_names.has_function(it));
        Self {
            called_once: called_once.map(|it| it.name.clone()).collect(),
            calls,
            ..Self::default()
        }
    }

    pub(super) fn get(&self, name: &str) -> Option<Callee> {
        self.by_name.get(name).copied()
    }

    pub(super) fn is_called_by(&self, expr: &Expr) -> bool {
        matches!(expr, Expr::Call(name, _) if self.by_name.contains_key(name))
    }

    pub(super) fn consider(&mut self, index: usize, function: &Function, callees: Callees) {
        let is_called_once = self.called_once.contains(&function.name);
        let limit = match callees {
            Callees::Short { .. }
                if !paste::is_short(function) || repeats_a_parameter(function) =>
            {
                return;
            }
            _ if is_called_once => LARGE,
            _ => SMALL,
        };
        let size = size::of_statements(&function.body);
        if size <= limit && can_be_copied(function) {
            let calls = self.calls.get(&function.name).copied().unwrap_or(0);
            self.by_name
                .insert(function.name.clone(), Callee { index, size, calls, is_called_once });
        }
    }
}

/// Whether all of the code runs whenever it starts.
pub(super) fn is_unconditional(body: &[Statement]) -> bool {
    let is_lazy = |it: &Expr| matches!(it, Expr::Binary(BinaryOp::And | BinaryOp::Or, _));
    body.iter()
        .all(|it| it.blocks().next().is_none() && !it.exprs().any(|it| it.any(&mut &is_lazy)))
}

/// Arrays and unset locals are fresh on each call, and a flush is of all locals of its function.
fn can_be_copied(function: &Function) -> bool {
    let mut is_bound = function.locals.values().iter().any(|it| it.is_array);
    let is_recursive = |it: &Expr| matches!(it, Expr::Call(name, _) if *name == function.name);
    visit_statements(&function.body, &mut |statement| {
        is_bound |= matches!(statement.kind, StatementKind::Flush | StatementKind::AssumeNull(_))
            || statement.exprs().any(|it| it.any(&mut &is_recursive));
    });
    !is_bound && can_flatten(function) && unset::find(function).is_clear()
}

fn repeats_a_parameter(function: &Function) -> bool {
    let mut seen = FxHashSet::default();
    let mut is_repeated = |it: &Expr| matches!(it, Expr::Local(local) if !seen.insert(*local));
    function.body.iter().flat_map(Statement::exprs).any(|it| it.any(&mut is_repeated))
}
