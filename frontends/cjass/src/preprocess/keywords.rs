//! The reserved words of JASS2.

/// Whether JASS2 reserves `word`.
pub(crate) fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "and"
            | "array"
            | "call"
            | "constant"
            | "debug"
            | "else"
            | "elseif"
            | "endfunction"
            | "endglobals"
            | "endif"
            | "endloop"
            | "exitwhen"
            | "extends"
            | "false"
            | "function"
            | "globals"
            | "if"
            | "local"
            | "loop"
            | "native"
            | "not"
            | "nothing"
            | "null"
            | "or"
            | "return"
            | "returns"
            | "set"
            | "takes"
            | "then"
            | "true"
            | "type"
    )
}
