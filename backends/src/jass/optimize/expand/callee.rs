//! Chooses the functions whose bodies may be copied.

use ecow::EcoString;
use fixedbitset::FixedBitSet;
use purview_cjass::ir::{Expr, Function, Script, Statement, StatementKind, visit_statements};
use purview_core::support::ids::Id;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::jass::optimize::worth::{LARGE, SMALL};
use crate::jass::optimize::{can_flatten, paste, size, unset};
use crate::jass::text_names::TextNames;

#[derive(Default)]
pub(in crate::jass::optimize) struct Candidates {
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

impl Candidates {
    pub(super) fn new(script: &Script, drops_unused: bool) -> Self {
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

    pub(super) fn is_called_in(&self, statements: &[Statement]) -> bool {
        !self.by_name.is_empty()
            && statements.iter().any(|statement| {
                statement.exprs().any(|it| it.any(&mut |it| self.is_called_by(it)))
                    || statement.blocks().any(|it| self.is_called_in(it))
            })
    }

    /// Like [`Self::consider`], for a function of one statement that uses no parameter twice.
    pub(in crate::jass::optimize) fn consider_short(
        &mut self,
        index: usize,
        function: &Function,
    ) -> bool {
        paste::is_short(function)
            && !repeats_a_parameter(function)
            && self.consider(index, function)
    }

    /// Returns whether the function at `index` has become a candidate.
    pub(super) fn consider(&mut self, index: usize, function: &Function) -> bool {
        let is_called_once = self.called_once.contains(&function.name);
        let size = size::of_statements(&function.body);
        let is_fit = size <= if is_called_once { LARGE } else { SMALL } && can_be_copied(function);
        if is_fit {
            let calls = self.calls.get(&function.name).copied().unwrap_or(0);
            self.by_name
                .insert(function.name.clone(), Callee { index, size, calls, is_called_once });
        }
        is_fit
    }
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
    let mut seen = FixedBitSet::with_capacity(function.locals.len());
    let mut is_repeated = |it: &Expr| matches!(it, Expr::Local(local) if seen.put(local.index()));
    function.body.iter().flat_map(Statement::exprs).any(|it| it.any(&mut is_repeated))
}
