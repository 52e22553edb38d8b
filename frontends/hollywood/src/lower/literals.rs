//! Numbers, strings and constant words: their errors, and their values for a run.

use purview_core::program::Operation;

use super::Lowering;
use crate::actions::Action;
use crate::syntax::literal::Flaw;
use crate::syntax::{Pair, Rule, literal};

impl Lowering<'_, '_> {
    /// A number, a string, `True`, `False`, `Nil`, or the name of a field.
    pub(super) fn literal(&mut self, part: &Pair) {
        if self.keeps_operations() {
            let operation = match self.is_for_run.then(|| literal_action(part)) {
                None => Operation::Literal(0),
                Some(Ok(action)) => Operation::Literal(self.code(action)),
                Some(Err(what)) => Operation::Unsupported(what),
            };
            self.leaf(operation, self.span(part));
        }
    }

    pub(super) fn number(&mut self, number: &Pair) {
        self.literal(number);
        if self.cursor.text()[self.range(number).end..].starts_with("..") {
            let message = "a number needs a space before `..`".into();
            self.flaw(self.span(number), message, None);
        }
    }

    pub(super) fn string(&mut self, string: &Pair) {
        self.literal(string);
        let Err(flaw) = literal::string(string.as_str()) else { return };
        let (text, start) = (string.as_str(), self.range(string).start);
        let (range, message, help) = match flaw {
            Flaw::Unclosed if text.starts_with("[[") => {
                self.is_cut_short = true;
                (0..2, "this long string has no `]]`", None)
            }
            Flaw::Unclosed if text.starts_with('\'') => {
                (0..text.len(), "this character has no closing `'`", None)
            }
            Flaw::Unclosed => (
                0..text.len(),
                "this string is not closed on its line",
                Some("a string of several lines stands between `[[` and `]]`"),
            ),
            Flaw::EmptyCharacter => {
                (0..2, "`''` holds no character", Some("the empty string is `\"\"`"))
            }
            Flaw::UnknownEscape(range) => {
                (range, "this is not a known escape", Some("for a backslash itself, write `\\\\`"))
            }
            Flaw::CodeTooLarge(range) => (range, "the code in an escape is at most 255", None),
        };
        let at = self.cursor.input.span(start + range.start, start + range.end);
        self.flaw(at, message.into(), help);
    }
}

/// The error names what a run cannot hold.
fn literal_action(part: &Pair) -> Result<Action, &'static str> {
    let text = part.as_str();
    match part.as_rule() {
        Rule::number => literal::number(text).map(Action::Number).ok_or("a number of this size"),
        Rule::field => Ok(Action::Text(text.to_ascii_lowercase().into())),
        Rule::word_value if text.eq_ignore_ascii_case("nil") => Ok(Action::Nil),
        Rule::word_value => Ok(Action::Number(text.eq_ignore_ascii_case("true").into())),
        _ => {
            let value = literal::string(text).map_err(|_| "this string")?;
            let beyond_ascii = |text: &str| text.chars().filter(|it| !it.is_ascii()).count();
            if text.starts_with('\'') {
                let character: char =
                    value.parse().map_err(|_| "several characters as a number")?;
                Ok(Action::Number(u32::from(character).into()))
            } else if beyond_ascii(&value) > beyond_ascii(text) {
                Err("a string with a raw byte above 127")
            } else {
                Ok(Action::Text(value.as_ref().into()))
            }
        }
    }
}
