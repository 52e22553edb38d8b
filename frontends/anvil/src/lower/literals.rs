//! Lowers numbers, strings and constant keywords. They are decoded only if the program will run.

use std::str::Chars;

use purview_core::program::{Opcode, Operation};

use super::Lowering;
use super::opcodes::{Constant, Operator};
use crate::syntax::{Pair, Pairs, Rule};

impl<'t> Lowering<'_, 't> {
    /// Adds a constant and returns its opcode. Does nothing unless the program will run.
    pub(super) fn add_constant(&mut self, create: impl FnOnce() -> Constant) -> Opcode {
        if self.keeps_operations() { self.lowered.tables.add(create()) } else { Opcode::default() }
    }

    /// Lowers a number, a symbol such as `\name`, or a keyword that is a value.
    pub(super) fn literal(&mut self, source_text: &str) {
        if !self.keeps_operations() {
            return;
        }
        let operation = match decode_literal(source_text) {
            Some(item) => Operation::Literal(self.add_constant(|| item)),
            None => Operation::Unsupported("an integer that needs more than 64 bits"),
        };
        self.leaf(operation, source_text);
    }

    /// Lowers a string and any adjacent strings at the start of `rest`.
    pub(super) fn strings(&mut self, first: Pair<'t>, rest: &mut Pairs<'t>) {
        let (mark, source_text) = (self.mark(), first.as_str());
        let mut needs_concatenation = self.string(first);
        while let Some(next) = rest.peek().filter(|it| it.as_rule() == Rule::string) {
            rest.next();
            self.string(next);
            needs_concatenation = true;
        }
        if needs_concatenation {
            self.wrap(mark, Operator::Concatenate.intrinsic(), source_text);
        }
    }

    /// Lowers one string. Returns whether it is interpolated, and so has several parts.
    fn string(&mut self, string: Pair<'t>) -> bool {
        let source_text = string.as_str();
        let interpolations = string.into_inner();
        let has_code = !interpolations.is_empty();
        if !self.keeps_operations() {
            self.expressions(interpolations);
            return has_code;
        }
        let quotes = if source_text.starts_with("\"\"\"") { 3 } else { 1 };
        let (mut start, end) = (quotes, source_text.len() - quotes);
        for code in interpolations {
            let code_start = self.offset(code.as_str()) - self.offset(source_text);
            self.string_part(&source_text[start..code_start], true);
            start = code_start + code.as_str().len() + "}".len();
            self.expression(code);
        }
        self.string_part(&source_text[start..end], false);
        has_code
    }

    fn string_part(&mut self, source_text: &str, precedes_code: bool) {
        let operation = match unescape(source_text, precedes_code) {
            Some(text) => Operation::Literal(self.add_constant(|| Constant::String(text))),
            None => Operation::Unsupported("an unknown escape sequence in this string"),
        };
        self.leaf(operation, source_text);
    }
}

fn decode_literal(source_text: &str) -> Option<Constant> {
    Some(match source_text {
        "undefined" => Constant::Undefined,
        "null" => Constant::Null,
        "true" | "false" => Constant::Boolean(source_text == "true"),
        "inf" => Constant::Float(f64::INFINITY),
        _ if source_text.starts_with('\\') => Constant::String(source_text[1..].into()),
        _ if source_text.starts_with(char::is_alphabetic) => {
            Constant::Type(source_text.parse().ok()?)
        }
        _ if source_text.contains(['x', 'X']) => {
            Constant::Integer(u64::from_str_radix(&source_text[2..], 16).ok()?.cast_signed())
        }
        _ if source_text.contains(['.', 'e', 'E']) => Constant::Float(source_text.parse().ok()?),
        _ => Constant::Integer(source_text.parse().ok()?),
    })
}

/// Returns `None` for an unknown escape. If `precedes_code` is set, the text ends at its `${`.
fn unescape(source_text: &str, precedes_code: bool) -> Option<String> {
    let (mut text, mut rest) = (String::new(), source_text.chars());
    while let Some(next) = rest.next() {
        match next {
            '$' if precedes_code && rest.as_str().starts_with('{') => break,
            '\\' => text.push(decode_escape(&mut rest)?),
            // Line endings are normalized, so that a multi-line string is the same on every system.
            '\r' if rest.as_str().starts_with('\n') => {}
            '\r' => text.push('\n'),
            _ => text.push(next),
        }
    }
    Some(text)
}

fn decode_escape(rest: &mut Chars) -> Option<char> {
    Some(match rest.next()? {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'b' => '\u{8}',
        'f' => '\u{c}',
        'u' => char::from_u32(
            (0..4).try_fold(0, |code, _| Some(code * 16 + rest.next()?.to_digit(16)?))?,
        )?,
        character if character.is_ascii_punctuation() => character,
        _ => return None,
    })
}
