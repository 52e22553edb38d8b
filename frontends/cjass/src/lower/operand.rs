//! The forms that a subexpression can have before it is read, assigned or called.

use ecow::EcoString;
use purview_core::graph::Member;

use super::global_arrays::GlobalArray;
use super::helpers::CallMode;
use crate::assemble::tree::ClassId;
use crate::elaborate::entity::Builtin;
use crate::elaborate::model::Shape;
use crate::elaborate::types::Type;
use crate::ir::Expr;
use crate::syntax::ast::FunctionId;

/// A placeholder for the instance of a member that has none.
pub(super) const MISSING_INSTANCE: Expr = Expr::Verbatim(Vec::new());

#[derive(Clone, Debug)]
pub(crate) struct Value {
    pub(crate) expr: Expr,
    pub(crate) ty: Type,
}

impl Value {
    /// A placeholder for an expression whose error has been reported.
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
    Lvalue(Lvalue),
    Array(Array),
    Class(ClassId),
    /// The instance, as its parent's type.
    Super(Value),
    /// The keyword `integer`, used as a cast.
    IntegerType,
    Function(Callee),
    /// A method under its generated name, which takes the instance as its first argument.
    UnboundMethod(Callee),
    Builtin(ClassId, Builtin, Option<Value>),
    /// `f.evaluate` or `f.execute`
    Invoker(Callee, CallMode),
    /// `.evaluate` or `.execute` on a value of a function interface.
    PointerInvoker(ClassId, Expr, CallMode),
    /// A name that is assumed to be the game's, of unknown type.
    External(EcoString),
    /// An expression whose error has been reported.
    Error,
}

#[derive(Clone, Debug)]
pub(crate) struct Callee {
    pub(super) id: FunctionId,
    pub(crate) receiver: Option<Value>,
    /// Whether this exact method is called, whatever the instance's type is, as with `super`.
    pub(super) bypasses_dispatch: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Lvalue {
    pub(crate) kind: LvalueKind,
    pub(crate) ty: Type,
    pub(super) protection: Option<Protection>,
}

#[derive(Clone, Debug)]
pub(crate) enum LvalueKind {
    /// A scalar, an element of a local or external array, or verbatim vJass.
    Direct(Expr),
    Element(GlobalArray, Expr),
    Accessor(Box<Accessor>),
}

/// A property, or an overloaded `[]`.
#[derive(Clone, Debug)]
pub(crate) struct Accessor {
    /// Any delegates between the receiver and an operator are followed when the operator is called.
    pub(crate) receiver: Receiver,
    pub(super) getter: Option<(FunctionId, Member)>,
    pub(crate) setter: Option<(FunctionId, Member)>,
    pub(crate) index: Option<Value>,
}

/// The expression before a dot.
#[derive(Clone, Debug)]
pub(crate) struct Receiver {
    pub(super) class: ClassId,
    /// `None` for the name of a type.
    pub(super) value: Option<Value>,
    /// The lvalue that the instance was read from. A setter's result is assigned to it, if that is
    /// an instance.
    pub(crate) write_back: Option<Lvalue>,
    pub(super) bypasses_dispatch: bool,
}

impl Receiver {
    pub(super) fn of_type(class: ClassId) -> Self {
        Self { class, value: None, write_back: None, bypasses_dispatch: false }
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
    /// The index of the first element, if the storage is shared.
    pub(super) offset: Option<Expr>,
    pub(super) element: Type,
    pub(super) shape: Shape,
    pub(super) protection: Option<Protection>,
}

#[derive(Clone, Debug)]
pub(crate) enum ArrayStorage {
    Local(Expr),
    Global(GlobalArray),
}

impl Operand {
    /// Whether `test` holds for anything that using this operand would evaluate. It always does for
    /// an error.
    pub(crate) fn evaluates(&self, test: fn(&Expr) -> bool) -> bool {
        let whole = match self {
            Self::Value(value) | Self::Super(value) => Some(&value.expr),
            Self::Lvalue(lvalue) => return lvalue.evaluates(test),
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

impl Lvalue {
    pub(crate) fn direct(expr: Expr, ty: Type) -> Self {
        Self { kind: LvalueKind::Direct(expr), ty, protection: None }
    }

    /// Whether `test` holds for anything that must be evaluated to locate the lvalue.
    pub(crate) fn evaluates(&self, mut test: fn(&Expr) -> bool) -> bool {
        match &self.kind {
            LvalueKind::Direct(expr) | LvalueKind::Element(_, expr) => expr.any(&mut test),
            LvalueKind::Accessor(it) => {
                it.receiver.value.iter().chain(&it.index).any(|it| it.expr.any(&mut test))
            }
        }
    }
}

impl Callee {
    pub(super) fn plain(id: FunctionId) -> Self {
        Self { id, receiver: None, bypasses_dispatch: false }
    }
}
