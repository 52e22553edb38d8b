//! The words for syntax errors.

use purview_core::source::span::Span;
use purview_frontend::lines::line_end;
use purview_frontend::phrases;

use super::Lowering;
use crate::syntax::keyword::Keyword;
use crate::syntax::tokens::{Kind, Token};
use crate::syntax::{Pair, Rule, tokens};

impl Lowering<'_, '_> {
    /// Reports an error, unless its line has had one.
    pub(super) fn syntax_error(&mut self, at: Span, message: String, help: Option<&str>) {
        if self.spoiled.contains(&at.start) || self.reader.is_abandoned() {
            return;
        }
        let (input, base) = (&self.cursor.input, self.cursor.input.span(0, 0).start);
        let start = input.text.floor_char_boundary(at.start.saturating_sub(base) as usize);
        self.spoiled = at.start..input.span(start, line_end(&input.text, start)).end + 1;
        self.reader.syntax_error(at, message).help = help.map(String::from);
    }

    /// Reports an error in the current piece, unless that has had one.
    pub(super) fn flaw(&mut self, at: Span, message: String, help: Option<&str>) {
        if self.cursor.damage.is_none() {
            self.cursor.damage = Some(0);
            self.syntax_error(at, message, help);
        }
    }

    /// Reports the empty pair by which the grammar says that something is lacking.
    pub(super) fn missing(&mut self, marker: &Pair) {
        let (what, is_bracket) = match marker.as_rule() {
            Rule::no_name => ("a name", false),
            Rule::no_constant => ("a name that starts with `#`", false),
            Rule::no_equals => ("`=`", false),
            Rule::no_range => ("`=` or `In`", false),
            Rule::no_limit => ("`To`", false),
            Rule::no_size => ("a size between `[` and `]`", false),
            Rule::no_opening => ("`(`", false),
            Rule::no_round => ("`)`", true),
            Rule::no_square => ("`]`", true),
            Rule::no_comma_or_round => ("`,` or `)`", true),
            Rule::no_comma_or_curly => ("`,` or `}`", true),
            _ => ("a value", false),
        };
        self.lack(what, self.range(marker).start);
        self.cursor.damage = self.cursor.damage.map(|open| open + usize::from(is_bracket));
    }

    /// Reports that the current piece lacks `what` at `position`, unless it has had an error.
    pub(super) fn lack(&mut self, what: &str, position: usize) {
        if self.cursor.damage.is_none() {
            self.cursor.damage = Some(0);
            self.expected(what, position);
        }
    }

    /// If the line ends at `position`, the error is on that line and not on the next.
    pub(super) fn expected(&mut self, what: &str, position: usize) {
        let text = self.cursor.text();
        let found = tokens::next(text, position);
        let ends_line = |last: &Token| match found.kind {
            Kind::End => true,
            Kind::UnclosedComment => false,
            _ => tokens::has_line_break(&text[last.end..found.start]),
        };
        let Some(last) = self.cursor.token_before(position).filter(ends_line) else {
            return self.unexpected(what, found);
        };
        let message = format!("expected {what} after {}", describe(text, last));
        self.syntax_error(self.cursor.span_of(last), message, None);
    }

    pub(super) fn unexpected(&mut self, what: &str, found: Token) {
        let text = self.cursor.text();
        if found.kind == Kind::UnclosedComment {
            self.is_cut_short = true;
            let at = self.cursor.input.span(found.start, found.start + 2);
            return self.syntax_error(at, "this comment has no `*/`".into(), None);
        }
        let message = format!("expected {what}, found {}", describe(text, found));
        self.syntax_error(self.cursor.span_of(found), message, advice(text, found));
    }

    pub(super) fn reserved(&mut self, keyword: Keyword, at: Span) {
        self.flaw(at, format!("`{keyword}` is a reserved word"), Some("choose another name"));
    }

    /// Whether `=` follows `word`, as it follows no keyword.
    pub(super) fn is_assigned(&self, word: Token) -> bool {
        self.cursor.text()[word.end..].trim_start_matches([' ', '\t']).starts_with('=')
    }

    /// An assignment to a reserved word.
    pub(super) fn reserved_target(&mut self, keyword: Keyword, token: Token) {
        let at = self.cursor.take(token);
        self.reserved(keyword, at);
        self.cursor.damage = None;
        self.recover(0);
    }

    /// A token that can start no statement.
    pub(super) fn no_statement(&mut self, token: Token) {
        self.unexpected("a statement", token);
        self.cursor.take(token);
        self.recover(usize::from(token.kind == Kind::Opening));
    }
}

fn describe(text: &str, token: Token) -> String {
    let written = token.text(text);
    match (token.kind, written.chars().next()) {
        (Kind::String, Some('\'')) => "a character".into(),
        (Kind::String, _) => "a string".into(),
        (_, None) => "the end of the text".into(),
        (_, Some(first)) if !first.is_ascii_graphic() && !first.is_alphanumeric() => {
            format!("the character U+{:04X}", u32::from(first))
        }
        _ => phrases::quoted(written),
    }
}

/// Help for habits from other languages.
fn advice(text: &str, found: Token) -> Option<&'static str> {
    let before = text.as_bytes()[..found.start].last();
    Some(match (before, &text.as_bytes()[found.start..]) {
        (Some(b'='), [b'=', ..]) => "to compare, write one `=`",
        (Some(b'~'), [b'=', ..]) | (_, [b'!', b'=', ..]) => "\"is not equal to\" is written `<>`",
        (Some(b'&'), [b'&', ..]) | (Some(b'|'), [b'|', ..]) | (_, [b'!', ..]) => {
            "the logical operators are `And`, `Or` and `Not`"
        }
        (_, [b'+' | b'-' | b'*' | b'/', b'=', ..] | [b'+', b'+', ..]) => {
            "write the assignment in full, as in `n = n + 1`"
        }
        (Some(b'/'), [b'/', ..]) | (_, [b'/', b'/', ..] | [b'-', b'-', ..]) => {
            "a comment starts with `;`"
        }
        _ => match found.keyword(text)? {
            Keyword::Then => "`Then` stands only after the first condition of an `If` of one line",
            Keyword::Xor => "the exclusive or is written `~`",
            _ => return None,
        },
    })
}
