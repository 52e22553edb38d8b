//! The model: what lowering needs to know about the program's declarations.

use std::ops::Deref;

use ecow::EcoString;
use purview_core::support::ids::IdVec;

use super::BoundProgram;
use super::entity::Builtin;
use super::generated::Generated;
use super::names::Names;
use super::types::{HandleTypes, Type};
use crate::assemble::tree::{ClassId, FunctionKind};
use crate::syntax::ast::{FunctionId, VariableId};
use crate::syntax::line::ClassKind;

/// The maximum length of an array that every patch of the game can save and load.
pub(crate) const MAX_ARRAY_LENGTH: u32 = 8191;

pub(crate) struct Model<'a> {
    pub(crate) bound: BoundProgram<'a>,
    pub(crate) handles: HandleTypes,
    pub(crate) names: Names<'a>,
    pub(crate) classes: IdVec<ClassId, ClassInfo>,
    pub(crate) variables: IdVec<VariableId, VariableInfo>,
    pub(crate) functions: IdVec<FunctionId, FunctionInfo>,
    pub(crate) generated: Generated,
}

pub(crate) struct ClassInfo {
    /// The name, including the prefix of its namespace.
    pub(crate) name: EcoString,
    pub(crate) type_id: u32,
    pub(crate) parent: Option<ClassId>,
    /// The topmost ancestor, whose allocator the class shares. A class without a parent is its own
    /// root.
    pub(crate) root: ClassId,
    pub(crate) children: Vec<ClassId>,
    /// The highest index in the arrays that store its instances.
    pub(crate) max_index: u32,
    /// The maximum number of instances, given the space that array members take.
    pub(crate) capacity: u32,
    /// The length of a dynamic array or of the longest array member, or 0 if there is neither.
    pub(crate) stride: u32,
    /// The element type of a dynamic array.
    pub(crate) element: Type,
    /// The signature of a function interface.
    pub(crate) prototype: Prototype,
    /// The first function interface with this signature. All of them share its table of functions.
    pub(crate) table_owner: ClassId,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Prototype {
    pub(crate) parameters: Vec<Type>,
    pub(crate) returns: Type,
}

pub(crate) struct VariableInfo {
    pub(crate) name: EcoString,
    /// For an array, this is the element type.
    pub(crate) ty: Type,
    pub(crate) shape: Shape,
    /// The value of a `key`.
    pub(crate) key: Option<u32>,
    /// The interface field that this field redeclares, to give it a different default.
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
    /// For an instance method, the first parameter is `this`.
    pub(crate) prototype: Prototype,
    /// The topmost stub or interface method that this function overrides, or the function itself if
    /// it is that method.
    pub(crate) virtual_slot: Option<FunctionId>,
    /// Whether a subclass may override the method.
    pub(crate) is_virtual: bool,
}

impl<'a> Deref for Model<'a> {
    type Target = BoundProgram<'a>;

    fn deref(&self) -> &Self::Target {
        &self.bound
    }
}

impl Model<'_> {
    /// `class` and its ancestors, nearest first.
    pub(crate) fn ancestry(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |class| self.classes[*class].parent)
    }

    /// Whether an ancestor of `class` is unknown, which has been reported or is in missing code.
    pub(crate) fn lacks_ancestor(&self, class: ClassId) -> bool {
        matches!(self.class_kind(self.classes[class].root), ClassKind::Struct { parent: Some(_) })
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

    /// `class` and all its descendants, parents first.
    pub(crate) fn with_descendants(&self, class: ClassId) -> Vec<ClassId> {
        let (mut family, mut next) = (vec![class], 0);
        while let Some(&member) = family.get(next) {
            family.extend(&self.classes[member].children);
            next += 1;
        }
        family
    }

    /// Whether the instances of `class` store their type id at run time.
    pub(crate) fn has_type_tag(&self, class: ClassId) -> bool {
        let root = self.classes[class].root;
        !self.classes[root].children.is_empty()
            || matches!(self.class_kind(root), ClassKind::Interface)
    }

    /// The nearest method `name` that has a body, in `class` or its ancestors.
    pub(crate) fn nearest_method(&self, class: Option<ClassId>, name: &str) -> Option<FunctionId> {
        let has_body = |class: &ClassId| !matches!(self.class_kind(*class), ClassKind::Interface);
        self.ancestry(class?).filter(has_body).find_map(|class| self.own_method(class, name))
    }
}
