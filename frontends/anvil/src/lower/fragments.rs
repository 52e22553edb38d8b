//! Parses the next fragment, and reports and skips it if it is invalid.

use pest::Parser;
use purview_core::source::span::Span;

use super::{Lowering, unquoted};
use crate::syntax::lexer::{Kind, Lexer, skip_trivia, word_at};
use crate::syntax::{Grammar, Pair, Pairs, Rule, errors, recovery};

impl<'t> Lowering<'_, 't> {
    /// Parses the next fragment. An invalid one is reported and skipped, up to its block if it has
    /// one.
    pub(super) fn fragment(&mut self, rule: Rule) -> Option<Pairs<'t>> {
        let Ok(pairs) = Grammar::parse(rule, &self.text[self.position..]) else {
            self.skip_invalid_fragment(rule);
            return None;
        };
        let length = pairs.clone().next_back().map_or(0, |last| last.as_span().end());
        self.advance_to(self.position + length);
        Some(pairs)
    }

    /// Like [`Self::fragment`], for a rule that produces one pair.
    #[inline]
    pub(super) fn single_fragment(&mut self, rule: Rule) -> Option<Pair<'t>> {
        self.fragment(rule)?.next()
    }

    fn advance_to(&mut self, end: usize) {
        (self.last_end, self.position) = (end, skip_trivia(self.text, end));
    }

    /// Consumes `token`, which must be the next token.
    pub(super) fn consume(&mut self, token: &str) -> Span {
        let span = self.input.span(self.position, self.position + token.len());
        self.advance_to(self.position + token.len());
        span
    }

    pub(super) fn next_word(&self) -> &'t str {
        word_at(self.text, self.position)
    }

    pub(super) fn next_byte_is(&self, byte: u8) -> bool {
        self.text.as_bytes().get(self.position) == Some(&byte)
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.position == self.text.len() || self.reader.is_abandoned()
    }

    /// The span of the last character that was consumed.
    pub(super) fn last_span(&self) -> Span {
        let start = self.text.floor_char_boundary(self.last_end.saturating_sub(1));
        self.input.span(start, self.last_end)
    }

    /// Skips the next block without parsing it.
    pub(super) fn skip_block(&mut self) {
        self.skip_to(recovery::end_of_block(self.text, self.position));
    }

    fn skip_invalid_fragment(&mut self, rule: Rule) {
        let error = errors::describe(rule, self.text, self.position);
        let end = recovery::end_of_fragment(self.text, self.position, &error);
        let span = self.input.span(error.range.start, error.range.end);
        self.reader.syntax_error(span, error.message).help = error.help.map(String::from);
        self.skip_to(recovery::skip_long_line(self.text, end));
    }

    fn skip_to(&mut self, end: usize) {
        let text = &self.text[..end];
        for token in Lexer::new(text, self.position).filter(|it| it.kind == Kind::Word) {
            self.mark_unparsed(unquoted(&text[token.start..token.end]));
        }
        self.has_skipped_to_end |= end == self.text.len() && !text.ends_with(';');
        self.advance_to(end);
    }
}
