//! Reports a declaration that shadows another where the policy forbids that.

use rayon::prelude::*;

use super::reporter::Reporter;
use crate::graph::ScopeGraph;
use crate::policy::rule::Rule;
use crate::policy::{Redeclaration, Role};
use crate::program::{DeclarationId, Origin};
use crate::support::MIN_PARALLEL_BATCH;
use crate::support::ids::Id;

pub(super) fn check(reporter: &mut Reporter) {
    let graph = reporter.graph;
    let pairs: Vec<_> = (0..graph.declarations.len())
        .into_par_iter()
        .with_min_len(MIN_PARALLEL_BATCH)
        .map(DeclarationId::from_index)
        .filter_map(|inner| Some((illegally_hidden(graph, inner)?, inner)))
        .collect();
    for (outer, inner) in pairs {
        report(reporter, outer, inner);
    }
}

fn illegally_hidden(graph: &ScopeGraph, inner: DeclarationId) -> Option<DeclarationId> {
    let placed = graph.declarations[inner];
    let rules = graph.policy.rules(placed.effective_role);
    if rules.may_not_hide.is_empty() && rules.may_not_hide_earlier.is_empty() {
        return None;
    }
    // An alias only refers to a declaration, so shadowing the alias is allowed.
    let is_own_name = |it: &DeclarationId| graph.declared_key(*it) == graph.declared_key(inner);
    let outer = graph.lookup_outside_scope_of(inner).filter(is_own_name)?;
    let hidden = graph.declarations[outer];
    let is_listed =
        |roles: &[Role]| roles.contains(&hidden.role) || roles.contains(&hidden.effective_role);
    let is_forbidden =
        is_listed(&rules.may_not_hide) || (outer < inner && is_listed(&rules.may_not_hide_earlier));
    let is_overload = rules.same_scope == Redeclaration::Overloads
        && [placed.role, hidden.role] == [Role::Function; 2];
    let is_from_program = graph.program.declarations[outer].origin == Origin::Program;
    (is_forbidden && is_from_program && !is_overload && graph.original(inner) == inner)
        .then_some(outer)
}

fn report(reporter: &mut Reporter, outer: DeclarationId, inner: DeclarationId) {
    let graph = reporter.graph;
    let (outer_noun, inner_noun) = (graph.noun(outer), graph.noun(inner));
    let (outer_at, inner_at) = (reporter.locate(outer), reporter.locate(inner));
    let (outer_span, inner_span) = (reporter.declared(outer).1, reporter.declared(inner).1);
    let name = &reporter.text[inner_span];
    // Of two variables in one function, the error is reported at the later one.
    if outer > inner && graph.scope(graph.declarations[outer].declaring_scope).kind.is_local() {
        let message =
            format!("`{name}` is {outer_noun} of the whole function, and a block above shadows it");
        reporter
            .error(Rule::NoShadowing, outer_span, message)
            .label("also visible above this line")
            .related(inner_at, format!("{inner_noun} with the same name"))
    } else {
        let message = format!("`{name}` shadows {outer_noun} of the same name");
        reporter
            .error(Rule::NoShadowing, inner_span, message)
            .label("this name is already in use")
            .related(outer_at, "still in scope here")
    }
    .help("rename one of them");
}
