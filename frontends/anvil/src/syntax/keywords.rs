//! The reserved words.

pub(crate) fn is_keyword(word: &str) -> bool {
    is_value_keyword(word)
        || starts_fragment(word)
        || matches!(word, "as" | "extends" | "implements" | "module" | "super" | "this")
        || matches!(word, "has" | "in" | "is" | "new" | "defined" | "delete")
        || matches!(word, "classof" | "cloneof" | "copyof" | "sizeof" | "typeof")
}

/// Whether `word` is a constant or the name of a built-in type.
pub(crate) fn is_value_keyword(word: &str) -> bool {
    matches!(word, "true" | "false" | "null" | "undefined" | "inf")
        || matches!(word, "boolean" | "float" | "int" | "string")
}

/// Whether a statement or a definition can start with the keyword `word`.
pub(crate) fn starts_fragment(word: &str) -> bool {
    is_definition_only(word)
        || matches!(word, "var" | "function" | "synchronized" | "if" | "else" | "switch" | "case")
        || matches!(word, "default" | "for" | "foreach" | "while" | "do" | "break" | "continue")
        || matches!(word, "try" | "catch" | "finally" | "throw" | "return" | "yield" | "exit")
        || matches!(word, "assert" | "print" | "println" | "printbr")
}

/// Whether `word` starts a definition that is not allowed inside a function.
pub(crate) fn is_definition_only(word: &str) -> bool {
    matches!(word, "class" | "const" | "import" | "interface" | "namespace" | "static")
}
