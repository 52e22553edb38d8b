//! Elaborates globals, statics and fields: their types, dimensions and output names.

use super::Elaborator;
use super::entity::Entity;
use super::model::{Shape, VariableInfo};
use super::sizes::MAX_SIZE;
use super::types::Type;
use crate::assemble::tree::{ClassId, Storage, StoredVariable};
use crate::shared::rule::{Cjass, Vjass};
use crate::syntax::ast::Ident;
use crate::syntax::line::ClassKind;

impl Elaborator<'_, '_> {
    pub(super) fn variables(&mut self) {
        let (tree, text) = (self.model.tree, self.model.text);
        let mut keys = 0;
        for stored in tree.variables.values() {
            let StoredVariable { variable, owner, kind } = stored;
            let (word, access) = (&text[variable.name], variable.modifiers.access);
            let name = match (kind, owner.class) {
                (Storage::Static, _) => self.model.names.next_static(),
                (_, Some(class)) => self.member_name(class, word, variable.name, access),
                (_, None) => self.global_name(variable.name, access, owner.namespace),
            };
            let is_key = &text[variable.type_name.span] == "key"
                && !matches!(self.model.entity(variable.type_name.use_id), Some(Entity::Class(_)));
            keys += u32::from(is_key);
            let (ty, shape) =
                (self.value_type(variable.type_name, owner.class), self.shape(stored));
            if *kind != Storage::Api {
                self.check_variable(stored, ty, is_key);
            }
            self.model.variables.push(VariableInfo {
                name,
                ty,
                shape,
                key: is_key.then_some(keys),
                redeclares: None,
            });
        }
    }

    /// The type of a variable, parameter or return value. Reports an error if `name` cannot be one.
    pub(super) fn value_type(&mut self, name: Ident, class: Option<ClassId>) -> Type {
        self.model.value_type(name, class).unwrap_or_else(|message| {
            self.error(Cjass::TypeMismatch, name.span, message);
            Type::Unknown
        })
    }

    fn shape(&mut self, stored: &StoredVariable) -> Shape {
        let (variable, is_field) = (&stored.variable, stored.kind == Storage::Field);
        let sizes: Vec<u32> =
            variable.sizes.iter().map(|size| self.size(size, stored.owner.class)).collect();
        let problem = match sizes[..] {
            [] if !variable.is_array => return Shape::Scalar,
            [] if !is_field => return Shape::Array(None),
            [size] => return Shape::Array(Some(size)),
            [width, height] if !is_field && width.saturating_mul(height) <= MAX_SIZE => {
                return Shape::Array2d(width, height);
            }
            [] => {
                "an array member needs a size, since each instance has its own elements".to_owned()
            }
            _ if is_field => "an array member has one dimension".to_owned(),
            _ => format!("an array has at most two dimensions and {MAX_SIZE} elements"),
        };
        self.error(Vjass::ArraySize, variable.name, problem);
        if sizes.len() > 1 { Shape::Array2d(1, 1) } else { Shape::Array(Some(1)) }
    }

    fn check_variable(&mut self, stored: &StoredVariable, ty: Type, is_key: bool) {
        let StoredVariable { variable, owner, kind } = stored;
        let (name, is_field) = (&self.model.bound.text[variable.name], *kind == Storage::Field);
        if !matches!(kind, Storage::Field | Storage::StaticMember) {
            self.check_name(variable.name);
        }
        let is_in_array_struct = owner
            .class
            .is_some_and(|it| matches!(self.model.class_kind(it), ClassKind::ArrayStruct));
        let (rule, problem) = match variable {
            _ if is_key && (is_field || variable.is_array || variable.value.is_some()) => (
                Cjass::Misplaced.to_string(),
                "is a key, so it must be a global or static that is not an array and has no initial value",
            ),
            _ if ty == Type::Code && (is_field || variable.is_array) => (
                Cjass::ArrayUse.to_string(),
                "would be an array of `code`, which JASS2 does not have",
            ),
            it if it.modifiers.is_constant && it.is_array => {
                (Cjass::ArrayUse.to_string(), "is an array, so it cannot be constant")
            }
            it if it.modifiers.is_constant && it.value.is_none() && !is_key => {
                (Cjass::Syntax.to_string(), "is a constant, so it needs a value")
            }
            it if it.modifiers.is_delegate
                && (it.is_array || !matches!(ty, Type::Class(_) | Type::Unknown)) =>
            {
                (
                    Cjass::TypeMismatch.to_string(),
                    "is a delegate, so it must have a struct type, and cannot be an array",
                )
            }
            it if is_field && is_in_array_struct && it.value.is_some() => (
                Vjass::ArrayStruct.to_string(),
                "cannot have a default: a struct that extends `array` is never allocated",
            ),
            it if is_field && is_in_array_struct && it.is_array => (
                Vjass::ArrayStruct.to_string(),
                "cannot be an array: a struct that extends `array` is never allocated",
            ),
            _ => return,
        };
        self.error(rule, variable.name, format!("`{name}` {problem}"));
    }
}

impl super::model::Model<'_> {
    /// The type that `name` refers to, or an error message if no value can have that type.
    pub(crate) fn value_type(
        &self,
        name: Ident,
        class: Option<ClassId>,
    ) -> Result<Type, &'static str> {
        match self.type_named(name, class) {
            Type::Nothing => Err("`nothing` is not a type that a value can have"),
            Type::Unknown if &self.text[name.span] == "thistype" => {
                Err("`thistype` only has a meaning inside a struct")
            }
            ty => Ok(ty),
        }
    }
}
