//! The types of expressions, and the conversions between them.

use ecow::EcoString;
use indexmap::IndexMap;
use purview_core::id_type;
use purview_core::program::Access;
use purview_core::support::ids::Id;
use rustc_hash::FxBuildHasher;

use super::BoundProgram;
use super::entity::Entity;
use super::model::{Model, Prototype};
use crate::assemble::tree::ClassId;
use crate::syntax::ast::Ident;

id_type!(pub(crate) HandleId);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    /// The type of an external name or of an erroneous expression. It is compatible with every
    /// type.
    #[default]
    Unknown,
    Nothing,
    Null,
    Integer,
    Real,
    Boolean,
    String,
    Code,
    /// A cell of `//! loaddata`, which converts to the expected type.
    TableCell,
    Handle(HandleId),
    /// A struct or another class type. In JASS2 it is an integer.
    Class(ClassId),
}

/// Each handle type with its parent. The first is `handle`. Any other without a parent is external.
pub(crate) struct HandleTypes(IndexMap<EcoString, Option<HandleId>, FxBuildHasher>);

impl HandleTypes {
    pub(super) fn new(bound: BoundProgram) -> Self {
        let mut handles = Self(IndexMap::from_iter([("handle".into(), None)]));
        for declared in &bound.tree.handle_types {
            let parent = handles.add(&bound.text[declared.parent.span]);
            let child = handles.add(&bound.text[declared.name]);
            // A parent always comes first, so there is no cycle.
            handles.0[child.index()] = Some(parent).filter(|parent| *parent < child);
        }
        for name_use in bound.resolved.external_uses().filter(|it| it.access == Access::Type) {
            // If part of the program is missing, the name may be a struct there.
            if bound.keeps_vjass || !bound.is_partial {
                handles.add(&bound.text[name_use.span]);
            }
        }
        handles
    }

    pub(super) fn has_same_ids(&self, other: &Self) -> bool {
        self.0.keys().eq(other.0.keys())
    }

    pub(crate) fn add(&mut self, name: &str) -> HandleId {
        let entry = self.0.entry(name.into());
        let id = HandleId::from_index(entry.index());
        entry.or_default();
        id
    }

    pub(crate) fn named(&self, name: &str) -> Type {
        self.0
            .get_index_of(name)
            .map_or(Type::Unknown, |index| Type::Handle(HandleId::from_index(index)))
    }

    /// Whether `name` is a type that the API or the program declares.
    pub(crate) fn is_declared(&self, name: &str) -> bool {
        name == "handle" || self.0.get(name).is_some_and(Option::is_some)
    }

    fn is_convertible(&self, from: HandleId, to: HandleId) -> bool {
        let ancestry = |id| std::iter::successors(Some(id), |id: &HandleId| self.0[id.index()]);
        let is_external = |id| ancestry(id).all(|it| it.index() != 0);
        ancestry(from).any(|it| it == to) || is_external(from) || is_external(to)
    }
}

impl Type {
    /// The type that represents this one in JASS2.
    pub(crate) fn erased(self) -> Self {
        if matches!(self, Self::Class(_)) { Self::Integer } else { self }
    }

    pub(crate) fn is_number(self) -> bool {
        matches!(self.erased(), Self::Integer | Self::Real)
    }
}

impl Prototype {
    pub(crate) fn erased(&self) -> Self {
        Self {
            parameters: self.parameters.iter().map(|it| it.erased()).collect(),
            returns: self.returns.erased(),
        }
    }
}

impl Model<'_> {
    /// The type that `name` stands for inside `class`.
    pub(crate) fn type_named(&self, name: Ident, class: Option<ClassId>) -> Type {
        match (&self.text[name.span], self.entity(name.use_id)) {
            (_, Some(Entity::Class(class))) => Type::Class(class),
            ("thistype", _) if let Some(class) = class => Type::Class(class),
            (name, _) => self.jass_type_named(name),
        }
    }

    /// The built-in or handle type called `name`.
    pub(crate) fn jass_type_named(&self, name: &str) -> Type {
        match name {
            "integer" | "key" => Type::Integer,
            "real" => Type::Real,
            "boolean" => Type::Boolean,
            "string" => Type::String,
            "code" => Type::Code,
            "nothing" => Type::Nothing,
            _ => self.handles.named(name),
        }
    }

    /// The name of the type in the output.
    pub(crate) fn jass_type(&self, ty: Type) -> EcoString {
        match ty {
            Type::Handle(id) => {
                return self
                    .handles
                    .0
                    .get_index(id.index())
                    .map(|it| it.0.clone())
                    .unwrap_or_default();
            }
            Type::Unknown | Type::Integer | Type::Class(_) => "integer",
            Type::Nothing => "nothing",
            Type::Null => "handle",
            Type::Real => "real",
            Type::Boolean => "boolean",
            Type::String | Type::TableCell => "string",
            Type::Code => "code",
        }
        .into()
    }

    pub(crate) fn jass_result(&self, ty: Type) -> Option<EcoString> {
        (ty != Type::Nothing).then(|| self.jass_type(ty))
    }

    /// The name of the type in a message.
    pub(crate) fn describe(&self, ty: Type) -> EcoString {
        match ty {
            Type::Class(class) => self.text[self.tree.classes[class].header.name].into(),
            Type::Null => "null".into(),
            _ => self.jass_type(ty),
        }
    }

    pub(crate) fn is_convertible(&self, from: Type, to: Type) -> bool {
        match (from.erased(), to.erased()) {
            (Type::Nothing, _) => false,
            (Type::Unknown, _) | (_, Type::Unknown) | (Type::Integer, Type::Real) => true,
            (Type::Null, to) => to != Type::Boolean,
            (Type::Handle(from), Type::Handle(to)) => self.handles.is_convertible(from, to),
            (from, to) => from == to,
        }
    }
}
