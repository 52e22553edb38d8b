//! Parses the code at a cursor with pest, and recovers from syntax errors.

use pest::Parser;
use purview_core::source::span::Span;

use super::Lowering;
use crate::syntax::{
    Cursor, ERROR_PLACEHOLDER, Grammar, MarkerKind, Next, Pair, Rule, describe, diagnose,
    is_keyword, misplaced_keyword, words,
};

impl Lowering<'_> {
    /// Skips whitespace and applies any `ifdef`. Returns what comes next.
    pub(super) fn next(&mut self, cursor: &mut Cursor) -> Next {
        loop {
            if self.reader.is_abandoned() {
                return Next::End;
            }
            let has_code = cursor.skip_whitespace();
            return match cursor.peek_marker().map(|it| it.kind) {
                // An `ifdef` can appear inside a statement, so it is applied before the code above
                // it is parsed.
                Some(MarkerKind::Ifdef) if !(has_code && self.command.sets_macros) => {
                    self.ifdef(cursor);
                    continue;
                }
                _ if has_code => Next::Code,
                Some(MarkerKind::Open(_)) => Next::Open,
                Some(MarkerKind::Text) => Next::Text,
                Some(_) => Next::Close,
                None => Next::End,
            };
        }
    }

    pub(super) fn is_next(&mut self, cursor: &mut Cursor, keyword: &str) -> bool {
        self.next(cursor) == Next::Code && cursor.word() == keyword
    }

    /// Parses a keyword that has nothing after it on its line. Returns false after a syntax error.
    pub(super) fn lone_keyword(&mut self, cursor: &mut Cursor) -> bool {
        self.read(cursor, Rule::lone_keyword, |_, _| ()).is_some()
    }

    /// Parses `rule` at the cursor and lowers it. Returns `None` after a syntax error.
    pub(super) fn read<T>(
        &mut self,
        cursor: &mut Cursor,
        rule: Rule,
        lower: impl FnOnce(&mut Self, Pair) -> T,
    ) -> Option<T> {
        let (length, lowered) = self.parse(cursor, cursor.at, cursor.segment(), rule, lower);
        cursor.at += length;
        lowered
    }

    /// Like [`Self::read`], for `code` at offset `start`. Also returns the length consumed.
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
        let error = diagnose(rule, code);
        let length = code.ceil_char_boundary(error.resume.max(1));
        if let Some(message) = error.message {
            let at = cursor.input.span(start + error.at.start, start + error.at.end);
            self.reader.syntax_error(at, message).help = error.help.map(String::from);
        }
        if !matches!(
            rule,
            Rule::expression_statement | Rule::condition | Rule::return_statement | Rule::text_run
        ) {
            self.mark_unparsed_names(&code[..length]);
        }
        (length, None)
    }

    /// Reports that `expected` was expected at the cursor.
    pub(super) fn unexpected(&mut self, cursor: &Cursor, expected: &str) {
        if !cursor.segment().starts_with(char::from(ERROR_PLACEHOLDER)) {
            let at = cursor.token_span();
            let message = format!("expected {expected}, found {}", describe(cursor.segment()));
            self.reader.syntax_error(at, message);
        }
    }

    pub(super) fn skip_line(&mut self, cursor: &mut Cursor) {
        let line = cursor.segment().split('\n').next().unwrap_or_default();
        self.mark_unparsed_names(line);
        cursor.at += line.len();
    }

    /// The grammar accepts any word as a name. Reports an error and returns true if `word` is a
    /// keyword.
    pub(super) fn reject_keyword(&mut self, word: &str, at: Span) -> bool {
        let is_rejected = is_keyword(word);
        if is_rejected {
            self.reader.syntax_error(at, misplaced_keyword(word));
            self.reader.mark_unparsed_name(word);
        }
        is_rejected
    }

    fn mark_unparsed_names(&mut self, code: &str) {
        words(code).for_each(|word| self.reader.mark_unparsed_name(word));
    }
}
