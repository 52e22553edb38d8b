//! Pairs the keywords and the braces that open and close blocks.

use std::ops::Range;

use super::Code;
use crate::shared::limits::MAX_NESTING;

/// The keywords whose blocks end with `end` and the same keyword.
const OPENERS: [&str; 23] = [
    "function",
    "method",
    "struct",
    "interface",
    "module",
    "library",
    "scope",
    "globals",
    "loop",
    "if",
    "define",
    "enum",
    "while",
    "whilenot",
    "for",
    "do",
    "vblock",
    "textmacro",
    "zinc",
    "inject",
    "novjass",
    "externalblock",
    "repeat",
];

/// The blocks in keyword form. Each arm of an `if` is one.
pub(super) fn keyword_blocks(code: Code) -> Vec<Range<usize>> {
    let range = |(first, last)| code.range(first).start..code.range(last).end;
    pairs(code).into_iter().filter(|it| code.at(it.0) != "{").map(range).collect()
}

/// The index of each opening keyword or brace, with that of its closer, in the order of the first.
pub(super) fn pairs(code: Code) -> Vec<(usize, usize)> {
    let (mut open, mut braces, mut found) = (Vec::new(), Vec::new(), Vec::new());
    // A keyword without a closer stays open, so only the innermost ones are searched.
    let close = |open: &mut Vec<(&str, usize)>, keyword: &str| {
        let depth = open.iter().rev().take(MAX_NESTING).position(|it| it.0 == keyword)?;
        open.drain(open.len() - 1 - depth..).next().map(|it| it.1)
    };
    for index in 0..code.tokens.len() {
        let written = code.at(index);
        let word = written.trim_start_matches('#').trim_end_matches("_once");
        let is_first = || code.before(index, 1) == "//!" || code.starts_statement(index);
        if written == "{" {
            // The block of the keyword in front of it is in braces.
            let header = open.last().map(|it: &(&str, usize)| it.1);
            let is_header = |it: usize| (it + 1..index).rev().all(|it| !code.starts_line(it));
            if header.is_some_and(|it| is_header(it) && !opens_by_keyword(code, it, index)) {
                open.pop();
            }
            braces.push(index);
        } else if written == "}" {
            found.extend(braces.pop().map(|it| (it, index)));
        } else if let Some(keyword) = word.strip_prefix("end").filter(|it| OPENERS.contains(it)) {
            found.extend(close(&mut open, keyword).map(|it| (it, index)));
        } else if matches!(word, "else" | "elseif") && is_first() && !is_brace_arm(code, index) {
            if let Some((_, arm)) = open.pop_if(|it| it.0 == "if") {
                found.push((arm, index));
                open.push(("if", index));
            }
        } else if OPENERS.contains(&word) && is_first() {
            // An `if` may have its one statement on the same line.
            let is_whole =
                written == "if" && first_on_line(code, index, ["then", ";"]) == Some(";");
            open.extend((!is_whole).then_some((word, index)));
        }
    }
    found.sort_unstable();
    found
}

/// Whether a brace on the line of the keyword at `opener` belongs to something inside its block.
fn opens_by_keyword(code: Code, opener: usize, brace: usize) -> bool {
    code.before(opener, 1) == "//!"
        || code.at(opener).starts_with('#')
        || code.before(brace, 1) == "then"
}

/// Whether an `else` or `elseif` continues an `if` in braces.
fn is_brace_arm(code: Code, index: usize) -> bool {
    let has_brace =
        code.at(index + 1) == "{" || first_on_line(code, index, ["then", "{"]) == Some("{");
    code.before(index, 1) == "}" && (has_brace || !code.starts_line(index))
}

/// The first of `words` that follows the token at `index` on its line.
fn first_on_line<'a>(code: Code<'a>, index: usize, words: [&str; 2]) -> Option<&'a str> {
    const MAX_CONDITION_TOKENS: usize = 1000;
    let line = (index + 1..).take(MAX_CONDITION_TOKENS).take_while(|it| !code.starts_line(*it));
    line.map(|it| code.at(it)).find(|it| words.contains(it))
}
