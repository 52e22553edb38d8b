//! Lowers `try`, `catch` and `finally`.

use purview_core::program::{Access, ConstructKind, Operation};
use purview_core::source::span::Span;

use super::Lowering;
use crate::syntax::{Pair, Rule};

impl<'t> Lowering<'_, 't> {
    pub(super) fn try_statement(&mut self, keyword: Span) {
        let mark = self.mark();
        self.body(ConstructKind::Block, keyword);
        while self.next_word() == "catch" && !self.reader.is_abandoned() {
            let first = self.next_word();
            match self.single_fragment(Rule::statement) {
                Some(header) if header.as_rule() == Rule::catch_header => {
                    self.catch_clause(header, self.span(first))
                }
                Some(other) => self.parsed_statement(other, self.span(first)),
                None => self.recover_from_invalid_statement(first),
            }
        }
        if self.next_word() == "finally" {
            let (last, keyword) = (self.mark(), self.consume("finally"));
            self.body(ConstructKind::Block, keyword);
            self.reader.builder.wrap(last, Operation::Finally, keyword);
        }
        self.reader.builder.wrap(mark, Operation::Try, keyword);
    }

    /// A `catch` without a `try` guards the statements above it in its block.
    pub(super) fn catch_without_try(&mut self, header: Pair<'t>, keyword: Span) {
        let guarded = self.block_start;
        self.reader.builder.wrap(guarded, Operation::Sequence, keyword);
        self.catch_clause(header, keyword);
        self.reader.builder.wrap(guarded, Operation::Try, keyword);
    }

    fn catch_clause(&mut self, header: Pair<'t>, keyword: Span) {
        self.reader.builder.open(ConstructKind::Arm, keyword);
        let (mark, mut parts) = (self.mark(), header.into_inner());
        if let Some(target) = parts.next() {
            self.target(target, Access::Write);
        }
        if self.expressions(parts) == 0 {
            self.reader.builder.leaf(Operation::Sequence, keyword);
        }
        let body = self.mark();
        self.block_or_statement();
        self.reader.builder.wrap(body, Operation::Sequence, keyword);
        self.reader.builder.wrap(mark, Operation::Catch, keyword);
        self.close();
    }
}
