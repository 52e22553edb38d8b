//! Numbers, strings and constant words. They are decoded only for a run.

use std::str::Chars;

use purview_core::program::{Opcode, Operation};

use super::Lowering;
use crate::codes::{Item, Operator};
use crate::syntax::{Pair, Pairs, Rule};

impl<'t> Lowering<'_, 't> {
    /// The code of what `make` gives, if the program is to be run.
    pub(super) fn item(&mut self, make: impl FnOnce() -> Item) -> Opcode {
        if self.keeps_operations() { self.notes.tables.add(make()) } else { Opcode::default() }
    }

    /// A number, a symbol such as `\name`, or a word that is a value.
    pub(super) fn literal(&mut self, written: &str) {
        if !self.keeps_operations() {
            return;
        }
        let operation = match decode_literal(written) {
            Some(item) => Operation::Literal(self.item(|| item)),
            None => Operation::Unsupported("an integer that needs more than 64 bits"),
        };
        self.leaf(operation, written);
    }

    /// A string, and those among `rest` that adjoin it.
    pub(super) fn strings(&mut self, first: Pair<'t>, rest: &mut Pairs<'t>) {
        let (mark, written) = (self.mark(), first.as_str());
        let mut is_joined = self.string(first);
        while let Some(next) = rest.peek().filter(|it| it.as_rule() == Rule::string) {
            rest.next();
            self.string(next);
            is_joined = true;
        }
        if is_joined {
            self.wrap(mark, Operator::Join.own(), written);
        }
    }

    /// Returns whether it has code in it, and so several parts.
    fn string(&mut self, string: Pair<'t>) -> bool {
        let written = string.as_str();
        let embedded = string.into_inner();
        let has_code = !embedded.is_empty();
        if !self.keeps_operations() {
            self.expressions(embedded);
            return has_code;
        }
        let quotes = if written.starts_with("\"\"\"") { 3 } else { 1 };
        let (mut start, end) = (quotes, written.len() - quotes);
        for code in embedded {
            let code_start = self.offset(code.as_str()) - self.offset(written);
            self.characters(&written[start..code_start], true);
            start = code_start + code.as_str().len() + "}".len();
            self.expression(code);
        }
        self.characters(&written[start..end], false);
        has_code
    }

    fn characters(&mut self, written: &str, precedes_code: bool) {
        let operation = match unescape(written, precedes_code) {
            Some(text) => Operation::Literal(self.item(|| Item::Text(text))),
            None => Operation::Unsupported("an escape in this string, whose meaning is not known"),
        };
        self.leaf(operation, written);
    }
}

fn decode_literal(written: &str) -> Option<Item> {
    Some(match written {
        "undefined" => Item::Undefined,
        "null" => Item::Null,
        "true" | "false" => Item::Boolean(written == "true"),
        "inf" => Item::Float(f64::INFINITY),
        _ if written.starts_with('\\') => Item::Text(written[1..].into()),
        _ if written.starts_with(char::is_alphabetic) => Item::Type(written.parse().ok()?),
        _ if written.contains(['x', 'X']) => {
            Item::Integer(u64::from_str_radix(&written[2..], 16).ok()?.cast_signed())
        }
        _ if written.contains(['.', 'e', 'E']) => Item::Float(written.parse().ok()?),
        _ => Item::Integer(written.parse().ok()?),
    })
}

/// Text that precedes code ends at its `${`.
fn unescape(written: &str, precedes_code: bool) -> Option<String> {
    let (mut text, mut rest) = (String::new(), written.chars());
    while let Some(next) = rest.next() {
        match next {
            '$' if precedes_code && rest.as_str().starts_with('{') => break,
            '\\' => text.push(escaped(&mut rest)?),
            // A string over several lines is the same whatever ends the lines of its file.
            '\r' if rest.as_str().starts_with('\n') => {}
            '\r' => text.push('\n'),
            _ => text.push(next),
        }
    }
    Some(text)
}

fn escaped(rest: &mut Chars) -> Option<char> {
    Some(match rest.next()? {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'b' => '\u{8}',
        'f' => '\u{c}',
        'u' => char::from_u32(
            (0..4).try_fold(0, |code, _| Some(code * 16 + rest.next()?.to_digit(16)?))?,
        )?,
        sign if sign.is_ascii_punctuation() => sign,
        _ => return None,
    })
}
