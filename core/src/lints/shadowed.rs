//! Warns when a local has the name of a variable that is still in scope.

use super::{Linter, unused_variable};
use crate::policy::{Lint, Role};
use crate::program::DeclarationId;

pub(super) fn check(linter: &mut Linter) {
    let graph = linter.graph;
    let is_local = |it| graph.role(it).is_declared_in_function();
    for inner in graph.program.linted_declarations().filter(|it| is_local(*it)) {
        let placed = graph.declarations[inner];
        let Some(outer) = shadowed_declaration(linter, inner) else { continue };
        if placed.is_implicit || unused_variable::is_exempt(linter, inner) {
            continue;
        }
        let (name, noun, declaring_scope) =
            (linter.name(inner), graph.noun(outer), graph.declaring_scope(outer));
        let (lint, message) = match graph.role(outer) {
            _ if declaring_scope == placed.declaring_scope => {
                (Lint::RedeclaredVariable, format!("`{name}` is already {noun} of this scope"))
            }
            _ if is_local(outer) => (Lint::ShadowedVariable, format!("`{name}` hides {noun}")),
            Role::Global | Role::Member => (Lint::ShadowedGlobal, format!("`{name}` hides {noun}")),
            _ => continue,
        };
        if linter.is_on(lint) && linter.is_written(outer) && !graph.declarations[outer].is_implicit
        {
            let (at, outer_at) = (linter.program.declarations[inner].span, linter.locate(outer));
            linter.warn(lint, at, message).related(outer_at, "first declared here");
        }
    }
}

fn shadowed_declaration(linter: &Linter, inner: DeclarationId) -> Option<DeclarationId> {
    let graph = linter.graph;
    let (placed, original) = (graph.declarations[inner], graph.original(inner));
    if original != inner {
        // A loop header that reuses a visible variable declares nothing.
        return graph.policy.rules(placed.effective_role).reuses.is_empty().then_some(original);
    }
    let key = graph.declared_key(inner);
    let earlier = graph
        .visible_in(placed.declaring_scope, key, placed.point.position)
        .take(2)
        .find(|it| *it < inner);
    earlier.or_else(|| graph.lookup_outside_scope_of(inner))
}
