//! Numbers, objects and addresses. There is no memory: an address names what it points to.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use indexmap::IndexMap;
use purview_core::evaluate::{Closure, VariableAddress};
use purview_core::program::UseId;

use crate::types::{TypeId, UINT};

#[derive(Clone)]
pub(super) enum Value {
    Nothing,
    /// It is always within the range of its type. A `ulong` keeps its bits.
    Integer(TypeId, i64),
    Real(TypeId, f64),
    /// An object, seen as its own type or as one that it inherits. `None` is at address 0.
    Object(TypeId, Option<Rc<Object>>),
    /// A `uint` that holds an address.
    Address(Pointer),
    Type(TypeId),
    Function(Closure<Value>),
    /// A function that the program does not define.
    BuiltIn(UseId),
    /// On its way into a variable that takes its type, as after `as`.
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
    pub(super) kind: TypeId,
    pub(super) life: Cell<Life>,
    pub(super) contents: RefCell<Contents>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Life {
    /// It belongs to a variable, another object or an expression.
    Owned,
    /// It was made by `new`.
    Free,
    /// Its `delete` method is running.
    Ending,
    Ended,
}

#[derive(Default)]
pub(super) struct Contents {
    pub(super) fields: Vec<Value>,
    pub(super) bytes: Vec<u8>,
    pub(super) items: Vec<Value>,
    /// What `of` gave.
    pub(super) item_type: Option<TypeId>,
    pub(super) dimensions: Vec<usize>,
    /// Where in `items` the value of each key of a hash is.
    pub(super) keys: Option<Box<IndexMap<Vec<u8>, usize>>>,
}

impl Value {
    pub(super) fn uint(number: usize) -> Self {
        Self::Integer(UINT, (number as u32).into())
    }

    pub(super) fn truth(holds: bool) -> Self {
        Self::uint(holds.into())
    }

    pub(super) fn of(object: Rc<Object>) -> Self {
        Self::Object(object.kind, Some(object))
    }

    /// Its type, as overloads see it.
    pub(super) fn kind(&self) -> Option<TypeId> {
        match self {
            Self::Integer(kind, _) | Self::Real(kind, _) | Self::Object(kind, _) => Some(*kind),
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

    /// An object's address. Any other value stays as it is.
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

    /// Whether it is a `uint` whose bits are not known.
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
    pub(super) fn new(kind: TypeId, contents: Contents) -> Rc<Self> {
        Rc::new(Self { kind, life: Cell::new(Life::Owned), contents: RefCell::new(contents) })
    }
}

/// A long list is dropped link by link, since recursion would overflow the stack.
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
