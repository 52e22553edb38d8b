//! Maps the core's declarations to cJass entities, and lists the names that need no declaration.

use std::borrow::Cow;

use purview_core::program::Access;
use purview_core::source::span::MappedText;

use crate::assemble::tree::ClassId;
use crate::syntax::ast::{FunctionId, Signature, VariableId};
use crate::syntax::line::ClassKind;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Entity {
    /// An index into the locals of its function.
    Local(u32),
    Variable(VariableId),
    Function(FunctionId),
    Class(ClassId),
    Builtin(ClassId, Builtin),
    HandleType,
    Module,
}

/// A member that a type has without declaring it.
#[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr)]
#[strum(serialize_all = "camelCase")]
pub(crate) enum Builtin {
    Allocate,
    Deallocate,
    Create,
    Destroy,
    Typeid,
    GetType,
    Size,
}

impl Builtin {
    pub(crate) fn of(kind: &ClassKind) -> &'static [Self] {
        use Builtin::{Allocate, Create, Deallocate, Destroy, GetType, Size, Typeid};
        match kind {
            ClassKind::Struct { .. } => &[Allocate, Deallocate, Create, Destroy, Typeid, GetType],
            ClassKind::Interface => &[Create, Destroy, Typeid, GetType],
            ClassKind::ArrayStruct => &[Typeid, GetType],
            ClassKind::DynamicArray { .. } => &[Create, Destroy, Size],
            ClassKind::FunctionInterface(_) => &[],
        }
    }

    pub(crate) fn is_private(self) -> bool {
        matches!(self, Self::Allocate | Self::Deallocate)
    }

    pub(crate) fn needs_instance(self) -> bool {
        matches!(self, Self::Deallocate | Self::Destroy | Self::GetType)
    }

    pub(crate) fn is_value(self) -> bool {
        matches!(self, Self::Typeid | Self::Size)
    }
}

/// The name under which a method is declared. For an operator it is the symbol, as in `[]=`.
pub(crate) fn member_key<'t>(text: &'t MappedText, signature: &Signature) -> Cow<'t, str> {
    if !signature.is_operator {
        return text[signature.name].into();
    }
    let key = text[signature.name].replace(' ', "");
    // A struct may have both a static `[]` and an instance `[]`.
    if signature.modifiers.is_static && key.starts_with('[') { static_key(&key) } else { key }
        .into()
}

pub(crate) fn static_key(key: &str) -> String {
    format!("static {key}")
}

pub(crate) fn is_builtin_type(name: &str) -> bool {
    matches!(
        name,
        "integer" | "real" | "boolean" | "string" | "code" | "handle" | "nothing" | "thistype"
    )
}

/// The access of `name` in an expression. Some names have a meaning even when nothing declares them.
pub(super) fn access_of(name: &str, written: Access) -> Access {
    let is_special = matches!(
        name,
        "thistype"
            | "super"
            | "integer"
            | "DEBUG_MODE"
            | "SCOPE_PREFIX"
            | "SCOPE_PRIVATE"
            | "null_cjnullex"
            | crate::preprocess::TABLE_CELL
    );
    if is_special { Access::Implied } else { written }
}
