//! `try`, `catch` and `finally`.

use purview_core::program::{Access, ConstructKind, Operation};
use purview_core::source::span::Span;

use super::Lowering;
use crate::syntax::{Pair, Rule};

impl<'t> Lowering<'_, 't> {
    pub(super) fn attempt(&mut self, keyword: Span) {
        let mark = self.mark();
        self.body(ConstructKind::Block, keyword);
        while self.next_word() == "catch" && !self.reader.is_abandoned() {
            let first = self.next_word();
            match self.single_piece(Rule::statement) {
                Some(head) if head.as_rule() == Rule::catch_head => {
                    self.handler(head, self.span(first))
                }
                Some(other) => self.statement_from(other, self.span(first)),
                None => self.after_broken_statement(first),
            }
        }
        if self.next_word() == "finally" {
            let (last, keyword) = (self.mark(), self.take("finally"));
            self.body(ConstructKind::Block, keyword);
            self.reader.builder.wrap(last, Operation::Finally, keyword);
        }
        self.reader.builder.wrap(mark, Operation::Try, keyword);
    }

    /// A `catch` without a `try` guards the statements above it in its block.
    pub(super) fn lone_handler(&mut self, head: Pair<'t>, keyword: Span) {
        let guarded = self.block_start;
        self.reader.builder.wrap(guarded, Operation::Sequence, keyword);
        self.handler(head, keyword);
        self.reader.builder.wrap(guarded, Operation::Try, keyword);
    }

    fn handler(&mut self, head: Pair<'t>, keyword: Span) {
        self.reader.builder.open(ConstructKind::Arm, keyword);
        let (mark, mut parts) = (self.mark(), head.into_inner());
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
