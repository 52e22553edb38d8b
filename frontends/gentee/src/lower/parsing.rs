//! Hands the code at a cursor to pest, and gets past what it refuses.

use pest::Parser;
use purview_core::source::span::Span;

use super::Lowering;
use crate::syntax::{
    Cursor, Grammar, MarkKind, Next, Pair, REPORTED, Rule, describe, diagnose, is_keyword,
    misplaced, words,
};

impl Lowering<'_> {
    /// Moves to whatever comes next, and says what that is.
    pub(super) fn next(&mut self, cursor: &mut Cursor) -> Next {
        loop {
            if self.reader.is_abandoned() {
                return Next::End;
            }
            let has_code = cursor.skip_blanks();
            return match cursor.mark().map(|it| it.kind) {
                // An `ifdef` may stand inside a statement, so it goes before the code above it.
                Some(MarkKind::Ifdef) if !(has_code && self.command.sets_macros) => {
                    self.conditional(cursor);
                    continue;
                }
                _ if has_code => Next::Code,
                Some(MarkKind::Open(_)) => Next::Open,
                Some(MarkKind::Text) => Next::Text,
                Some(_) => Next::Close,
                None => Next::End,
            };
        }
    }

    pub(super) fn is_next(&mut self, cursor: &mut Cursor, keyword: &str) -> bool {
        self.next(cursor) == Next::Code && cursor.word() == keyword
    }

    /// Reads a keyword that stands alone. Returns false after a syntax error.
    pub(super) fn bare_word(&mut self, cursor: &mut Cursor) -> bool {
        self.read(cursor, Rule::bare_word, |_, _| ()).is_some()
    }

    /// Parses `rule` at the cursor and lowers it. Gives `None` after a syntax error.
    pub(super) fn read<T>(
        &mut self,
        cursor: &mut Cursor,
        rule: Rule,
        lower: impl FnOnce(&mut Self, Pair) -> T,
    ) -> Option<T> {
        let (length, lowered) = self.parse(cursor, cursor.at, cursor.stretch(), rule, lower);
        cursor.at += length;
        lowered
    }

    /// Like [`Self::read`], for `code`, which stands at `start`. Also gives the length passed.
    pub(super) fn parse<T>(
        &mut self,
        cursor: &Cursor,
        start: usize,
        code: &str,
        rule: Rule,
        lower: impl FnOnce(&mut Self, Pair) -> T,
    ) -> (usize, Option<T>) {
        self.base = cursor.input.span(start, start).start;
        self.source = self.keeps_operations().then(|| cursor.input.clone());
        if let Some(pair) = Grammar::parse(rule, code).ok().and_then(|mut it| it.next()) {
            return (pair.as_span().end(), Some(lower(self, pair)));
        }
        let fault = diagnose(rule, code);
        let length = code.ceil_char_boundary(fault.resume.max(1));
        if let Some(message) = fault.message {
            let at = cursor.input.span(start + fault.at.start, start + fault.at.end);
            self.reader.syntax_error(at, message).help = fault.help.map(String::from);
        }
        if !matches!(rule, Rule::evaluation | Rule::condition | Rule::return_line | Rule::text_run)
        {
            self.doubt(&code[..length]);
        }
        (length, None)
    }

    /// Reports the code at the cursor, in whose place `expected` should stand.
    pub(super) fn unexpected(&mut self, cursor: &Cursor, expected: &str) {
        if !cursor.stretch().starts_with(char::from(REPORTED)) {
            let at = cursor.token_span();
            let message = format!("expected {expected}, found {}", describe(cursor.stretch()));
            self.reader.syntax_error(at, message);
        }
    }

    pub(super) fn skip_line(&mut self, cursor: &mut Cursor) {
        let line = cursor.stretch().split('\n').next().unwrap_or_default();
        self.doubt(line);
        cursor.at += line.len();
    }

    /// The grammar takes any word for a name. Returns true if this one is a keyword.
    pub(super) fn refuse_keyword(&mut self, word: &str, at: Span) -> bool {
        let is_refused = is_keyword(word);
        if is_refused {
            self.reader.syntax_error(at, misplaced(word));
            self.reader.mark_unparsed_name(word);
        }
        is_refused
    }

    fn doubt(&mut self, code: &str) {
        words(code).for_each(|word| self.reader.mark_unparsed_name(word));
    }
}
