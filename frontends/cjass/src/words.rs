//! Reserved words, and phrases that several messages share.

use purview_frontend::phrases::{alternatives, count};

pub(crate) fn argument_count(name: &str, accepted: &[usize], given: usize) -> String {
    let mut accepted = accepted.to_vec();
    accepted.sort_unstable();
    let last = accepted.pop().map(|last| count(last, "argument"));
    let items: Vec<String> = accepted.iter().map(usize::to_string).chain(last).collect();
    format!("`{name}` takes {}, but gets {given}", alternatives(&items))
}

/// Whether `byte` can be part of a name or a number.
#[inline]
pub(crate) fn is_word_byte(byte: u8) -> bool {
    static TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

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
