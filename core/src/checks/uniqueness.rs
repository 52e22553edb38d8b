//! Reports a name that must be unique in a block or function, but is declared there twice. The
//! earlier declaration need not be visible.

use rustc_hash::{FxHashMap, FxHashSet};

use super::redeclaration;
use super::reporter::Reporter;
use crate::graph::{ScopeGraph, ScopeId};
use crate::policy::Uniqueness;
use crate::policy::rule::Rule;
use crate::program::ConstructKind;

pub(super) fn check(reporter: &mut Reporter) {
    let graph = reporter.graph;
    let reported: FxHashSet<_> = graph.redeclarations.iter().map(|(_, second)| *second).collect();
    let mut taken = FxHashMap::default();
    for (id, placed) in graph.declarations.iter() {
        let unique_in = graph.policy.rules(placed.effective_role).unique_in;
        let is_new = || graph.original(id) == id && !placed.is_implicit && !reported.contains(&id);
        if unique_in == Uniqueness::Scope || !is_new() {
            continue;
        }
        let (key, regions) =
            (graph.declared_key(id), regions(graph, placed.declaring_scope, unique_in));
        match regions.iter().position(|region| taken.contains_key(&(*region, key))) {
            Some(index) => {
                let rule = if index == 0 { Rule::Redeclaration } else { Rule::NoShadowing };
                redeclaration::report(reporter, taken[&(regions[index], key)], id, rule);
            }
            None => taken.extend(regions.first().map(|region| ((*region, key), id))),
        }
    }
}

/// The scopes in which the name must not be declared yet. The new declaration is recorded in the
/// first of them.
fn regions(graph: &ScopeGraph, declaring_scope: ScopeId, unique_in: Uniqueness) -> Vec<ScopeId> {
    let function = graph.function_of(declaring_scope);
    match unique_in {
        Uniqueness::Scope => vec![declaring_scope],
        Uniqueness::Function => Vec::from_iter(function),
        Uniqueness::OutermostFunction => Vec::from_iter(
            graph
                .enclosing(declaring_scope)
                .filter(|it| graph.scope(*it).kind.is_callable())
                .last(),
        ),
        Uniqueness::Block => {
            use ConstructKind::{Alternative, GuardedSentence, LoneAlternative};
            let is_block = |it: &ScopeId| {
                !matches!(graph.scope(*it).kind, Alternative | LoneAlternative | GuardedSentence)
            };
            let inner = graph.enclosing(declaring_scope).take_while(|it| Some(*it) != function);
            inner.filter(is_block).chain(function).collect()
        }
    }
}
