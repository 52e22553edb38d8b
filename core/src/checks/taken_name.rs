//! A name that an earlier declaration has taken, whether or not that one is visible.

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
        let unique_in = graph.policy.rules(placed.ruled_as).unique_in;
        let is_new = || graph.original(id) == id && !placed.is_implicit && !reported.contains(&id);
        if unique_in == Uniqueness::Scope || !is_new() {
            continue;
        }
        let (key, regions) = (graph.declared_key(id), regions(graph, placed.home, unique_in));
        match regions.iter().position(|region| taken.contains_key(&(*region, key))) {
            Some(index) => {
                let rule = if index == 0 { Rule::Redeclaration } else { Rule::NoShadowing };
                redeclaration::report(reporter, taken[&(regions[index], key)], id, rule);
            }
            None => taken.extend(regions.first().map(|region| ((*region, key), id))),
        }
    }
}

/// The scopes in which the name must be free. The first is the one in which it is then taken.
fn regions(graph: &ScopeGraph, home: ScopeId, unique_in: Uniqueness) -> Vec<ScopeId> {
    let function = graph.function_of(home);
    match unique_in {
        Uniqueness::Scope => vec![home],
        Uniqueness::Function => Vec::from_iter(function),
        Uniqueness::OutermostFunction => Vec::from_iter(
            graph.enclosing(home).filter(|it| graph.scope(*it).kind.is_callable()).last(),
        ),
        Uniqueness::Block => {
            use ConstructKind::{Alternative, GuardedSentence, LoneAlternative};
            let is_block = |it: &ScopeId| {
                !matches!(graph.scope(*it).kind, Alternative | LoneAlternative | GuardedSentence)
            };
            let inner = graph.enclosing(home).take_while(|it| Some(*it) != function);
            inner.filter(is_block).chain(function).collect()
        }
    }
}
