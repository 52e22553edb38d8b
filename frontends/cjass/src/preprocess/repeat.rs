//! `#for` and `#repeat`, which repeat their body.

use super::cursor::Cursor;
use super::expand::Expander;
use super::token::{Symbol, Token, sym};
use crate::shared::rule::Cjass;

impl Expander<'_, '_> {
    pub(super) fn repeat(&mut self, keyword: Token) {
        let header = self.stream.statement(self.session);
        let (closer, closer_text, expected) = match keyword.symbol {
            sym::FOR => (sym::END_FOR, "#endfor", "`#for NAME(FIRST, LAST)`, with integers"),
            _ => (sym::END_REPEAT, "#endrepeat", "`#repeat COUNT`, with an integer"),
        };
        let Some(body) = self.take_body(keyword.symbol, closer) else {
            let message = format!("this `{}` has no `{closer_text}`", self.session.text(keyword));
            self.session.error(Cjass::UnclosedBlock, keyword, message);
            self.session.notes.is_aborted = true;
            return;
        };
        let Some((variable, first, last)) = self.bounds(keyword, &header) else {
            self.session.error(Cjass::Macro, keyword, format!("expected {expected}"));
            self.session.notes.is_partial = true;
            return;
        };
        for value in (first..=last).rev() {
            let number = self.session.symbols.intern(&value.to_string());
            let replace =
                |it: &Token| if Some(it.symbol) == variable { it.with(number) } else { *it };
            self.push_expansion(&body.iter().map(replace).collect::<Vec<_>>(), keyword);
            if self.session.notes.is_aborted {
                return;
            }
        }
    }

    fn take_body(&mut self, opener: Symbol, closer: Symbol) -> Option<Vec<Token>> {
        let (mut body, mut depth) = (Vec::new(), 0);
        loop {
            let token = self.stream.advance()?;
            depth += i32::from(token.symbol == opener) - i32::from(token.symbol == closer);
            if depth < 0 {
                return Some(body);
            }
            body.push(token);
        }
    }

    fn bounds(&mut self, keyword: Token, header: &[Token]) -> Option<(Option<Symbol>, u32, u32)> {
        let has_variable = keyword.symbol == sym::FOR;
        let (variable, written) = header.split_at_checked(usize::from(has_variable))?;
        let tokens = self.expand_isolated(written, keyword);
        let numbers: Option<Vec<u32>> = tokens
            .iter()
            .filter(|it| !matches!(it.symbol, sym::OPEN_PAREN | sym::CLOSE_PAREN | sym::COMMA))
            .map(|it| self.session.text(*it).parse().ok())
            .collect();
        match (variable, numbers?.as_slice()) {
            ([variable], [first, last]) => Some((Some(variable.symbol), *first, *last)),
            ([], [count]) => Some((None, 1, *count)),
            _ => None,
        }
    }
}
