//! Dispatches on the first token of a statement.

use purview_core::source::span::Span;

use super::Lowering;
use crate::syntax::keyword::Keyword;
use crate::syntax::tokens::{self, Kind, Token};

impl Lowering<'_, '_> {
    /// Lowers the statement that starts with `first`. This always advances the cursor.
    pub(super) fn statement(&mut self, first: Token, keyword: Option<Keyword>) {
        self.cursor.rescan_start = first.start;
        match keyword {
            Some(keyword) => self.keyword_statement(keyword, first),
            None if first.kind == Kind::Directive => self.directive(first),
            None if self.starts_path(first) => self.assignment_or_call(),
            None => self.not_a_statement(first),
        }
    }

    fn keyword_statement(&mut self, keyword: Keyword, token: Token) {
        let at = self.cursor.take(token);
        match keyword {
            Keyword::Local => self.local(at),
            Keyword::Const => self.constant_definition(),
            Keyword::Dim | Keyword::DimStr => self.arrays(keyword == Keyword::DimStr),
            Keyword::Label => self.label(at),
            _ => self.executable_statement(keyword, token, at),
        }
    }

    /// Lowers a statement that is not a declaration.
    fn executable_statement(&mut self, keyword: Keyword, token: Token, at: Span) {
        self.reader.builder.statement();
        match keyword {
            Keyword::Global => self.global(),
            Keyword::Function => self.function_statement(at),
            Keyword::Block => self.plain_block(at),
            Keyword::If => self.if_statement(at),
            Keyword::Switch => self.switch(at),
            Keyword::While => self.while_loop(at),
            Keyword::Repeat => self.repeat_loop(at),
            Keyword::For => self.for_loop(at),
            Keyword::Return => self.return_statement(at),
            Keyword::Break | Keyword::Continue => self.loop_exit(keyword, at),
            Keyword::FallThrough => self.fall_through(at),
            Keyword::Goto | Keyword::Gosub => self.jump(keyword, at),
            _ => match keyword.opener() {
                Some(opener) => self.stray_closer(keyword, opener, at),
                None => self.not_a_statement(token),
            },
        }
    }

    fn starts_path(&self, first: Token) -> bool {
        let text = self.cursor.text();
        if first.text(text) != "?" {
            return first.kind == Kind::Word || first.text(text) == "(";
        }
        let called = tokens::next(text, first.end);
        called.text(text) == "(" || called.kind == Kind::Word && called.keyword(text).is_none()
    }
}
