//! What a piece of an expression can be, before it is read, assigned or called.

use ecow::EcoString;
use purview_core::graph::Member;

use super::cells::Cells;
use super::helper::Mode;
use crate::assemble::tree::ClassId;
use crate::elaborate::entity::Builtin;
use crate::elaborate::model::Shape;
use crate::elaborate::types::Type;
use crate::ir::Expr;
use crate::syntax::ast::FunctionId;

/// Stands where a member needs an instance and has none.
pub(super) const MISSING_INSTANCE: Expr = Expr::Verbatim(Vec::new());

#[derive(Clone, Debug)]
pub(crate) struct Value {
    pub(crate) expr: Expr,
    pub(crate) ty: Type,
}

impl Value {
    /// Stands in for something whose fault has been reported.
    pub(super) const ERROR: Self = Self { expr: Expr::Null, ty: Type::Unknown };

    pub(crate) fn new(expr: Expr, ty: Type) -> Self {
        Self { expr, ty }
    }

    pub(super) fn integer(value: u32) -> Self {
        Self::new(Expr::literal(value), Type::Integer)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Operand {
    Value(Value),
    Place(Place),
    Array(Array),
    Class(ClassId),
    /// The instance, as its parent's type.
    Super(Value),
    /// The word `integer`, which casts.
    IntegerType,
    Function(Callee),
    /// A method under its generated name, which takes the instance as its first argument.
    UnboundMethod(Callee),
    Builtin(ClassId, Builtin, Option<Value>),
    /// `f.evaluate` or `f.execute`
    Invoker(Callee, Mode),
    /// The same on a value of a function interface.
    PointerInvoker(ClassId, Expr, Mode),
    /// Something of the game's that purview knows nothing about.
    External(EcoString),
    /// Its fault has been reported.
    Error,
}

#[derive(Clone, Debug)]
pub(crate) struct Callee {
    pub(super) id: FunctionId,
    pub(crate) receiver: Option<Value>,
    /// `super` asks for this very method, whatever the instance is.
    pub(super) is_exact: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub(crate) kind: PlaceKind,
    pub(crate) ty: Type,
    pub(super) protection: Option<Protection>,
}

#[derive(Clone, Debug)]
pub(crate) enum PlaceKind {
    /// A scalar, a cell of a local or external array, or kept vJass.
    Direct(Expr),
    Cell(Cells, Expr),
    Accessor(Box<Accessor>),
}

/// A property, or an overloaded `[]`.
#[derive(Clone, Debug)]
pub(crate) struct Accessor {
    /// The delegates that lead from here to an operator are followed when that is called.
    pub(crate) receiver: Receiver,
    pub(super) getter: Option<(FunctionId, Member)>,
    pub(crate) setter: Option<(FunctionId, Member)>,
    pub(crate) index: Option<Value>,
}

/// What stands before the dot.
#[derive(Clone, Debug)]
pub(crate) struct Receiver {
    pub(super) class: ClassId,
    /// `None` for the name of a type.
    pub(super) value: Option<Value>,
    /// Where the instance came from. A setter that returns an instance is assigned back to it.
    pub(crate) holder: Option<Place>,
    pub(super) is_exact: bool,
}

impl Receiver {
    pub(super) fn of_type(class: ClassId) -> Self {
        Self { class, value: None, holder: None, is_exact: false }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Protection {
    Constant,
    Readonly(ClassId),
}

#[derive(Clone, Debug)]
pub(crate) struct Array {
    pub(super) storage: ArrayStorage,
    /// Where its cells start, if it shares the storage.
    pub(super) offset: Option<Expr>,
    pub(super) element: Type,
    pub(super) shape: Shape,
    pub(super) protection: Option<Protection>,
}

#[derive(Clone, Debug)]
pub(crate) enum ArrayStorage {
    Local(Expr),
    Cells(Cells),
}

impl Operand {
    /// Whether `test` holds for anything that using it would evaluate. A faulty one may evaluate anything.
    pub(crate) fn evaluates(&self, test: fn(&Expr) -> bool) -> bool {
        let whole = match self {
            Self::Value(value) | Self::Super(value) => Some(&value.expr),
            Self::Place(place) => return place.evaluates(test),
            Self::Array(array) => array.offset.as_ref(),
            Self::Builtin(.., receiver)
            | Self::Function(Callee { receiver, .. })
            | Self::Invoker(Callee { receiver, .. }, _) => receiver.as_ref().map(|it| &it.expr),
            Self::PointerInvoker(_, pointer, _) => Some(pointer),
            Self::Error => return true,
            Self::Class(_) | Self::IntegerType | Self::UnboundMethod(_) | Self::External(_) => None,
        };
        whole.is_some_and(|it| it.any(&mut { test }))
    }
}

impl Place {
    pub(crate) fn direct(expr: Expr, ty: Type) -> Self {
        Self { kind: PlaceKind::Direct(expr), ty, protection: None }
    }

    /// Whether `test` holds for anything that must be evaluated to find the place.
    pub(crate) fn evaluates(&self, mut test: fn(&Expr) -> bool) -> bool {
        match &self.kind {
            PlaceKind::Direct(expr) | PlaceKind::Cell(_, expr) => expr.any(&mut test),
            PlaceKind::Accessor(it) => {
                it.receiver.value.iter().chain(&it.index).any(|it| it.expr.any(&mut test))
            }
        }
    }
}

impl Callee {
    pub(super) fn plain(id: FunctionId) -> Self {
        Self { id, receiver: None, is_exact: false }
    }
}
