//! The program with its names bound, and queries that need only those bindings.

use purview_core::graph::{AccessContext, MemberLookup};
use purview_core::policy::Unassigned;
use purview_core::program::{DeclarationId, Origin, UseId};
use purview_core::resolve::Resolved;
use purview_core::source::span::{MappedText, Span};
use purview_core::support::ids::IdVec;

use super::entity::Entity;
use crate::assemble::tree::{ClassId, Tree};
use crate::shared::config::Config;
use crate::syntax::ast::FunctionId;
use crate::syntax::line::ClassKind;

/// The bound program, which elaboration and lowering only read.
#[derive(Clone, Copy)]
pub(crate) struct BoundProgram<'a> {
    pub(crate) config: &'a Config<'a>,
    pub(crate) text: &'a MappedText,
    pub(crate) tree: &'a Tree,
    /// The bindings under cJass's own policy.
    pub(crate) resolved: &'a Resolved,
    /// Present if the caller requested another policy.
    pub(crate) rebinding: Option<&'a Rebinding>,
    pub(crate) entities: &'a IdVec<DeclarationId, Entity>,
    /// Part of the program is missing, so a name that is not found may be declared there.
    pub(crate) is_partial: bool,
    /// Set for vJass output: only functions were assembled, and the types that they use keep their
    /// names.
    pub(crate) keeps_vjass: bool,
}

/// The bindings of the same program under a policy other than cJass's own.
pub(crate) struct Rebinding {
    pub(crate) resolved: Resolved,
    /// The uses whose binding differs from the one under cJass's own policy, in order.
    pub(crate) changed: Vec<UseId>,
}

impl<'a> BoundProgram<'a> {
    /// The bindings under the policy that the caller chose.
    pub(crate) fn requested_bindings(&self) -> &'a Resolved {
        self.rebinding.map_or(self.resolved, |it| &it.resolved)
    }

    pub(crate) fn entity(&self, use_id: Option<UseId>) -> Option<Entity> {
        Some(self.entities[self.resolved.declaration(use_id?)?])
    }

    pub(crate) fn is_api_name(&self, name: &str) -> bool {
        let graph = &self.resolved.graph;
        graph
            .lookup_global(name)
            .is_some_and(|it| graph.program.declarations[it].origin != Origin::Program)
    }

    /// Asks the resolver for the member `name` of `class`, as seen by the code at `span` in
    /// `viewer`.
    pub(crate) fn member(
        &self,
        class: ClassId,
        name: &str,
        viewer: Option<ClassId>,
        span: Span,
    ) -> MemberLookup {
        let Some(construct) = self.tree.classes[class].construct else {
            return MemberLookup::Absent;
        };
        let viewer = AccessContext {
            class: viewer.and_then(|it| self.tree.classes[it].construct),
            template: self
                .tree
                .module_instance_at(span)
                .and_then(|it| self.tree.module_instances[it].construct),
        };
        self.resolved.graph.lookup_member(construct, name, viewer)
    }

    pub(crate) fn class_kind(&self, class: ClassId) -> &ClassKind {
        &self.tree.classes[class].header.kind
    }

    /// The method `name` that `class` itself declares.
    pub(crate) fn own_method(&self, class: ClassId, name: &str) -> Option<FunctionId> {
        let MemberLookup::Found(member) = self.member(class, name, Some(class), Span::default())
        else {
            return None;
        };
        match self.entities[member.declaration] {
            Entity::Function(id) if self.tree.functions[id].owner.class == Some(class) => Some(id),
            _ => None,
        }
    }
}

impl Rebinding {
    /// Whether reading a variable before any assignment still ends the thread under this policy.
    pub(crate) fn keeps_unset_reads(&self) -> bool {
        self.changed.is_empty() && self.resolved.graph.policy.general.unassigned == Unassigned::Junk
    }
}
