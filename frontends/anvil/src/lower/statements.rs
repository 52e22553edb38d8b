//! The statements of a function, apart from loops, jumps, exceptions and assignments.

use purview_core::program::{ConstructKind, Mark, Operation};
use purview_core::source::span::Span;

use super::Lowering;
use super::functions::Construction;
use super::jumps::Exit;
use crate::codes::Operator;
use crate::syntax::lexer::word_at;
use crate::syntax::{Pair, Rule, words};

impl<'t> Lowering<'_, 't> {
    pub(super) fn statement(&mut self) {
        let first = self.next_word();
        let keyword = self.span(first);
        let rule = if words::starts_piece(first) { Rule::statement } else { Rule::plain_statement };
        self.nested(keyword, |this| match first {
            "" if this.is_next(b'{') => {
                this.body(ConstructKind::Block, this.input.span(this.at, this.at + 1));
            }
            "else" | "finally" => this.stray_arm(first),
            _ => match this.single_piece(rule) {
                Some(piece) => this.statement_from(piece, keyword),
                None => this.after_broken_statement(first),
            },
        });
    }

    pub(super) fn statement_from(&mut self, piece: Pair<'t>, keyword: Span) {
        match piece.as_rule() {
            Rule::simple_statement => return piece.into_inner().for_each(|it| self.simple(it)),
            Rule::local_function => return self.local_function(piece),
            _ => self.reader.builder.statement(),
        }
        match piece.as_rule() {
            Rule::if_head => self.branch(piece, keyword),
            Rule::command => self.command(piece),
            Rule::foreach_head => self.foreach_loop(piece, keyword),
            Rule::for_head => self.for_loop(piece, keyword),
            Rule::while_head => self.while_loop(piece, keyword),
            Rule::do_head => self.do_loop(keyword),
            Rule::jump => self.jump(piece),
            Rule::label => self.labelled(piece, keyword),
            Rule::try_head => self.attempt(keyword),
            Rule::catch_head => self.lone_handler(piece, keyword),
            Rule::switch_head => self.switch(Some(piece), keyword),
            Rule::synchronized_head => self.synchronized(piece, keyword),
            Rule::case_label => {
                let word = word_at(piece.as_str(), 0);
                self.reader.syntax_error(keyword, format!("`{word}` is outside any `switch`"));
            }
            _ => {}
        }
    }

    fn command(&mut self, command: Pair<'t>) {
        let (mark, word) = (self.mark(), word_at(command.as_str(), 0));
        if matches!(word, "return" | "throw") {
            self.packed(command.into_inner(), word);
        } else {
            self.expressions(command.into_inner());
        }
        let operation = match word {
            "println" => Operator::PrintLine.own(),
            "print" => Operator::Print.own(),
            "assert" => Operator::Assert.own(),
            "return" => Operation::Return,
            "throw" => Operation::Throw,
            "exit" => return self.leaf(Operation::End, word),
            "yield" => Operation::Unsupported("`yield`"),
            _ => Operation::Unsupported("`printbr`"),
        };
        self.wrap(mark, operation, word);
    }

    fn branch(&mut self, head: Pair<'t>, keyword: Span) {
        let mark = self.mark();
        self.arm(head, keyword);
        self.further_arms();
        self.reader.builder.wrap(mark, Operation::If, keyword);
    }

    fn arm(&mut self, head: Pair<'t>, keyword: Span) {
        self.expressions(head.into_inner());
        self.body(ConstructKind::Arm, keyword);
    }

    /// A chain of `else if` stays flat, so that its length is no depth.
    fn further_arms(&mut self) {
        while self.next_word() == "else" && !self.reader.is_abandoned() {
            let keyword = self.take("else");
            if self.next_word() != "if" {
                return self.body(ConstructKind::Arm, keyword);
            }
            let keyword = self.span(self.next_word());
            match self.single_piece(Rule::if_head) {
                Some(head) => self.arm(head, keyword),
                None if self.is_next(b'{') => self.body(ConstructKind::Arm, keyword),
                None => {}
            }
        }
    }

    fn stray_arm(&mut self, word: &str) {
        let (keyword, owner) = (self.take(word), if word == "else" { "if" } else { "try" });
        self.reader.syntax_error(keyword, format!("this `{word}` follows no `{owner}`"));
    }

    fn synchronized(&mut self, head: Pair<'t>, keyword: Span) {
        self.expressions(head.into_inner());
        self.body(ConstructKind::Block, keyword);
    }

    fn switch(&mut self, head: Option<Pair<'t>>, keyword: Span) {
        self.reader.builder.open(ConstructKind::Block, keyword);
        let mark = self.mark();
        head.into_iter().for_each(|it| _ = self.expressions(it.into_inner()));
        let outer_start = std::mem::replace(&mut self.block_start, self.reader.builder.mark());
        self.inside(Exit::Switch, keyword, |this| this.cases(keyword));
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
            if let Some(label) = this.single_piece(Rule::case_label) {
                this.expressions(label.into_inner());
            }
            this.reader.builder.open(ConstructKind::Arm, this.span(word));
            this.block_start = this.mark();
        });
        self.end_case(case, keyword);
    }

    /// Without a case, this ends what stands above the first, which nothing can reach.
    fn end_case(&mut self, case: Option<Mark>, keyword: Span) {
        let Some(case) = case else {
            return self.reader.builder.wrap(self.block_start, Operation::Unevaluated, keyword);
        };
        self.close();
        self.reader.builder.wrap(case, Operation::Case, keyword);
    }

    /// Reads what belongs to a broken head, so that it brings no errors of its own.
    pub(super) fn after_broken_statement(&mut self, first: &'t str) {
        let keyword = self.span(first);
        match first {
            _ if !self.is_next(b'{') => {}
            "switch" => self.switch(None, keyword),
            "function" => self.function(keyword, None, Construction::None),
            _ if words::is_definition_only(first) => self.skip_block(),
            // It may have been meant as a loop.
            _ => self.inside(Exit::Loop, keyword, |this| this.body(ConstructKind::Block, keyword)),
        }
        if first == "if" {
            self.further_arms();
        }
    }
}
