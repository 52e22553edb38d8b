//! Resolves the names that depend on types: members of values, and overloads.
//!
//! A front end that knows the types says which declarations match a use. The graph decides which of
//! those are visible, and the result is stored with all the other resolutions.

use super::failure::obstacle;
use super::{Failure, Resolution, Resolved};
use crate::program::{ConstructId, DeclarationId, Qualifier, UseId};

impl Resolved {
    /// Resolves `id` as a member of `class`.
    pub fn bind_member(&mut self, id: UseId, class: ConstructId) {
        self.graph.program.qualify(id, Qualifier::Inside(class));
        self.resolutions[id] = self.resolve_member(self.graph.scope_of(class), id);
    }

    /// Resolves `id` to the first of `candidates` that is visible. If none is, the use fails.
    pub fn choose_overload(&mut self, id: UseId, candidates: &[DeclarationId]) {
        let graph = &mut self.graph;
        let point = graph.point_of_use(id);
        let visible = candidates.iter().find(|it| graph.is_visible(**it, point));
        let Some(&chosen) = visible.or(candidates.first()) else {
            self.resolutions[id] = Resolution::Failed(Failure::NoOverload);
            return;
        };
        // A method's declared name includes its type. The use takes that name, and is then an
        // ordinary use.
        let name = graph.program.declarations[chosen].name;
        graph.program.rename_use(id, name);
        self.resolutions[id] = match visible {
            Some(_) => Resolution::Declared(graph.original(chosen)),
            None => Resolution::Failed(Failure::OutOfReach(obstacle(graph, id, chosen), chosen)),
        };
        let has_other_name = |it: &&DeclarationId| graph.program.declarations[**it].name != name;
        let others: Vec<_> = candidates.iter().filter(has_other_name).copied().collect();
        if !others.is_empty() {
            self.other_candidates.insert(id, others);
        }
    }

    /// Sets the resolution of a use that is external, fails, or cannot be decided from the types.
    pub fn set_resolution(&mut self, id: UseId, resolution: Resolution) {
        self.resolutions[id] = resolution;
    }
}
