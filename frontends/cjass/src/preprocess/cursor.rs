//! Looks ahead in tokens, whether they are a slice or still being expanded.

use super::Session;
use super::token::{Symbol, Token, sym};

/// Tokens that can be looked at before they are taken.
pub(super) trait Cursor {
    fn peek(&self, ahead: usize) -> Option<Token>;
    fn advance(&mut self) -> Option<Token>;

    fn symbol(&self, ahead: usize) -> Symbol {
        self.peek(ahead).map_or(sym::STOP, |token| token.symbol)
    }

    fn eat(&mut self, symbol: Symbol) -> bool {
        self.symbol(0) == symbol && self.advance().is_some()
    }

    /// How many line breaks start at `ahead`.
    fn newlines(&self, ahead: usize) -> usize {
        (ahead..).take_while(|at| self.symbol(*at) == sym::NEWLINE).count()
    }

    fn skip(&mut self, count: usize) {
        for _ in 0..count {
            self.advance();
        }
    }

    /// Takes the tokens up to the end of the statement, or to a `}` that they did not open.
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

    /// How far ahead the first wanted token is. It may read all that is left, so it is charged for.
    fn search(
        &self,
        session: &mut Session,
        mut is_wanted: impl FnMut(Symbol) -> bool,
    ) -> Option<usize> {
        let site = self.peek(0).filter(|_| !session.notes.is_abandoned)?;
        let mut read = 0;
        let mut ahead = (0..).map_while(|at| self.peek(at)).inspect(|_| read += 1);
        let found = ahead.position(|it| is_wanted(it.symbol));
        session.afford_search(read, site);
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
