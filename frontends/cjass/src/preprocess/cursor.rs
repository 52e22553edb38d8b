//! Lookahead over tokens, either in a slice or in the expander's input.

use super::Session;
use super::token::{Symbol, Token, sym};

/// A source of tokens with unlimited lookahead.
pub(super) trait Cursor {
    fn peek(&self, ahead: usize) -> Option<Token>;
    fn advance(&mut self) -> Option<Token>;

    fn symbol(&self, ahead: usize) -> Symbol {
        self.peek(ahead).map_or(sym::STOP, |token| token.symbol)
    }

    fn eat(&mut self, symbol: Symbol) -> bool {
        self.symbol(0) == symbol && self.advance().is_some()
    }

    /// The number of consecutive line breaks at lookahead position `ahead`.
    fn newlines(&self, ahead: usize) -> usize {
        (ahead..).take_while(|at| self.symbol(*at) == sym::NEWLINE).count()
    }

    fn skip(&mut self, count: usize) {
        for _ in 0..count {
            self.advance();
        }
    }

    /// Consumes the tokens up to the end of the statement, or to an unmatched `}`.
    fn statement(&mut self, session: &mut Session) -> Vec<Token> {
        let (mut tokens, mut braces, mut parens) = (Vec::new(), 0usize, 0usize);
        while let Some(token) = self.peek(0) {
            match token.symbol {
                sym::NEWLINE | sym::CLOSE_BRACE if braces == 0 => break,
                sym::SEMICOLON if braces == 0 && parens == 0 => break,
                sym::OPEN_BRACE
                    if braces > 0
                        || self.search(session, |it| it == sym::CLOSE_BRACE).is_some() =>
                {
                    braces += 1
                }
                sym::CLOSE_BRACE => braces -= 1,
                sym::OPEN_PAREN => parens += 1,
                sym::CLOSE_PAREN => parens = parens.saturating_sub(1),
                _ => {}
            }
            tokens.extend(self.advance());
        }
        tokens
    }

    /// The lookahead position of the first token that satisfies `predicate`. The search may scan
    /// the rest of the input, so it is charged to the budget.
    fn search(
        &self,
        session: &mut Session,
        mut predicate: impl FnMut(Symbol) -> bool,
    ) -> Option<usize> {
        let site = self.peek(0).filter(|_| !session.notes.is_aborted)?;
        let mut read = 0;
        let mut ahead = (0..).map_while(|at| self.peek(at)).inspect(|_| read += 1);
        let found = ahead.position(|it| predicate(it.symbol));
        session.charge_lookahead(read, site);
        found
    }
}

impl Cursor for &[Token] {
    #[inline]
    fn peek(&self, ahead: usize) -> Option<Token> {
        self.get(ahead).copied()
    }

    #[inline]
    fn advance(&mut self) -> Option<Token> {
        self.split_off_first().copied()
    }
}
