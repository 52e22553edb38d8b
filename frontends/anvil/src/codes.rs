//! What the lowering tells the runtime: the meaning of each code in the program's operations.

use purview_core::program::{DeclarationId, Opcode, Operation};
use rustc_hash::FxHashSet;

/// The codes below this are operators. Each from here on is an index into [`Tables::items`].
const FIRST_ITEM: Opcode = 256;

/// Those that a message may name are displayed as they are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::FromRepr)]
#[repr(u32)]
pub(super) enum Operator {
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
    AtMost,
    #[strum(to_string = ">")]
    Greater,
    #[strum(to_string = ">=")]
    AtLeast,
    Equal,
    Unequal,
    Identical,
    NotIdentical,
    #[strum(to_string = "in")]
    In,
    #[strum(to_string = "is")]
    Is,
    /// `&`, and the parts of a string. It takes any number of operands.
    Join,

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
    /// A form, whose children are values and entries.
    Array,
    /// `key => value`.
    Entry,
    /// The container and its index. Without an index, it is the place after the last element.
    Element,
    /// A form that makes a list of what its children gather.
    Comprehension,
    Gather,

    /// `?=`, as a form: the targets, then the value.
    AssignIfUndefined,
    Print,
    PrintLine,
    Assert,
    /// The body of an interface's method.
    Unimplemented,
    /// A form, whose children are the program's files.
    Modules,
}

/// A literal, or the name of a member.
#[derive(Clone, Debug)]
pub(super) enum Item {
    Undefined,
    Null,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    Text(String),
    Type(BasicType),
    /// Its operand is the object.
    Member(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
pub(super) enum BasicType {
    Boolean,
    Float,
    Int,
    String,
}

/// Empty unless the program is to be run.
#[derive(Default)]
pub(super) struct Tables {
    items: Vec<Item>,
    pub(super) rest_parameters: FxHashSet<DeclarationId>,
    /// The files, by their numbers, in the order in which they are initialised.
    pub(super) module_order: Vec<usize>,
    pub(super) main: Option<DeclarationId>,
}

impl Operator {
    pub(super) fn own(self) -> Operation {
        Operation::Intrinsic(self as Opcode)
    }

    /// For an operator that is no form itself, this is its assignment to several targets.
    pub(super) fn form(self) -> Operation {
        Operation::SpecialForm(self as Opcode)
    }

    /// As in `x += 1` and `++x`.
    pub(super) fn update(self) -> Operation {
        Operation::Update { operator: self as Opcode, returns_old_value: false }
    }

    /// As in `x++`.
    pub(super) fn postfix_update(self) -> Operation {
        Operation::Update { operator: self as Opcode, returns_old_value: true }
    }

    /// The sign of a binary operator that an assignment can have too.
    pub(super) fn from_arithmetic_sign(sign: &str) -> Option<Self> {
        Some(match sign {
            "+" => Self::Add,
            "-" => Self::Subtract,
            "*" => Self::Multiply,
            "/" => Self::Divide,
            "%" => Self::Remainder,
            "&" => Self::Join,
            _ => return None,
        })
    }
}

impl Tables {
    pub(super) fn add(&mut self, item: Item) -> Opcode {
        self.items.push(item);
        FIRST_ITEM + (self.items.len() - 1) as Opcode
    }

    pub(super) fn item(&self, code: Opcode) -> Option<&Item> {
        self.items.get(code.checked_sub(FIRST_ITEM)? as usize)
    }
}
