//! The reserved words.

pub(crate) fn is_keyword(word: &str) -> bool {
    is_value(word)
        || starts_piece(word)
        || matches!(word, "as" | "extends" | "implements" | "module" | "super" | "this")
        || matches!(word, "has" | "in" | "is" | "new" | "defined" | "delete")
        || matches!(word, "classof" | "cloneof" | "copyof" | "sizeof" | "typeof")
}

/// A constant, or the name of a built-in type.
pub(crate) fn is_value(word: &str) -> bool {
    matches!(word, "true" | "false" | "null" | "undefined" | "inf")
        || matches!(word, "boolean" | "float" | "int" | "string")
}

/// Whether a statement or a definition may begin with it.
pub(crate) fn starts_piece(word: &str) -> bool {
    is_definition_only(word)
        || matches!(word, "var" | "function" | "synchronized" | "if" | "else" | "switch" | "case")
        || matches!(word, "default" | "for" | "foreach" | "while" | "do" | "break" | "continue")
        || matches!(word, "try" | "catch" | "finally" | "throw" | "return" | "yield" | "exit")
        || matches!(word, "assert" | "print" | "println" | "printbr")
}

/// Whether it starts a definition that a function cannot hold.
pub(crate) fn is_definition_only(word: &str) -> bool {
    matches!(word, "class" | "const" | "import" | "interface" | "namespace" | "static")
}
