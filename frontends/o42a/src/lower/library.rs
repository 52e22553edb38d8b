//! The names and fields of the objects in the root and in the standard modules.

/// An object that a program can name without declaring it.
pub(super) struct LibraryObject {
    pub(super) name: &'static str,
    /// The complete list of fields. It is given only for the few objects that most programs derive
    /// from.
    pub(super) fields: Option<&'static [LibraryObject]>,
}

const fn opaque(name: &'static str) -> LibraryObject {
    LibraryObject { name, fields: None }
}

const fn with_fields(name: &'static str, fields: &'static [LibraryObject]) -> LibraryObject {
    LibraryObject { name, fields: Some(fields) }
}

pub(super) const ROOT: &[LibraryObject] = &[
    with_fields("void", &[]),
    with_fields("false", &[]),
    with_fields("number", &[]),
    with_fields("integer", &[]),
    with_fields("float", &[]),
    with_fields("string", &[opaque("length"), opaque("char"), opaque("substring")]),
    opaque("array"),
    opaque("assignable"),
    opaque("directive"),
    opaque("duplicates"),
    with_fields("floats", ARITHMETIC),
    opaque("indexed"),
    with_fields("integers", ARITHMETIC),
    opaque("link"),
    opaque("macro"),
    opaque("property"),
    opaque("row"),
    with_fields(
        "strings",
        &[with_fields("compare", COMPARISON_OPERANDS), with_fields("concat", COMPARISON_OPERANDS)],
    ),
    opaque("use namespace"),
    opaque("use object"),
    opaque("variable"),
];

const ARITHMETIC: &[LibraryObject] = &[
    with_fields("add", OPERANDS),
    with_fields("subtract", OPERANDS),
    with_fields("multiply", OPERANDS),
    with_fields("divide", OPERANDS),
    with_fields("minus", &[opaque("operand")]),
    with_fields("compare", COMPARISON_OPERANDS),
    with_fields("equals", &[opaque("what"), opaque("to")]),
    with_fields("by string", &[opaque("input")]),
];
const OPERANDS: &[LibraryObject] = &[opaque("left operand"), opaque("right operand")];
const COMPARISON_OPERANDS: &[LibraryObject] = &[opaque("what"), opaque("with")];

/// The link prototypes, and the fields that a link has besides those of its target.
pub(super) const LINK_NAMES: [&str; 6] =
    ["link", "variable", "assignable", "property", "cast", "interface"];

const MODULES: [(&str, &[LibraryObject]); 4] =
    [("Console", CONSOLE), ("Collections", COLLECTIONS), ("Macros", MACROS), ("Test", TEST)];

const CONSOLE: &[LibraryObject] =
    &[with_fields("main", &[]), opaque("print"), opaque("print error"), opaque("print to console")];

const COLLECTIONS: &[LibraryObject] = &[
    opaque("array list"),
    opaque("collection"),
    opaque("iterator"),
    opaque("list"),
    opaque("mutable list"),
    opaque("row list"),
];

const MACROS: &[LibraryObject] =
    &[opaque("eq"), opaque("ne"), opaque("lt"), opaque("le"), opaque("gt"), opaque("ge")];

const TEST: &[LibraryObject] = &[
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
pub(super) fn module(name: &str) -> Option<&'static [LibraryObject]> {
    MODULES.iter().find(|it| it.0.eq_ignore_ascii_case(name)).map(|it| it.1)
}

/// The standard module that has an object with this folded name.
pub(super) fn module_with(object: &str) -> Option<&'static str> {
    MODULES.iter().find(|it| it.1.iter().any(|it| it.name == object)).map(|it| it.0)
}
