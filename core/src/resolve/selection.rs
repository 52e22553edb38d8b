//! Resolves names before a dot, which may skip a member in favor of a type or function that it
//! hides.

use super::{Resolution, Resolved};
use crate::graph::{Query, ScopeGraph};
use crate::policy::Role;
use crate::program::{DeclarationId, DeclarationKind, Selection, UseId};

impl Resolved {
    pub(super) fn resolve_selections(&mut self) {
        for &(id, selection) in &self.graph.program.selections {
            let nearest = self.declaration(id);
            if let Some(outer) =
                nearest.and_then(|it| preferred_outer(&self.graph, id, it, selection))
            {
                self.resolutions[id] = Resolution::Declared(self.graph.original(outer));
            }
        }
    }

    /// The member that `id` would refer to if it were not before a dot or in a conversion.
    pub(crate) fn skipped_member(&self, id: UseId) -> Option<DeclarationId> {
        let (graph, selections) = (&self.graph, &self.graph.program.selections);
        let selection = selections[selections.binary_search_by_key(&id, |it| it.0).ok()?].1;
        let nearest = graph.lookup(graph.query_for(id))?;
        preferred_outer(graph, id, nearest, selection).map(|_| nearest)
    }
}

/// The outer declaration that the use refers to instead of the `nearest` one, if there is one.
fn preferred_outer(
    graph: &ScopeGraph,
    id: UseId,
    nearest: DeclarationId,
    selection: Selection,
) -> Option<DeclarationId> {
    if !graph.policy.general.selections_skip_members || graph.role(nearest) != Role::Member {
        return None;
    }
    let outer = graph.lookup(Query { skips_members: true, ..graph.query_for(id) })?;
    let declared = |it: DeclarationId| &graph.program.declarations[it];
    let fits = match (declared(outer).kind, selection) {
        (DeclarationKind::Type, Selection::Conversion) => graph.members(outer).is_some(),
        (DeclarationKind::Type, Selection::Member { name, .. }) => graph
            .member_visible_at_use(id, outer, name)
            .is_some_and(|it| !declared(it).is_per_instance),
        (DeclarationKind::Function, Selection::Member { is_function_member, .. }) => {
            is_function_member
        }
        _ => false,
    };
    fits.then_some(outer)
}
