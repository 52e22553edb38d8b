//! The objects of the root and of the standard modules.

use super::code::Operator;

/// An object that a program can name without declaring it.
pub(super) struct Known {
    pub(super) name: &'static str,
    /// All its fields, for the few objects that most programs derive from.
    pub(super) fields: Option<&'static [Known]>,
}

const fn opaque(name: &'static str) -> Known {
    Known { name, fields: None }
}

const fn having(name: &'static str, fields: &'static [Known]) -> Known {
    Known { name, fields: Some(fields) }
}

pub(super) const ROOT: &[Known] = &[
    having("void", &[]),
    having("false", &[]),
    having("number", &[]),
    having("integer", &[]),
    having("float", &[]),
    having("string", &[opaque("length"), opaque("char"), opaque("substring")]),
    opaque("array"),
    opaque("assignable"),
    opaque("directive"),
    opaque("duplicates"),
    having("floats", ARITHMETIC),
    opaque("indexed"),
    having("integers", ARITHMETIC),
    opaque("link"),
    opaque("macro"),
    opaque("property"),
    opaque("row"),
    having("strings", &[having("compare", COMPARED), having("concat", COMPARED)]),
    opaque("use namespace"),
    opaque("use object"),
    opaque("variable"),
];

const ARITHMETIC: &[Known] = &[
    having("add", OPERANDS),
    having("subtract", OPERANDS),
    having("multiply", OPERANDS),
    having("divide", OPERANDS),
    having("minus", &[opaque("operand")]),
    having("compare", COMPARED),
    having("equals", &[opaque("what"), opaque("to")]),
    having("by string", &[opaque("input")]),
];
const OPERANDS: &[Known] = &[opaque("left operand"), opaque("right operand")];
const COMPARED: &[Known] = &[opaque("what"), opaque("with")];

/// The prototypes of links, and the fields that a link has besides those of its target.
pub(super) const OF_LINKS: [&str; 6] =
    ["link", "variable", "assignable", "property", "cast", "interface"];

const MODULES: [(&str, &[Known]); 4] =
    [("Console", CONSOLE), ("Collections", COLLECTIONS), ("Macros", MACROS), ("Test", TEST)];

const CONSOLE: &[Known] =
    &[having("main", &[]), opaque("print"), opaque("print error"), opaque("print to console")];

const COLLECTIONS: &[Known] = &[
    opaque("array list"),
    opaque("collection"),
    opaque("iterator"),
    opaque("list"),
    opaque("mutable list"),
    opaque("row list"),
];

const MACROS: &[Known] =
    &[opaque("eq"), opaque("ne"), opaque("lt"), opaque("le"), opaque("gt"), opaque("ge")];

const TEST: &[Known] = &[
    opaque("assert"),
    opaque("fail"),
    opaque("parser"),
    opaque("rt-false"),
    opaque("rt-float"),
    opaque("rt-integer"),
    opaque("rt-string"),
    opaque("rt-void"),
    opaque("run tests"),
    opaque("test"),
];

/// The objects of the standard module with this name.
pub(super) fn module(name: &str) -> Option<&'static [Known]> {
    MODULES.iter().find(|it| it.0.eq_ignore_ascii_case(name)).map(|it| it.1)
}

/// The standard module that has an object with this folded name.
pub(super) fn module_with(object: &str) -> Option<&'static str> {
    MODULES.iter().find(|it| it.1.iter().any(|it| it.name == object)).map(|it| it.0)
}

/// An object of the library that a run knows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Builtin {
    Root,
    Void,
    False,
    Type(Type),
    /// With its type argument, if that is a plain type.
    Generic(Generic, Option<Type>),
    /// `Integers`, `Floats` or `Strings`.
    Group(Type),
    Native(Native),
    Main,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Type {
    Void,
    Integer,
    Float,
    Text,
    Row,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Generic {
    Link,
    Variable,
    Row,
    Array,
}

/// A prototype whose value is computed from its inputs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Native {
    Binary(Type, Operator),
    Minus(Type),
    ByString(Type),
    Print,
}

impl Builtin {
    /// `name` is folded.
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "void" => Self::Void,
            "false" => Self::False,
            "integer" => Self::Type(Type::Integer),
            "float" => Self::Type(Type::Float),
            "string" => Self::Type(Type::Text),
            "link" => Self::Generic(Generic::Link, None),
            "variable" => Self::Generic(Generic::Variable, None),
            "row" => Self::Generic(Generic::Row, None),
            "array" => Self::Generic(Generic::Array, None),
            "integers" => Self::Group(Type::Integer),
            "floats" => Self::Group(Type::Float),
            "strings" => Self::Group(Type::Text),
            "print" | "print to console" => Self::Native(Native::Print),
            "main" => Self::Main,
            _ => return None,
        })
    }

    pub(super) fn needs_console(self) -> bool {
        matches!(self, Self::Main | Self::Native(Native::Print))
    }
}

impl Native {
    /// The field of the group for `operands` that has this folded name.
    pub(super) fn in_group(operands: Type, name: &str) -> Option<Self> {
        let binary = |operator| Some(Self::Binary(operands, operator));
        match (operands, name) {
            (_, "compare") => binary(Operator::Compare),
            (Type::Text, "concat") => binary(Operator::Add),
            (Type::Text, _) => None,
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

    pub(super) fn inputs(self) -> &'static [&'static str] {
        match self {
            Self::Binary(Type::Text, _) | Self::Binary(_, Operator::Compare) => &["What", "With"],
            Self::Binary(_, Operator::Equal) => &["What", "To"],
            Self::Binary(..) => &["Left operand", "Right operand"],
            Self::Minus(_) => &["Operand"],
            Self::ByString(_) => &["Input"],
            Self::Print => &["Text"],
        }
    }

    pub(super) fn input_type(self) -> Type {
        match self {
            Self::Binary(operands, _) | Self::Minus(operands) => operands,
            Self::ByString(_) | Self::Print => Type::Text,
        }
    }

    pub(super) fn result_type(self) -> Type {
        match self {
            Self::Binary(_, Operator::Compare) => Type::Integer,
            Self::Binary(_, Operator::Equal) | Self::Print => Type::Void,
            Self::Binary(result, _) | Self::Minus(result) | Self::ByString(result) => result,
        }
    }
}

impl Type {
    pub(super) fn with_article(self) -> &'static str {
        match self {
            Self::Void => "a void object",
            Self::Integer => "an integer",
            Self::Float => "a float",
            Self::Text => "a string",
            Self::Row => "a row",
        }
    }
}
