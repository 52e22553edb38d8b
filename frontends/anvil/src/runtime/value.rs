//! Anvil's values.

use std::rc::Rc;

use purview_core::evaluate::{Closure, Instance};
use purview_core::program::DeclarationId;

use super::collection::Collection;
use crate::lower::opcodes::BasicType;

#[derive(Clone)]
pub(super) enum Value {
    Undefined,
    Null,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    String(Rc<str>),
    Collection(Rc<Collection>),
    Function(Closure<Value>),
    Object(Instance<Value>),
    Class(DeclarationId),
    Type(BasicType),
}

impl Value {
    pub(super) fn is_true(&self) -> bool {
        match self {
            Self::Undefined | Self::Null => false,
            Self::Boolean(boolean) => *boolean,
            Self::Integer(number) => *number != 0,
            Self::Float(number) => *number != 0.0,
            Self::String(text) => !text.is_empty(),
            Self::Collection(collection) => collection.len() > 0,
            Self::Function(_) | Self::Object(_) | Self::Class(_) | Self::Type(_) => true,
        }
    }

    pub(super) fn as_float(&self) -> Option<f64> {
        match *self {
            Self::Integer(number) => Some(number as f64),
            Self::Float(number) => Some(number),
            _ => None,
        }
    }

    /// The type of the value as messages name it, such as "an integer".
    pub(super) fn type_description(&self) -> &'static str {
        match self {
            Self::Undefined => "`undefined`",
            Self::Null => "`null`",
            Self::Boolean(_) => "a boolean",
            Self::Integer(_) => "an integer",
            Self::Float(_) => "a float",
            Self::String(_) => "a string",
            Self::Collection(collection) => collection.kind.type_description(),
            Self::Function(_) => "a function",
            Self::Object(_) => "an object",
            Self::Class(_) => "a class",
            Self::Type(_) => "a type",
        }
    }
}
