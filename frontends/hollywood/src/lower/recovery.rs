//! Error recovery: finds where to resume parsing after a syntax error.

use purview_core::source::span::Span;

use super::Lowering;
use crate::syntax::keyword::Keyword;
use crate::syntax::tokens::{self, Kind, Token};

impl Lowering<'_, '_> {
    /// Skips past the open brackets, if they are closed, and then to the end of the statement.
    pub(super) fn recover(&mut self, open_brackets: usize) {
        let start = self.cursor.peek().start;
        let text = self.cursor.text();
        let after_brackets = bracket_end(text, start, open_brackets).unwrap_or(start);
        let end = statement_end(text, after_brackets);
        for token in tokens::from(&text[..end], start).filter(|it| it.kind == Kind::Word) {
            self.reader.mark_unparsed_name(token.text(text));
        }
        self.cursor.position = end;
    }

    /// Consumes the `Then` or `Do` that ends a header, even after stray text on its line. Missing
    /// it would make the statement seem to need a closing keyword.
    pub(super) fn take_after_header(&mut self, wanted: Keyword) -> Option<Span> {
        if let Some(at) = self.cursor.take_keyword(wanted) {
            return Some(at);
        }
        let (stray, text) = (self.cursor.peek(), self.cursor.text());
        let word = tokens::from(text, stray.start)
            .take_while(|token| !tokens::starts_line(text, token.start))
            .find(|token| token.keyword(text).is_some_and(Keyword::is_recovery_point))
            .filter(|token| token.keyword(text) == Some(wanted))?;
        self.unexpected(&format!("`{wanted}`"), stray);
        Some(self.cursor.take(word))
    }
}

/// The offset at which `open` brackets have been closed, or `None` if a statement starts first.
fn bracket_end(text: &str, mut position: usize, mut open: usize) -> Option<usize> {
    while open > 0 {
        let token = skippable(text, position)?;
        match token.kind {
            Kind::Opening => open += 1,
            Kind::Closing => open -= 1,
            _ => {}
        }
        position = token.end;
    }
    Some(position)
}

/// The end of the statement: before the next line that is not a continuation, or before a keyword.
fn statement_end(text: &str, mut position: usize) -> usize {
    let (mut is_continued, mut closes_brackets) = (false, true);
    while let Some(token) = skippable(text, position) {
        let may_start = matches!(token.kind, Kind::Word | Kind::Opening);
        let is_on_new_line = tokens::has_line_break(&text[position..token.start])
            || tokens::starts_line(text, token.start);
        if is_on_new_line && may_start && !is_continued {
            break;
        }
        is_continued = matches!(token.text(text), "," | "..");
        position = token.end;
        if token.kind == Kind::Opening && closes_brackets {
            // Stop searching after one failure, or a line of open brackets would take quadratic
            // time.
            let end = bracket_end(text, position, 1);
            (position, closes_brackets) = (end.unwrap_or(position), end.is_some());
        }
    }
    position
}

/// The next token, or `None` if parsing should resume there. A function expression counts as one
/// token.
fn skippable(text: &str, position: usize) -> Option<Token> {
    let token = tokens::next(text, position);
    let after = || tokens::next(text, token.end).text(text);
    match (token.kind, token.keyword(text)) {
        (Kind::End | Kind::Directive | Kind::UnclosedComment, _) => None,
        (_, Some(Keyword::Function)) if after() == "(" => {
            let mut depth = 0;
            let closer = tokens::from(text, token.start).find(|it| {
                depth += it.function_depth_change(text);
                depth == 0
            })?;
            Some(Token { kind: Kind::Other, end: closer.end, ..token })
        }
        // Before this punctuation, a keyword is being misused as a variable or a key.
        (_, Some(keyword))
            if keyword.is_recovery_point() && !matches!(after(), "=" | "," | ")") =>
        {
            None
        }
        _ => Some(token),
    }
}
