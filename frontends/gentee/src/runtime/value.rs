//! Run-time values. There is no flat memory: an address refers directly to its target.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use indexmap::IndexMap;
use purview_core::evaluate::{Closure, VariableAddress};
use purview_core::program::UseId;

use crate::lower::types::{TypeId, UINT};

#[derive(Clone)]
pub(super) enum Value {
    Nothing,
    /// Always within the range of its type. A `ulong` is stored as its bit pattern.
    Integer(TypeId, i64),
    Real(TypeId, f64),
    /// An object, viewed as its own type or a base type. `None` is the null address.
    Object(TypeId, Option<Rc<Object>>),
    /// A `uint` that holds an address.
    Address(Pointer),
    Type(TypeId),
    Function(Closure<Value>),
    /// A function that the program does not define.
    BuiltIn(UseId),
    /// A value that is being bound to a variable by `as` or `foreach`, rather than copied.
    Binding(Box<Value>),
}

#[derive(Clone)]
pub(super) enum Pointer {
    Object(Rc<Object>),
    Field(Rc<Object>, usize),
    Item(Rc<Object>, usize),
    Byte(Rc<Object>, usize),
    Variable(VariableAddress<Value>),
}

pub(super) struct Object {
    pub(super) ty: TypeId,
    pub(super) state: Cell<ObjectState>,
    pub(super) contents: RefCell<Contents>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ObjectState {
    /// Owned by a variable, another object or an expression.
    Owned,
    /// Created by `new`.
    Heap,
    /// Its `delete` method is running.
    Destroying,
    Destroyed,
}

#[derive(Default)]
pub(super) struct Contents {
    pub(super) fields: Vec<Value>,
    pub(super) bytes: Vec<u8>,
    pub(super) items: Vec<Value>,
    /// The item type from the `of` clause.
    pub(super) item_type: Option<TypeId>,
    pub(super) dimensions: Vec<usize>,
    /// For a hash, the index in `items` of each key's value.
    pub(super) keys: Option<Box<IndexMap<Vec<u8>, usize>>>,
}

impl Value {
    pub(super) fn uint(number: usize) -> Self {
        Self::Integer(UINT, (number as u32).into())
    }

    pub(super) fn from_bool(is_true: bool) -> Self {
        Self::uint(is_true.into())
    }

    pub(super) fn from_object(object: Rc<Object>) -> Self {
        Self::Object(object.ty, Some(object))
    }

    /// The value's type for overload resolution.
    pub(super) fn ty(&self) -> Option<TypeId> {
        match self {
            Self::Integer(ty, _) | Self::Real(ty, _) | Self::Object(ty, _) => Some(*ty),
            Self::Address(_) | Self::Type(_) | Self::Function(_) | Self::BuiltIn(_) => Some(UINT),
            Self::Nothing | Self::Binding(_) => None,
        }
    }

    pub(super) fn is_true(&self) -> bool {
        match self {
            Self::Nothing | Self::Object(_, None) | Self::Integer(_, 0) => false,
            Self::Real(_, number) => *number != 0.0,
            _ => true,
        }
    }

    /// Converts an object to its address. Any other value is unchanged.
    pub(super) fn untyped(self) -> Self {
        match self {
            Self::Object(_, Some(object)) => Self::Address(Pointer::Object(object)),
            Self::Object(_, None) => Self::uint(0),
            other => other,
        }
    }

    pub(super) fn is_same_object(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Object(_, Some(left)), Self::Object(_, Some(right))) => Rc::ptr_eq(left, right),
            _ => false,
        }
    }

    /// Whether this is a `uint` that has no numeric value here, such as an address.
    pub(super) fn is_opaque(&self) -> bool {
        matches!(self, Self::Address(_) | Self::Type(_) | Self::Function(_) | Self::BuiltIn(_))
    }
}

impl PartialEq for Pointer {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Object(left), Self::Object(right)) => Rc::ptr_eq(left, right),
            (Self::Field(left, here), Self::Field(right, there))
            | (Self::Item(left, here), Self::Item(right, there))
            | (Self::Byte(left, here), Self::Byte(right, there)) => {
                Rc::ptr_eq(left, right) && here == there
            }
            (Self::Variable(left), Self::Variable(right)) => left == right,
            _ => false,
        }
    }
}

impl Object {
    pub(super) fn new(ty: TypeId, contents: Contents) -> Rc<Self> {
        Rc::new(Self { ty, state: Cell::new(ObjectState::Owned), contents: RefCell::new(contents) })
    }
}

/// Drops linked objects iteratively, because recursion would overflow the stack on a long list.
impl Drop for Object {
    fn drop(&mut self) {
        let contents = self.contents.get_mut();
        let mut pending = std::mem::take(&mut contents.items);
        pending.append(&mut contents.fields);
        while let Some(value) = pending.pop() {
            if let Value::Object(_, Some(object))
            | Value::Address(
                Pointer::Object(object)
                | Pointer::Field(object, _)
                | Pointer::Item(object, _)
                | Pointer::Byte(object, _),
            ) = value
                && let Some(mut object) = Rc::into_inner(object)
            {
                pending.append(&mut object.contents.get_mut().items);
                pending.append(&mut object.contents.get_mut().fields);
            }
        }
    }
}
