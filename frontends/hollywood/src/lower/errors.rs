//! Reports syntax errors.

use purview_core::source::span::Span;
use purview_frontend::lines::line_end;
use purview_frontend::phrases;

use super::Lowering;
use crate::syntax::keyword::Keyword;
use crate::syntax::tokens::{Kind, Token};
use crate::syntax::{Pair, Rule, tokens};

impl Lowering<'_, '_> {
    /// Reports an error, unless its line already has one.
    pub(super) fn syntax_error(&mut self, at: Span, message: String, help: Option<&str>) {
        if self.error_line.contains(&at.start) || self.reader.is_abandoned() {
            return;
        }
        let (input, base) = (&self.cursor.input, self.cursor.input.span(0, 0).start);
        let start = input.text.floor_char_boundary(at.start.saturating_sub(base) as usize);
        self.error_line = at.start..input.span(start, line_end(&input.text, start)).end + 1;
        self.reader.syntax_error(at, message).help = help.map(String::from);
    }

    /// Reports an error in the current fragment, unless the fragment already has one.
    pub(super) fn fragment_error(&mut self, at: Span, message: String, help: Option<&str>) {
        if self.cursor.open_brackets_at_error.is_none() {
            self.cursor.open_brackets_at_error = Some(0);
            self.syntax_error(at, message, help);
        }
    }

    /// Reports one of the grammar's `missing_*` markers.
    pub(super) fn report_marker(&mut self, marker: &Pair) {
        let (what, is_bracket) = match marker.as_rule() {
            Rule::missing_name => ("a name", false),
            Rule::missing_constant => ("a name that starts with `#`", false),
            Rule::missing_equals => ("`=`", false),
            Rule::missing_range => ("`=` or `In`", false),
            Rule::missing_limit => ("`To`", false),
            Rule::missing_size => ("a size between `[` and `]`", false),
            Rule::missing_open_paren => ("`(`", false),
            Rule::missing_close_paren => ("`)`", true),
            Rule::missing_close_bracket => ("`]`", true),
            Rule::missing_comma_or_paren => ("`,` or `)`", true),
            Rule::missing_comma_or_brace => ("`,` or `}`", true),
            _ => ("a value", false),
        };
        self.report_missing(what, self.range(marker).start);
        self.cursor.open_brackets_at_error =
            self.cursor.open_brackets_at_error.map(|open| open + usize::from(is_bracket));
    }

    /// Reports that `what` is missing at `position`, unless the current fragment already has an
    /// error.
    pub(super) fn report_missing(&mut self, what: &str, position: usize) {
        if self.cursor.open_brackets_at_error.is_none() {
            self.cursor.open_brackets_at_error = Some(0);
            self.expected(what, position);
        }
    }

    /// Reports that `what` was expected. If the line ends at `position`, the error goes on that
    /// line and not the next.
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
            self.is_truncated = true;
            let at = self.cursor.input.span(found.start, found.start + 2);
            return self.syntax_error(at, "this comment has no `*/`".into(), None);
        }
        let message = format!("expected {what}, found {}", describe(text, found));
        self.syntax_error(self.cursor.span_of(found), message, help_for(text, found));
    }

    pub(super) fn report_reserved(&mut self, keyword: Keyword, at: Span) {
        self.fragment_error(
            at,
            format!("`{keyword}` is a reserved word"),
            Some("choose another name"),
        );
    }

    /// Whether `=` follows `word`. In valid code, it never follows a keyword.
    pub(super) fn is_assigned(&self, word: Token) -> bool {
        self.cursor.text()[word.end..].trim_start_matches([' ', '\t']).starts_with('=')
    }

    /// Reports an assignment to a reserved word.
    pub(super) fn reserved_target(&mut self, keyword: Keyword, token: Token) {
        let at = self.cursor.take(token);
        self.report_reserved(keyword, at);
        self.cursor.open_brackets_at_error = None;
        self.recover(0);
    }

    /// Reports a token that cannot start a statement.
    pub(super) fn not_a_statement(&mut self, token: Token) {
        self.unexpected("a statement", token);
        self.cursor.take(token);
        self.recover(usize::from(token.kind == Kind::Opening));
    }
}

fn describe(text: &str, token: Token) -> String {
    let spelling = token.text(text);
    match (token.kind, spelling.chars().next()) {
        (Kind::String, Some('\'')) => "a character".into(),
        (Kind::String, _) => "a string".into(),
        (_, None) => "the end of the text".into(),
        (_, Some(first)) if !first.is_ascii_graphic() && !first.is_alphanumeric() => {
            format!("the character U+{:04X}", u32::from(first))
        }
        _ => phrases::quoted(spelling),
    }
}

/// Suggests a fix for syntax borrowed from other languages.
fn help_for(text: &str, found: Token) -> Option<&'static str> {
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
            Keyword::Then => "`Then` is allowed only after the first condition of a one-line `If`",
            Keyword::Xor => "the exclusive or is written `~`",
            _ => return None,
        },
    })
}
