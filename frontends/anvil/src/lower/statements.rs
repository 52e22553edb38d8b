//! Lowers statements other than loops, jumps, exception handling and assignments.

use purview_core::program::{ConstructKind, Mark, Operation};
use purview_core::source::span::Span;

use super::Lowering;
use super::functions::ConstructorState;
use super::jumps::JumpTarget;
use super::opcodes::Operator;
use crate::syntax::lexer::word_at;
use crate::syntax::{Pair, Rule, keywords};

impl<'t> Lowering<'_, 't> {
    pub(super) fn statement(&mut self) {
        let first = self.next_word();
        let keyword = self.span(first);
        let rule = if keywords::starts_fragment(first) {
            Rule::statement
        } else {
            Rule::non_keyword_statement
        };
        self.nested(keyword, |this| match first {
            "" if this.next_byte_is(b'{') => {
                this.body(ConstructKind::Block, this.input.span(this.position, this.position + 1));
            }
            "else" | "finally" => this.unmatched_clause(first),
            _ => match this.single_fragment(rule) {
                Some(fragment) => this.parsed_statement(fragment, keyword),
                None => this.recover_from_invalid_statement(first),
            },
        });
    }

    pub(super) fn parsed_statement(&mut self, fragment: Pair<'t>, keyword: Span) {
        match fragment.as_rule() {
            Rule::terminated_statement => {
                return fragment.into_inner().for_each(|it| self.simple_statement(it));
            }
            Rule::local_function => return self.local_function(fragment),
            _ => self.reader.builder.statement(),
        }
        match fragment.as_rule() {
            Rule::if_header => self.if_statement(fragment, keyword),
            Rule::keyword_statement => self.keyword_statement(fragment),
            Rule::foreach_header => self.foreach_loop(fragment, keyword),
            Rule::for_header => self.for_loop(fragment, keyword),
            Rule::while_header => self.while_loop(fragment, keyword),
            Rule::do_keyword => self.do_loop(keyword),
            Rule::jump => self.jump(fragment),
            Rule::label => self.labeled_statement(fragment, keyword),
            Rule::try_keyword => self.try_statement(keyword),
            Rule::catch_header => self.catch_without_try(fragment, keyword),
            Rule::switch_header => self.switch(Some(fragment), keyword),
            Rule::synchronized_header => self.synchronized(fragment, keyword),
            Rule::case_label => {
                let word = word_at(fragment.as_str(), 0);
                self.reader.syntax_error(keyword, format!("`{word}` is outside any `switch`"));
            }
            _ => {}
        }
    }

    fn keyword_statement(&mut self, keyword_statement: Pair<'t>) {
        let (mark, word) = (self.mark(), word_at(keyword_statement.as_str(), 0));
        if matches!(word, "return" | "throw") {
            self.expressions_as_tuple(keyword_statement.into_inner(), word);
        } else {
            self.expressions(keyword_statement.into_inner());
        }
        let operation = match word {
            "println" => Operator::PrintLine.intrinsic(),
            "print" => Operator::Print.intrinsic(),
            "assert" => Operator::Assert.intrinsic(),
            "return" => Operation::Return,
            "throw" => Operation::Throw,
            "exit" => return self.leaf(Operation::End, word),
            "yield" => Operation::Unsupported("`yield`"),
            _ => Operation::Unsupported("`printbr`"),
        };
        self.wrap(mark, operation, word);
    }

    fn if_statement(&mut self, header: Pair<'t>, keyword: Span) {
        let mark = self.mark();
        self.if_arm(header, keyword);
        self.else_arms();
        self.reader.builder.wrap(mark, Operation::If, keyword);
    }

    fn if_arm(&mut self, header: Pair<'t>, keyword: Span) {
        self.expressions(header.into_inner());
        self.body(ConstructKind::Arm, keyword);
    }

    /// Lowers an `else if` chain without recursion, so that its length does not count as nesting.
    fn else_arms(&mut self) {
        while self.next_word() == "else" && !self.reader.is_abandoned() {
            let keyword = self.consume("else");
            if self.next_word() != "if" {
                return self.body(ConstructKind::Arm, keyword);
            }
            let keyword = self.span(self.next_word());
            match self.single_fragment(Rule::if_header) {
                Some(header) => self.if_arm(header, keyword),
                None if self.next_byte_is(b'{') => self.body(ConstructKind::Arm, keyword),
                None => {}
            }
        }
    }

    fn unmatched_clause(&mut self, word: &str) {
        let (keyword, owner) = (self.consume(word), if word == "else" { "if" } else { "try" });
        self.reader.syntax_error(keyword, format!("this `{word}` has no matching `{owner}`"));
    }

    fn synchronized(&mut self, header: Pair<'t>, keyword: Span) {
        self.expressions(header.into_inner());
        self.body(ConstructKind::Block, keyword);
    }

    fn switch(&mut self, header: Option<Pair<'t>>, keyword: Span) {
        self.reader.builder.open(ConstructKind::Block, keyword);
        let mark = self.mark();
        header.into_iter().for_each(|it| _ = self.expressions(it.into_inner()));
        let outer_start = std::mem::replace(&mut self.block_start, self.reader.builder.mark());
        self.with_jump_target(JumpTarget::Switch, keyword, |this| this.cases(keyword));
        self.block_start = outer_start;
        let switch = Operation::Switch { falls_through: true, is_breakable: true };
        self.reader.builder.wrap(mark, switch, keyword);
        self.close();
    }

    fn cases(&mut self, keyword: Span) {
        let mut case = None;
        self.braces(|this| {
            let word = this.next_word();
            if !matches!(word, "case" | "default") {
                return this.statement();
            }
            this.end_case(case, keyword);
            case = Some(this.mark());
            if let Some(label) = this.single_fragment(Rule::case_label) {
                this.expressions(label.into_inner());
            }
            this.reader.builder.open(ConstructKind::Arm, this.span(word));
            this.block_start = this.mark();
        });
        self.end_case(case, keyword);
    }

    /// Ends the current case. If `case` is `None`, ends the unreachable code before the first one.
    fn end_case(&mut self, case: Option<Mark>, keyword: Span) {
        let Some(case) = case else {
            return self.reader.builder.wrap(self.block_start, Operation::Unevaluated, keyword);
        };
        self.close();
        self.reader.builder.wrap(case, Operation::Case, keyword);
    }

    /// Lowers the block after an invalid header, so that it causes no further errors.
    pub(super) fn recover_from_invalid_statement(&mut self, first: &'t str) {
        let keyword = self.span(first);
        match first {
            _ if !self.next_byte_is(b'{') => {}
            "switch" => self.switch(None, keyword),
            "function" => self.function(keyword, None, ConstructorState::NotConstructor),
            _ if keywords::is_definition_only(first) => self.skip_block(),
            // The header may have been meant as a loop, so jumps are allowed.
            _ => self.with_jump_target(JumpTarget::Loop, keyword, |this| {
                this.body(ConstructKind::Block, keyword)
            }),
        }
        if first == "if" {
            self.else_arms();
        }
    }
}
