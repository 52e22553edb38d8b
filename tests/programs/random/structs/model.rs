//! The declarations of a generated program. Each id is an index into a table of [`Program`].

use super::code::{Statement, Value};
use super::layout::Layout;

pub type StructId = usize;
pub type MemberId = usize;
pub type GlobalId = usize;
pub type DynamicArrayId = usize;
pub type FunctionInterfaceId = usize;
pub type RoutineId = usize;
pub type LocalId = usize;

/// The highest index that vJass uses in one JASS2 array.
pub const LAST_CELL: i32 = 8190;

/// Where a routine has `this`, it is the first local.
pub const THIS: LocalId = 0;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Dialect {
    /// No cJass, and none of the common things that JassHelper gets wrong.
    Vjass,
    #[default]
    Mixed,
}

#[derive(Default)]
pub struct Program {
    pub dialect: Dialect,
    /// This includes interfaces and modules. A parent comes before its children.
    pub structs: Vec<Struct>,
    pub members: Vec<Member>,
    pub globals: Vec<Variable>,
    pub dynamic_arrays: Vec<DynamicArray>,
    pub function_interfaces: Vec<FunctionInterface>,
    pub routines: Vec<Routine>,
    /// The routines that are plain functions, and that any code may call.
    pub functions: Vec<RoutineId>,
    /// A function that changes every scalar global and returns its argument. Used as an index, it
    /// shows whether the expression to its left was evaluated first.
    pub swap: RoutineId,
    pub layout: Layout,
    /// The functions that `main` calls, in order.
    pub steps: Vec<RoutineId>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Integer,
    Boolean,
    /// An instance of a module stands for `thistype`.
    Instance(StructId),
    DynamicArray(DynamicArrayId),
    Function(FunctionInterfaceId),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum StructKind {
    #[default]
    Plain,
    ExtendsArray,
    Interface,
    Module,
}

#[derive(Default)]
pub struct Struct {
    pub name: String,
    pub kind: StructKind,
    pub parent: Option<StructId>,
    /// The `N` of `struct S[N]`.
    pub size: Option<i32>,
    /// The modules that are implemented above the first member.
    pub modules: Vec<StructId>,
    pub members: Vec<MemberId>,
    pub create: Option<RoutineId>,
    pub destroy: Option<RoutineId>,
    pub on_destroy: Option<RoutineId>,
    pub on_init: Option<RoutineId>,
    pub less: Option<RoutineId>,
    pub equal: Option<RoutineId>,
}

pub struct Member {
    /// `[]` for the index operators.
    pub name: String,
    pub owner: StructId,
    pub access: Access,
    pub is_static: bool,
    pub dispatch: Dispatch,
    pub kind: MemberKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Public,
    Readonly,
    Private,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Dispatch {
    Direct,
    Stub,
    /// Declared by an interface, or overriding such a member.
    Interface,
}

pub enum MemberKind {
    Field(Field),
    Method(RoutineId),
    /// A property, or `[]` with `[]=`.
    Accessor {
        getter: RoutineId,
        setter: RoutineId,
    },
}

pub struct Field {
    pub ty: Type,
    pub shape: Shape,
    pub default: Option<Value>,
    pub is_delegate: bool,
}

/// A member together with the struct that has it, as each struct gets its own copy of a module.
/// In the code of a module, the host is the module itself.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct HostedMember {
    pub host: StructId,
    pub id: MemberId,
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub shape: Shape,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Scalar,
    Unsized,
    Sized(i32),
    Grid { width: i32, height: i32 },
}

pub struct DynamicArray {
    pub name: String,
    pub element: Type,
    pub length: i32,
    /// The `N` of `array[n, N]`.
    pub cells: Option<i32>,
}

pub struct FunctionInterface {
    pub name: String,
    pub signature: Signature,
}

#[derive(Clone, Default, PartialEq)]
pub struct Signature {
    /// `this` is not included.
    pub parameters: Vec<Type>,
    pub result: Option<Type>,
}

/// A function, a method or an operator.
#[derive(Clone, Default)]
pub struct Routine {
    /// The name as it is declared: `size=` for a setter, without the word `operator`.
    pub name: String,
    pub owner: Option<StructId>,
    pub takes_this: bool,
    pub signature: Signature,
    /// `this`, then the parameters, then the variables of the body.
    pub locals: Vec<Local>,
    pub body: Vec<Statement>,
    /// In an interface, makes the method optional. It is 0 for `defaults nothing`.
    pub defaults: Option<i32>,
}

#[derive(Clone)]
pub struct Local {
    pub name: String,
    pub ty: Type,
}

impl Variable {
    pub fn scalar(name: String, ty: Type) -> Self {
        Self { name, ty, shape: Shape::Scalar }
    }
}

impl Member {
    pub fn field(&self) -> Option<&Field> {
        if let MemberKind::Field(field) = &self.kind { Some(field) } else { None }
    }

    pub fn routines(&self) -> Vec<RoutineId> {
        match self.kind {
            MemberKind::Field(_) => Vec::new(),
            MemberKind::Method(method) => vec![method],
            MemberKind::Accessor { getter, setter } => vec![getter, setter],
        }
    }

    pub fn is_index(&self) -> bool {
        self.name == "[]"
    }
}
