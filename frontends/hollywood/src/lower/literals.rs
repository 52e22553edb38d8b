//! Lowers literals, and reports the errors in them.

use purview_core::program::Operation;

use super::Lowering;
use super::actions::Action;
use crate::syntax::literal::LiteralError;
use crate::syntax::{Pair, Rule, literal};

impl Lowering<'_, '_> {
    /// Lowers a number, a string, `True`, `False`, `Nil`, or the name of a field.
    pub(super) fn literal(&mut self, part: &Pair) {
        if self.keeps_operations() {
            let operation = match self.is_for_run.then(|| literal_action(part)) {
                None => Operation::Literal(0),
                Some(Ok(action)) => Operation::Literal(self.encode(action)),
                Some(Err(what)) => Operation::Unsupported(what),
            };
            self.leaf(operation, self.span(part));
        }
    }

    pub(super) fn number(&mut self, number: &Pair) {
        self.literal(number);
        if self.cursor.text()[self.range(number).end..].starts_with("..") {
            let message = "a number needs a space before `..`".into();
            self.fragment_error(self.span(number), message, None);
        }
    }

    pub(super) fn string(&mut self, string: &Pair) {
        self.literal(string);
        let Err(error) = literal::string(string.as_str()) else { return };
        let (text, start) = (string.as_str(), self.range(string).start);
        let (range, message, help) = match error {
            LiteralError::Unclosed if text.starts_with("[[") => {
                self.is_truncated = true;
                (0..2, "this long string has no `]]`", None)
            }
            LiteralError::Unclosed if text.starts_with('\'') => {
                (0..text.len(), "this character has no closing `'`", None)
            }
            LiteralError::Unclosed => (
                0..text.len(),
                "this string is not closed on its line",
                Some("a multi-line string is written between `[[` and `]]`"),
            ),
            LiteralError::EmptyCharacter => {
                (0..2, "`''` is an empty character literal", Some("the empty string is `\"\"`"))
            }
            LiteralError::UnknownEscape(range) => {
                (range, "this is not a known escape", Some("for a backslash itself, write `\\\\`"))
            }
            LiteralError::CodeTooLarge(range) => {
                (range, "the character code in an escape must be at most 255", None)
            }
        };
        let at = self.cursor.input.span(start + range.start, start + range.end);
        self.fragment_error(at, message.into(), help);
    }
}

/// The error describes a literal that the runtime cannot represent.
fn literal_action(part: &Pair) -> Result<Action, &'static str> {
    let text = part.as_str();
    match part.as_rule() {
        Rule::number => literal::number(text).map(Action::Number).ok_or("a number of this size"),
        Rule::field => Ok(Action::Text(text.to_ascii_lowercase().into())),
        Rule::keyword_literal if text.eq_ignore_ascii_case("nil") => Ok(Action::Nil),
        Rule::keyword_literal => Ok(Action::Number(text.eq_ignore_ascii_case("true").into())),
        _ => {
            let value = literal::string(text).map_err(|_| "this string")?;
            let beyond_ascii = |text: &str| text.chars().filter(|it| !it.is_ascii()).count();
            if text.starts_with('\'') {
                let character: char =
                    value.parse().map_err(|_| "a character literal with several characters")?;
                Ok(Action::Number(u32::from(character).into()))
            } else if beyond_ascii(&value) > beyond_ascii(text) {
                Err("a string with a raw byte above 127")
            } else {
                Ok(Action::Text(value.as_ref().into()))
            }
        }
    }
}
