//! Error recovery: finds where parsing resumes after a syntax error.

use super::errors::SyntaxError;
use super::lexer::{Kind, Lexer};
use super::{keywords, nesting};

#[derive(Clone, Copy, PartialEq)]
enum OpenDelimiter {
    Bracket,
    /// The parentheses of a loop header, where `;` does not end the fragment.
    LoopHeader,
    List,
    /// A block of an inline function.
    Body,
}

/// Returns the end of the invalid fragment at `start`. A block that follows it is left to be
/// parsed.
pub(crate) fn end_of_fragment(text: &str, start: usize, error: &SyntaxError) -> usize {
    if error.is_incomplete {
        return error.unexpected_start;
    }
    let (mut open, mut previous, mut expects_body) = (Vec::new(), "", false);
    for token in Lexer::new(text, start) {
        let source_text = &text[token.start..token.end];
        let may_end = token.start >= error.unexpected_start && !open.contains(&OpenDelimiter::Body);
        match token.kind {
            Kind::Punctuation(b'(') if matches!(previous, "for" | "foreach") => {
                open.push(OpenDelimiter::LoopHeader);
            }
            Kind::Punctuation(byte @ (b'(' | b'[')) => {
                expects_body |= byte == b'(' && previous == "function";
                open.push(OpenDelimiter::Bracket);
            }
            Kind::Punctuation(b')' | b']') => {
                open.pop_if(|it| matches!(it, OpenDelimiter::Bracket | OpenDelimiter::LoopHeader));
            }
            Kind::Punctuation(b'{') if previous == "\\" => open.push(OpenDelimiter::List),
            Kind::Punctuation(b'{') if may_end && matches!(previous, "=" | "(" | ",") => {
                open.push(OpenDelimiter::List);
            }
            Kind::Punctuation(b'{') if may_end && !expects_body => return token.start,
            Kind::Punctuation(b'{') => {
                expects_body = false;
                open.push(OpenDelimiter::Body);
            }
            Kind::Punctuation(b'}') => {
                match open
                    .iter()
                    .rposition(|it| matches!(it, OpenDelimiter::List | OpenDelimiter::Body))
                {
                    Some(brace) => open.truncate(brace),
                    None => return token.start,
                }
            }
            Kind::Punctuation(b';')
                if may_end && open.last() != Some(&OpenDelimiter::LoopHeader) =>
            {
                return token.end;
            }
            // The string includes the rest of its line, and so the end of the fragment.
            Kind::UnclosedString if may_end => {
                return token.end - usize::from(source_text.ends_with('{'));
            }
            Kind::Word
                if may_end
                    && token.start > start
                    && keywords::starts_fragment(source_text)
                    && nesting::indentation(text, token.start).is_some() =>
            {
                return token.start;
            }
            _ => {}
        }
        previous = source_text;
    }
    text.len()
}

/// Skips the rest of a very long line. Each pest error copies its line, so many errors on such a
/// line would take quadratic time.
pub(crate) fn skip_long_line(text: &str, offset: usize) -> usize {
    const MAX_LINE_BYTES: usize = 100_000;
    let rest = &text.as_bytes()[offset..];
    let length = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
    if length > MAX_LINE_BYTES { offset + length } else { offset }
}

/// Returns the end of the block whose `{` is at `start`.
pub(crate) fn end_of_block(text: &str, start: usize) -> usize {
    let mut depth = 0_usize;
    for token in Lexer::new(text, start) {
        match token.kind {
            Kind::Punctuation(b'{') => depth += 1,
            Kind::Punctuation(b'}') if depth <= 1 => return token.end,
            Kind::Punctuation(b'}') => depth -= 1,
            _ => {}
        }
    }
    text.len()
}
