//! Lowers `While`, `Repeat` and the two kinds of `For`.

use purview_core::program::{Access, ConstructKind, DeclarationKind, Operation};
use purview_core::source::span::Span;

use super::Lowering;
use super::actions::Action;
use super::blocks::OpenBlock;
use super::until::UntilTest;
use crate::syntax::keyword::Keyword;
use crate::syntax::{Pair, Parts, Rule};

impl Lowering<'_, '_> {
    pub(super) fn while_loop(&mut self, opener: Span) {
        let (mark, block) = (self.mark(), self.block_of(opener, &[Keyword::Wend]));
        self.condition();
        self.wrap(mark, Operation::ExitWhen(false), opener);
        self.loop_body(opener, block);
        self.wrap(mark, Operation::Loop, opener);
    }

    pub(super) fn repeat_loop(&mut self, opener: Span) {
        let mark = self.mark();
        let body = self.reader.builder.open(ConstructKind::LoopBody, opener);
        self.jump_context.loops += 1;
        let closer =
            self.block_contents(self.block_of(opener, &[Keyword::Until, Keyword::Forever]));
        self.jump_context.loops -= 1;
        if closer.keyword == Some(Keyword::Until) {
            self.reader.builder.open(ConstructKind::ClosingCondition, closer.span);
            let first_use = self.reader.builder.program().uses.len();
            let condition = self.mark();
            self.condition();
            self.wrap(condition, Operation::ExitWhen(true), closer.span);
            let uses = first_use..self.reader.builder.program().uses.len();
            self.until_tests.push(UntilTest { body, uses });
            let last = self.cursor.token_before(self.cursor.position);
            self.reader.builder.close(last.map_or(closer.span, |it| self.cursor.span_of(it)));
        }
        self.reader.builder.close(closer.span);
        self.wrap(mark, Operation::Loop, opener);
    }

    pub(super) fn for_loop(&mut self, opener: Span) {
        let block = self.block_of(opener, &[Keyword::Next]);
        self.reader.builder.open(ConstructKind::LoopHeader, opener);
        let mark = self.mark();
        let operation = self.fragment(Rule::for_header, Self::for_header);
        let closer = self.loop_body(opener, block);
        self.wrap(mark, operation.unwrap_or(Operation::Unevaluated), opener);
        self.reader.builder.close(closer);
    }

    fn for_header(&mut self, header: Pair) -> Option<Operation> {
        let mut names = header.parts().peekable();
        let source = names.next_back()?;
        let has_local = names.next_if(|first| first.as_rule() == Rule::local).is_some();
        let is_numeric = source.as_rule() == Rule::range;
        if let (true, Some(second)) = (is_numeric, names.clone().nth(1)) {
            self.fragment_error(
                self.span(&second),
                "a numeric `For` has only one variable".into(),
                None,
            );
        }
        match source.as_rule() {
            Rule::missing_range => self.report_marker(&source),
            Rule::range => self.counted_range(source),
            _ => self.multi_values(source),
        }
        let mut targets = 0;
        for name in names {
            targets += 1;
            if is_numeric && !has_local {
                self.use_word(&name, Access::Write);
            } else {
                self.declare(&name, DeclarationKind::Variable);
            }
        }
        Some(if is_numeric {
            let test = self.encode(Action::CounterInRange);
            Operation::NumericFor { test, advance: self.encode(Action::AdvanceCounter) }
        } else {
            Operation::ForEach { targets }
        })
    }

    fn counted_range(&mut self, range: Pair) {
        let lacks_step = self.keeps_operations() && range.clone().parts().count() < 3;
        let at = self.span(&range);
        self.values(range);
        if lacks_step {
            self.leaf(Operation::Sequence, at);
        }
    }

    /// Lowers one statement after `Do`, or else `block`. Returns the span of its end.
    fn loop_body(&mut self, opener: Span, block: OpenBlock) -> Span {
        self.jump_context.loops += 1;
        let closer = match self.take_after_header(Keyword::Do) {
            Some(_) => self.single_statement_body(ConstructKind::LoopBody, opener),
            None => self.construct(ConstructKind::LoopBody, opener, block).span,
        };
        self.jump_context.loops -= 1;
        closer
    }
}
