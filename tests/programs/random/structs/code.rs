//! The statements and expressions of a generated program, with every name already bound.

use super::model::{
    DynamicArrayId, FunctionInterfaceId, GlobalId, HostedMember, LocalId, RoutineId, StructId, Type,
};

#[derive(Clone)]
pub enum Statement {
    Declare(LocalId, Value),
    /// Prints one line: the label and the integers.
    Print(String, Vec<Value>),
    /// Prints the label, in debug mode only.
    DebugPrint(String),
    /// `=`, or a compound assignment such as `+=` if there is an operator.
    Assign(Lvalue, Option<Operator>, Value),
    /// `++` or `--`.
    Increment(Lvalue, Operator),
    /// Prints the value of `++lvalue` or `lvalue++`.
    PrintIncrement {
        lvalue: Lvalue,
        is_prefix: bool,
    },
    Call(Call),
    If(Value, Vec<Statement>, Vec<Statement>),
    Repeat {
        counter: LocalId,
        times: i32,
        body: Vec<Statement>,
    },
    Return(Option<Value>),
}

#[derive(Clone)]
pub enum Value {
    Number(i32),
    Boolean(bool),
    Read(Lvalue),
    /// The read of a delegate that the source leaves out: the `d` of `x.d.m`, written `x.m`.
    Delegate(Lvalue),
    /// `n++`, where nothing else in the statement names `n`.
    PostIncrement(LocalId),
    /// Prints the integer and returns it, which makes the order of evaluation visible.
    Show(Box<Value>),
    Modulo(Box<Value>, i32),
    Binary(Box<Value>, Operator, Box<Value>),
    Not(Box<Value>),
    /// `<`, `>`, `==` or `!=` on two instances of a struct that overloads it.
    Overloaded(StructId, Box<Value>, Operator, Box<Value>),
    Cast {
        from: Type,
        to: Type,
        value: Box<Value>,
    },
    Call(Call),
    Function(FunctionInterfaceId, RoutineId),
    /// `instance.getType() == tag.typeid`, where `instance` has the type `static_type`.
    HasTag {
        instance: Box<Value>,
        static_type: StructId,
        tag: StructId,
    },
    /// `instance.method.exists`, through an interface.
    Exists(Box<Value>, HostedMember),
    /// The `.size` of a global array.
    Size(GlobalId),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Less,
    Greater,
    Equal,
    Unequal,
    And,
    Or,
}

/// An expression that can be assigned. Each `Vec<Value>` holds its array indexes.
#[derive(Clone)]
pub enum Lvalue {
    Local(LocalId),
    Global(GlobalId, Vec<Value>),
    Member(Receiver, HostedMember, Vec<Value>),
    Element { ty: DynamicArrayId, array: Box<Value>, index: Box<Value> },
}

/// The expression or struct name before the dot of a member access.
#[derive(Clone)]
pub struct Receiver {
    pub static_type: StructId,
    /// Absent where the struct itself is named.
    pub instance: Option<Box<Value>>,
}

#[derive(Clone)]
pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Value>,
}

/// For `destroy`, `deallocate` and `super`, the instance is the call's first argument.
#[derive(Clone)]
pub enum Callee {
    Function(RoutineId),
    Method(Receiver, HostedMember),
    Super(HostedMember),
    Indirect(FunctionInterfaceId, Box<Value>),
    Create(StructId),
    /// `Interface.create(Struct.typeid)`.
    CreateByTypeId(StructId),
    Allocate(StructId),
    Destroy(StructId),
    Deallocate(StructId),
    CreateArray(DynamicArrayId),
    DestroyArray(DynamicArrayId),
}

impl Value {
    pub fn local(local: LocalId) -> Self {
        Self::Read(Lvalue::Local(local))
    }

    pub fn binary(self, operator: Operator, right: Self) -> Self {
        Self::Binary(self.into(), operator, right.into())
    }

    pub fn cast(self, from: Type, to: Type) -> Self {
        if from == to { self } else { Self::Cast { from, to, value: self.into() } }
    }

    /// The literal that a variable of this type starts with.
    pub fn zero(ty: Type) -> Self {
        if ty == Type::Boolean { Self::Boolean(false) } else { Self::Number(0) }
    }
}

impl Receiver {
    pub fn instance(static_type: StructId, instance: Value) -> Self {
        Self { static_type, instance: Some(instance.into()) }
    }

    /// The lvalue that the instance is read from, to which a setter may assign a new instance.
    pub fn lvalue(&self) -> Option<&Lvalue> {
        match self.instance.as_deref()? {
            Value::Read(lvalue) | Value::Delegate(lvalue) => Some(lvalue),
            _ => None,
        }
    }
}

impl Callee {
    pub fn with(self, arguments: Vec<Value>) -> Call {
        Call { callee: self, arguments }
    }
}
