//! The library objects that the runtime implements.

use super::opcodes::Operator;

/// A library object that the runtime implements.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Builtin {
    Root,
    Void,
    False,
    Type(Type),
    /// A generic object, with its type argument if that is a plain type.
    Generic(Generic, Option<Type>),
    /// `Integers`, `Floats` or `Strings`.
    Group(Type),
    Native(Native),
    Main,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Type {
    Void,
    Integer,
    Float,
    String,
    Row,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Generic {
    Link,
    Variable,
    Row,
    Array,
}

/// A prototype whose value is computed from its inputs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Native {
    Binary(Type, Operator),
    Minus(Type),
    ByString(Type),
    Print,
}

impl Builtin {
    /// Looks up an object by its folded name.
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "void" => Self::Void,
            "false" => Self::False,
            "integer" => Self::Type(Type::Integer),
            "float" => Self::Type(Type::Float),
            "string" => Self::Type(Type::String),
            "link" => Self::Generic(Generic::Link, None),
            "variable" => Self::Generic(Generic::Variable, None),
            "row" => Self::Generic(Generic::Row, None),
            "array" => Self::Generic(Generic::Array, None),
            "integers" => Self::Group(Type::Integer),
            "floats" => Self::Group(Type::Float),
            "strings" => Self::Group(Type::String),
            "print" | "print to console" => Self::Native(Native::Print),
            "main" => Self::Main,
            _ => return None,
        })
    }

    pub(crate) fn needs_console(self) -> bool {
        matches!(self, Self::Main | Self::Native(Native::Print))
    }
}

impl Native {
    /// Looks up a field of `Integers`, `Floats` or `Strings` by its folded name.
    pub(crate) fn in_group(operands: Type, name: &str) -> Option<Self> {
        let binary = |operator| Some(Self::Binary(operands, operator));
        match (operands, name) {
            (_, "compare") => binary(Operator::Compare),
            (Type::String, "concat") => binary(Operator::Add),
            (Type::String, _) => None,
            (_, "add") => binary(Operator::Add),
            (_, "subtract") => binary(Operator::Subtract),
            (_, "multiply") => binary(Operator::Multiply),
            (_, "divide") => binary(Operator::Divide),
            (_, "equals") => binary(Operator::Equal),
            (_, "minus") => Some(Self::Minus(operands)),
            (_, "by string") => Some(Self::ByString(operands)),
            _ => None,
        }
    }

    pub(crate) fn inputs(self) -> &'static [&'static str] {
        match self {
            Self::Binary(Type::String, _) | Self::Binary(_, Operator::Compare) => &["What", "With"],
            Self::Binary(_, Operator::Equal) => &["What", "To"],
            Self::Binary(..) => &["Left operand", "Right operand"],
            Self::Minus(_) => &["Operand"],
            Self::ByString(_) => &["Input"],
            Self::Print => &["Text"],
        }
    }

    pub(crate) fn input_type(self) -> Type {
        match self {
            Self::Binary(operands, _) | Self::Minus(operands) => operands,
            Self::ByString(_) | Self::Print => Type::String,
        }
    }

    pub(crate) fn result_type(self) -> Type {
        match self {
            Self::Binary(_, Operator::Compare) => Type::Integer,
            Self::Binary(_, Operator::Equal) | Self::Print => Type::Void,
            Self::Binary(result, _) | Self::Minus(result) | Self::ByString(result) => result,
        }
    }
}

impl Type {
    pub(crate) fn with_article(self) -> &'static str {
        match self {
            Self::Void => "a void object",
            Self::Integer => "an integer",
            Self::Float => "a float",
            Self::String => "a string",
            Self::Row => "a row",
        }
    }
}
