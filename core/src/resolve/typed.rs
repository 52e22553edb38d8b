//! Names whose meaning depends on types: the members of values, and overloads.
//!
//! A front end that knows the types says which declarations suit a use. The graph says which of
//! those the use can see, and the answer is kept with all the others.

use super::failure::obstacle;
use super::{Failure, Resolution, Resolved};
use crate::program::{ConstructId, DeclarationId, Qualifier, UseId};

impl Resolved {
    /// Makes `id` a use of the member of that name in `class`.
    pub fn bind_member(&mut self, id: UseId, class: ConstructId) {
        self.graph.program.qualify(id, Qualifier::Inside(class));
        self.resolutions[id] = self.resolve_member(self.graph.scope_of(class), id);
    }

    /// Makes `id` mean the first of `suited` that it can see. Without one, the use fails.
    pub fn choose_overload(&mut self, id: UseId, suited: &[DeclarationId]) {
        let graph = &mut self.graph;
        let place = graph.point_of_use(id);
        let visible = suited.iter().find(|it| graph.is_visible(**it, place));
        let Some(&meant) = visible.or(suited.first()) else {
            self.resolutions[id] = Resolution::Failed(Failure::NoOverload);
            return;
        };
        // The type of its object completes the name of a method, which is then an ordinary name.
        let name = graph.program.declarations[meant].name;
        graph.program.rename_use(id, name);
        self.resolutions[id] = match visible {
            Some(_) => Resolution::Declared(graph.original(meant)),
            None => Resolution::Failed(Failure::OutOfReach(obstacle(graph, id, meant), meant)),
        };
        let is_rival = |it: &&DeclarationId| graph.program.declarations[**it].name != name;
        let rivals: Vec<_> = suited.iter().filter(is_rival).copied().collect();
        if !rivals.is_empty() {
            self.rivals.insert(id, rivals);
        }
    }

    /// For a use that means something of the host, or nothing, or that the types do not decide.
    pub fn set_resolution(&mut self, id: UseId, resolution: Resolution) {
        self.resolutions[id] = resolution;
    }
}
