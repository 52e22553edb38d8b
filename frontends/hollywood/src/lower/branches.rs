//! Lowers `If`, in its long and its short form, and `Switch`.

use purview_core::program::{ConstructKind, Operation};
use purview_core::source::span::Span;

use super::Lowering;
use crate::syntax::Rule;
use crate::syntax::keyword::Keyword::{self, Case, Else, ElseIf, EndIf, EndSwitch};
use crate::syntax::tokens::Kind;

const CASE_CLOSERS: &[Keyword] = &[EndSwitch, Case, Keyword::Default];

impl Lowering<'_, '_> {
    pub(super) fn if_statement(&mut self, opener: Span) {
        let (mark, is_on_error_line) = (self.mark(), self.error_line.contains(&opener.start));
        self.condition();
        match self.take_after_header(Keyword::Then) {
            None => self.long_if(opener, is_on_error_line),
            Some(_) if self.cursor.continues_line() => self.short_if(opener),
            Some(then) => {
                let help = "a multi-line `If` has no `Then`, and ends with `EndIf`";
                let message = "the statement after `Then` must be on the same line".into();
                self.syntax_error(then, message, Some(help));
                self.long_if(opener, true);
            }
        }
        self.wrap(mark, Operation::If, opener);
    }

    fn long_if(&mut self, opener: Span, suppresses_unclosed_error: bool) {
        let (mut at, mut closers): (_, &[Keyword]) = (opener, &[EndIf, ElseIf, Else]);
        loop {
            let block = self.block_of(opener, closers).suppress_error_if(suppresses_unclosed_error);
            let closer = self.construct(ConstructKind::Arm, at, block);
            match closer.keyword {
                Some(ElseIf) => self.condition(),
                Some(Else) => closers = &[EndIf],
                _ => return,
            }
            at = closer.span;
        }
    }

    fn short_if(&mut self, opener: Span) {
        self.single_statement_body(ConstructKind::Arm, opener);
        // On a later line, `ElseIf` and `Else` belong to an enclosing long `If`.
        while self.cursor.continues_line() {
            if let Some(at) = self.cursor.take_keyword(ElseIf) {
                self.condition();
                self.single_statement_body(ConstructKind::Arm, at);
                continue;
            }
            if let Some(at) = self.cursor.take_keyword(Else) {
                self.single_statement_body(ConstructKind::Arm, at);
            }
            return;
        }
    }

    pub(super) fn switch(&mut self, opener: Span) {
        let (mark, block) = (self.mark(), self.block_of(opener, CASE_CLOSERS));
        self.condition();
        let falls_through = self.cursor.take_keyword(Keyword::FallThrough).is_some();
        let first = self.cursor.peek();
        let is_label =
            first.keyword(self.cursor.text()).is_some_and(|it| CASE_CLOSERS.contains(&it));
        if !is_label && !matches!(first.kind, Kind::Directive | Kind::End) {
            self.unexpected("`Case`", first);
        }
        let outer_fall_through = self.jump_context.fall_through.take();
        let outer_loops = self.jump_context.loops_around_switch.replace(self.jump_context.loops);
        self.jump_context.switches += 1;
        // Code before the first label is unreachable.
        let (mut closer, mut has_default) = (self.inert(|this| this.block_contents(block)), false);
        while let Some(keyword @ (Case | Keyword::Default)) = closer.keyword {
            if has_default {
                let message = format!("`{keyword}` cannot follow the `Default` of its `Switch`");
                self.syntax_error(closer.span, message, None);
            }
            has_default = keyword == Keyword::Default;
            let (case, at) = (self.mark(), closer.span);
            self.arm_label(keyword);
            self.jump_context.fall_through = None;
            closer = self.construct(ConstructKind::Arm, at, block);
            self.wrap(case, Operation::Case, at);
        }
        if let (Some(at), Some(_)) = (self.jump_context.fall_through, closer.keyword) {
            self.reader.syntax_error(at, "`FallThrough` has no following arm to fall into");
        }
        self.jump_context.switches -= 1;
        self.jump_context.fall_through = outer_fall_through;
        self.jump_context.loops_around_switch = outer_loops;
        self.wrap(mark, Operation::Switch { falls_through, is_breakable: true }, opener);
    }

    fn arm_label(&mut self, keyword: Keyword) {
        if keyword == Case {
            self.in_constant_context("a `Case` label", |this| {
                this.fragment(Rule::case_label, Self::expression)
            });
        } else if self.cursor.is_at(":") {
            self.cursor.position += 1;
        }
    }
}
