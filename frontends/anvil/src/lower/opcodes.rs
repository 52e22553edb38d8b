//! The opcodes that lowering emits and the runtime executes, and the tables that go with them.

use purview_core::program::{DeclarationId, Opcode, Operation};
use rustc_hash::FxHashSet;

/// Opcodes below this value are operators. The others index [`Tables::constants`].
const FIRST_CONSTANT: Opcode = 256;

/// An operator that can appear in a message is displayed as in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::FromRepr)]
#[repr(u32)]
pub(crate) enum Operator {
    #[strum(to_string = "+")]
    Add,
    #[strum(to_string = "-")]
    Subtract,
    #[strum(to_string = "*")]
    Multiply,
    #[strum(to_string = "/")]
    Divide,
    #[strum(to_string = "%")]
    Remainder,
    #[strum(to_string = "<")]
    Less,
    #[strum(to_string = "<=")]
    LessOrEqual,
    #[strum(to_string = ">")]
    Greater,
    #[strum(to_string = ">=")]
    GreaterOrEqual,
    Equal,
    NotEqual,
    Identical,
    NotIdentical,
    #[strum(to_string = "in")]
    In,
    #[strum(to_string = "is")]
    Is,
    /// `&`, which also joins the parts of an interpolated string. It takes any number of operands.
    Concatenate,

    Not,
    Defined,
    #[strum(to_string = "-")]
    Negate,
    #[strum(to_string = "+")]
    Plus,
    #[strum(to_string = "++")]
    Increment,
    #[strum(to_string = "--")]
    Decrement,
    #[strum(to_string = "sizeof")]
    Size,
    #[strum(to_string = "(int)")]
    ToInteger,
    #[strum(to_string = "(float)")]
    ToFloat,
    ToBoolean,

    Tuple,
    List,
    /// An array literal. This is a special form whose children are values and entries.
    Array,
    /// `key => value`.
    Entry,
    /// `container[index]`. Without an index, it refers to the position after the last element.
    Element,
    /// A special form that builds a list of the values that its children append.
    Comprehension,
    /// Appends a value to the innermost comprehension.
    AppendElement,

    /// `?=`. This is a special form whose children are the targets and then the value.
    AssignIfUndefined,
    Print,
    PrintLine,
    Assert,
    /// The body of an interface's method.
    Unimplemented,
    /// A special form whose children are the program's files.
    Modules,
}

/// A literal, or the name of a member.
#[derive(Clone, Debug)]
pub(crate) enum Constant {
    Undefined,
    Null,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    String(String),
    Type(BasicType),
    /// A member access, whose operand is the object.
    Member(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum BasicType {
    Boolean,
    Float,
    Int,
    String,
}

/// The data that the runtime needs besides the program. It is empty unless the program will run.
#[derive(Default)]
pub(crate) struct Tables {
    constants: Vec<Constant>,
    pub(crate) rest_parameters: FxHashSet<DeclarationId>,
    /// The indices of the files, in initialization order.
    pub(crate) module_order: Vec<usize>,
    pub(crate) main: Option<DeclarationId>,
}

impl Operator {
    pub(crate) fn intrinsic(self) -> Operation {
        Operation::Intrinsic(self as Opcode)
    }

    /// For an arithmetic operator, the special form is its compound assignment to several targets.
    pub(crate) fn special_form(self) -> Operation {
        Operation::SpecialForm(self as Opcode)
    }

    /// The operation for `x += 1` or `++x`.
    pub(crate) fn update(self) -> Operation {
        Operation::Update { operator: self as Opcode, returns_old_value: false }
    }

    /// The operation for `x++`.
    pub(crate) fn postfix_update(self) -> Operation {
        Operation::Update { operator: self as Opcode, returns_old_value: true }
    }

    /// Parses a binary operator that also has a compound assignment.
    pub(crate) fn from_arithmetic_symbol(symbol: &str) -> Option<Self> {
        Some(match symbol {
            "+" => Self::Add,
            "-" => Self::Subtract,
            "*" => Self::Multiply,
            "/" => Self::Divide,
            "%" => Self::Remainder,
            "&" => Self::Concatenate,
            _ => return None,
        })
    }
}

impl Tables {
    pub(crate) fn add(&mut self, constant: Constant) -> Opcode {
        self.constants.push(constant);
        FIRST_CONSTANT + (self.constants.len() - 1) as Opcode
    }

    pub(crate) fn constant(&self, code: Opcode) -> Option<&Constant> {
        self.constants.get(code.checked_sub(FIRST_CONSTANT)? as usize)
    }
}
