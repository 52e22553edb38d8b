//! Takes the next piece from the text, or reports why there is none.

use pest::Parser;
use purview_core::source::span::Span;

use super::{Lowering, unquoted};
use crate::syntax::lexer::{Kind, Tokens, skip_blanks, word_at};
use crate::syntax::{Grammar, Pair, Pairs, Rule, fault, recovery};

impl<'t> Lowering<'_, 't> {
    /// A broken piece is reported and skipped, up to its block if it has one.
    pub(super) fn piece(&mut self, rule: Rule) -> Option<Pairs<'t>> {
        let Ok(pairs) = Grammar::parse(rule, &self.text[self.at..]) else {
            self.skip_broken(rule);
            return None;
        };
        let length = pairs.clone().next_back().map_or(0, |last| last.as_span().end());
        self.advance_to(self.at + length);
        Some(pairs)
    }

    /// The same for a rule that gives one pair.
    #[inline]
    pub(super) fn single_piece(&mut self, rule: Rule) -> Option<Pair<'t>> {
        self.piece(rule)?.next()
    }

    fn advance_to(&mut self, end: usize) {
        (self.last_end, self.at) = (end, skip_blanks(self.text, end));
    }

    /// Passes a word or a sign that is known to be next.
    pub(super) fn take(&mut self, token: &str) -> Span {
        let span = self.input.span(self.at, self.at + token.len());
        self.advance_to(self.at + token.len());
        span
    }

    pub(super) fn next_word(&self) -> &'t str {
        word_at(self.text, self.at)
    }

    pub(super) fn is_next(&self, sign: u8) -> bool {
        self.text.as_bytes().get(self.at) == Some(&sign)
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.at == self.text.len() || self.reader.is_abandoned()
    }

    /// The last character that was read.
    pub(super) fn last_span(&self) -> Span {
        let start = self.text.floor_char_boundary(self.last_end.saturating_sub(1));
        self.input.span(start, self.last_end)
    }

    /// Skips the block that is next, without reading it.
    pub(super) fn skip_block(&mut self) {
        self.skip_to(recovery::end_of_block(self.text, self.at));
    }

    fn skip_broken(&mut self, rule: Rule) {
        let fault = fault::describe(rule, self.text, self.at);
        let end = recovery::end_of_piece(self.text, self.at, &fault);
        let place = self.input.span(fault.place.start, fault.place.end);
        self.reader.syntax_error(place, fault.message).help = fault.help.map(String::from);
        self.skip_to(recovery::past_huge_line(self.text, end));
    }

    fn skip_to(&mut self, end: usize) {
        let text = &self.text[..end];
        for token in Tokens::new(text, self.at).filter(|it| it.kind == Kind::Word) {
            self.doubt(unquoted(&text[token.start..token.end]));
        }
        self.has_lost_end |= end == self.text.len() && !text.ends_with(';');
        self.advance_to(end);
    }
}
