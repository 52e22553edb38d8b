//! The facts about a program's declarations that lowering needs.

use std::ops::Deref;

use ecow::EcoString;
use purview_core::graph::{AccessContext, MemberLookup};
use purview_core::program::{Origin, UseId};
use purview_core::resolve::Resolved;
use purview_core::source::span::Span;
use purview_core::support::ids::IdVec;

use super::BoundProgram;
use super::entity::{Builtin, Entity};
use super::generated::Generated;
use super::names::Names;
use super::types::{Handles, Type};
use crate::assemble::tree::{ClassId, FunctionKind};
use crate::syntax::ast::{FunctionId, VariableId};
use crate::syntax::line::ClassKind;

/// The cells of one array that every patch of the game can save and load.
pub(crate) const MAX_ARRAY_LENGTH: u32 = 8191;

pub(crate) struct Model<'a> {
    pub(crate) bound: BoundProgram<'a>,
    pub(crate) handles: Handles,
    pub(crate) names: Names,
    pub(crate) classes: IdVec<ClassId, ClassInfo>,
    pub(crate) variables: IdVec<VariableId, VariableInfo>,
    pub(crate) functions: IdVec<FunctionId, FunctionInfo>,
    pub(crate) generated: Generated,
}

pub(crate) struct ClassInfo {
    /// With the prefix of its namespace.
    pub(crate) name: EcoString,
    pub(crate) type_id: u32,
    pub(crate) parent: Option<ClassId>,
    /// The ancestor whose allocator it shares, or itself.
    pub(crate) root: ClassId,
    pub(crate) children: Vec<ClassId>,
    /// The highest index of its storage.
    pub(crate) max_index: u32,
    /// How many instances its array members leave room for.
    pub(crate) capacity: u32,
    /// The length of a dynamic array, or of the longest array member; else 0.
    pub(crate) stride: u32,
    /// What a dynamic array holds.
    pub(crate) element: Type,
    /// What a function interface takes and returns.
    pub(crate) prototype: Prototype,
    /// The first function interface of that signature, whose table of functions serves them all.
    pub(crate) table_owner: ClassId,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Prototype {
    pub(crate) parameters: Vec<Type>,
    pub(crate) returns: Type,
}

pub(crate) struct VariableInfo {
    pub(crate) name: EcoString,
    /// For an array, that of its cells.
    pub(crate) ty: Type,
    pub(crate) shape: Shape,
    /// The value of a `key`.
    pub(crate) key: Option<u32>,
    /// The field of an interface that it gives another default.
    pub(crate) redeclares: Option<VariableId>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Scalar,
    Array(Option<u32>),
    /// A width and a height.
    Array2d(u32, u32),
}

pub(crate) struct FunctionInfo {
    pub(crate) name: EcoString,
    /// The instance of a method is its first parameter.
    pub(crate) prototype: Prototype,
    /// The topmost stub or interface method that it is, or overrides.
    pub(crate) virtual_slot: Option<FunctionId>,
    /// Whether a descendant may override it.
    pub(crate) is_virtual: bool,
}

impl<'a> Deref for Model<'a> {
    type Target = BoundProgram<'a>;

    fn deref(&self) -> &Self::Target {
        &self.bound
    }
}

impl<'a> BoundProgram<'a> {
    /// The bindings under the policy that the caller chose.
    pub(crate) fn requested_bindings(&self) -> &'a Resolved {
        self.rebinding.map_or(self.resolved, |it| &it.resolved)
    }

    pub(crate) fn entity(&self, used: Option<UseId>) -> Option<Entity> {
        Some(self.entities[self.resolved.declaration(used?)?])
    }

    pub(crate) fn is_api_name(&self, name: &str) -> bool {
        let graph = &self.resolved.graph;
        graph
            .lookup_global(name)
            .is_some_and(|it| graph.program.declarations[it].origin != Origin::Program)
    }

    /// Finds a member of `class` for the code at `span`, which stands in `viewer`.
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

impl Model<'_> {
    /// `class`, its parent, and so on.
    pub(crate) fn ancestry(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |class| self.classes[*class].parent)
    }

    /// The names of the members that `class` declares or inherits.
    pub(crate) fn member_names(&self, class: ClassId) -> impl Iterator<Item = &str> {
        let tree = self.tree;
        let declared = self.ancestry(class).flat_map(|it| {
            let variables =
                tree.classes[it].variables.iter().map(|id| tree.variables[*id].variable.name);
            variables
                .chain(tree.classes[it].methods.iter().map(|id| tree.functions[*id].signature.name))
        });
        let built_in = Builtin::of(self.class_kind(class)).iter().map(|it| <&str>::from(*it));
        declared.map(|name| self.text[name].trim_end_matches(['=', ' '])).chain(built_in)
    }

    /// The names of the program's own functions that are not methods.
    pub(crate) fn function_names(&self) -> impl Iterator<Item = &str> {
        let functions = self.tree.functions.values().iter();
        functions
            .filter(|it| matches!(it.kind, FunctionKind::Plain) && !it.is_api)
            .map(|it| &self.text[it.signature.name])
    }

    /// `class` and everything that extends it, parents first.
    pub(crate) fn with_descendants(&self, class: ClassId) -> Vec<ClassId> {
        let (mut family, mut next) = (vec![class], 0);
        while let Some(&member) = family.get(next) {
            family.extend(&self.classes[member].children);
            next += 1;
        }
        family
    }

    /// Whether the instances of `class` carry the id of their type.
    pub(crate) fn has_type_tag(&self, class: ClassId) -> bool {
        let root = self.classes[class].root;
        !self.classes[root].children.is_empty()
            || matches!(self.class_kind(root), ClassKind::Interface)
    }

    /// The nearest method `name` with a body, from `class` upwards.
    pub(crate) fn nearest_method(&self, class: Option<ClassId>, name: &str) -> Option<FunctionId> {
        let has_body = |class: &ClassId| !matches!(self.class_kind(*class), ClassKind::Interface);
        self.ancestry(class?).filter(has_body).find_map(|class| self.own_method(class, name))
    }
}
