//! Gentee's syntax: a scanner that finds blocks, and a pest grammar for the statements in them.

mod cursor;
mod errors;
mod escapes;
mod literals;
mod numbers;
mod operator;
mod record;
mod scan;

pub(super) use self::cursor::{Cursor, Next};
pub(super) use self::errors::{describe, diagnose, misplaced_keyword};
pub(super) use self::escapes::Decoder;
pub(super) use self::numbers::Number;
pub(super) use self::operator::Operator;
pub(super) use self::scan::{ERROR_PLACEHOLDER, MarkerKind, ScanError, scan, tokens};

#[derive(pest_derive::Parser)]
#[grammar = "syntax/gentee.pest"]
pub(super) struct Grammar;

pub(super) type Pair<'a> = pest::iterators::Pair<'a, Rule>;
pub(super) type Pairs<'a> = pest::iterators::Pairs<'a, Rule>;

/// Whether `word` starts a command, which is Gentee's term for a top-level item.
pub(super) fn is_command(word: &str) -> bool {
    is_function_keyword(word)
        || matches!(
            word,
            "extern" | "type" | "global" | "define" | "import" | "include" | "private" | "public"
        )
}

pub(super) fn is_function_keyword(word: &str) -> bool {
    matches!(word, "func" | "method" | "property" | "operator" | "text")
}

pub(super) fn is_keyword(word: &str) -> bool {
    is_command(word)
        || is_inner_keyword(word)
        || matches!(
            word,
            "break"
                | "case"
                | "continue"
                | "default"
                | "do"
                | "elif"
                | "else"
                | "for"
                | "foreach"
                | "fornum"
                | "goto"
                | "if"
                | "ifdef"
                | "return"
                | "subfunc"
                | "switch"
                | "while"
                | "with"
        )
}

/// Whether `word` is a keyword that can appear in the middle of a statement.
fn is_inner_keyword(word: &str) -> bool {
    matches!(word, "as" | "of" | "sizeof" | "label" | "func" | "cdecl" | "stdcall")
}

pub(super) fn starts_name(text: &str) -> bool {
    text.bytes().next().is_some_and(|it| is_name_byte(it) && !it.is_ascii_digit())
}

/// The name, keyword or number that `text` starts with, which may be empty.
pub(super) fn first_word(text: &str) -> &str {
    &text[..text.bytes().position(|it| !is_name_byte(it)).unwrap_or(text.len())]
}

/// The length of the `$NAME` or `$NAME$` that `text` starts with.
fn macro_length(text: &str) -> Option<usize> {
    let end = 1 + first_word(text.strip_prefix('$').filter(|it| starts_name(it))?).len();
    Some(end + usize::from(text[end..].starts_with('$')))
}

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| it.is_ascii() && !is_name_byte(it as u8)).filter(|it| starts_name(it))
}

/// Whether `pair` is a name, or a macro that may expand to one.
pub(super) fn is_identifier(pair: &Pair) -> bool {
    matches!(pair.as_rule(), Rule::name | Rule::macro_name)
}

/// The name after the `.` or `~` of a member access.
pub(super) fn member_name<'t>(member: &Pair<'t>) -> &'t str {
    member.as_str()[1..].trim_ascii_start()
}

#[inline]
fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte >= 0x80
}
