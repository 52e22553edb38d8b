//! Where reading goes on after a broken piece.

use super::fault::Fault;
use super::lexer::{Kind, Tokens};
use super::{nesting, words};

#[derive(Clone, Copy, PartialEq)]
enum Open {
    Bracket,
    /// The parentheses of a loop, in which `;` ends nothing.
    LoopHeader,
    List,
    /// A block of an inline function.
    Body,
}

/// The end of the piece that starts at `start`. A block that belongs to it is left to be read.
pub(crate) fn end_of_piece(text: &str, start: usize, fault: &Fault) -> usize {
    if fault.is_cut_short {
        return fault.misfit;
    }
    let (mut open, mut previous, mut awaits_body) = (Vec::new(), "", false);
    for token in Tokens::new(text, start) {
        let written = &text[token.start..token.end];
        let may_end = token.start >= fault.misfit && !open.contains(&Open::Body);
        match token.kind {
            Kind::Sign(b'(') if matches!(previous, "for" | "foreach") => {
                open.push(Open::LoopHeader);
            }
            Kind::Sign(sign @ (b'(' | b'[')) => {
                awaits_body |= sign == b'(' && previous == "function";
                open.push(Open::Bracket);
            }
            Kind::Sign(b')' | b']') => {
                open.pop_if(|it| matches!(it, Open::Bracket | Open::LoopHeader));
            }
            Kind::Sign(b'{') if previous == "\\" => open.push(Open::List),
            Kind::Sign(b'{') if may_end && matches!(previous, "=" | "(" | ",") => {
                open.push(Open::List);
            }
            Kind::Sign(b'{') if may_end && !awaits_body => return token.start,
            Kind::Sign(b'{') => {
                awaits_body = false;
                open.push(Open::Body);
            }
            Kind::Sign(b'}') => {
                match open.iter().rposition(|it| matches!(it, Open::List | Open::Body)) {
                    Some(brace) => open.truncate(brace),
                    None => return token.start,
                }
            }
            Kind::Sign(b';') if may_end && open.last() != Some(&Open::LoopHeader) => {
                return token.end;
            }
            // It has swallowed the rest of its line, and with it the end of the piece.
            Kind::UnclosedString if may_end => {
                return token.end - usize::from(written.ends_with('{'));
            }
            Kind::Word
                if may_end
                    && token.start > start
                    && words::starts_piece(written)
                    && nesting::indentation(text, token.start).is_some() =>
            {
                return token.start;
            }
            _ => {}
        }
        previous = written;
    }
    text.len()
}

/// Each of pest's errors copies its line, so a huge line gets only one.
pub(crate) fn past_huge_line(text: &str, at: usize) -> usize {
    const HUGE: usize = 100_000;
    let rest = &text.as_bytes()[at..];
    let length = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
    if length > HUGE { at + length } else { at }
}

/// The end of the block whose `{` stands at `start`.
pub(crate) fn end_of_block(text: &str, start: usize) -> usize {
    let mut depth = 0_usize;
    for token in Tokens::new(text, start) {
        match token.kind {
            Kind::Sign(b'{') => depth += 1,
            Kind::Sign(b'}') if depth <= 1 => return token.end,
            Kind::Sign(b'}') => depth -= 1,
            _ => {}
        }
    }
    text.len()
}
