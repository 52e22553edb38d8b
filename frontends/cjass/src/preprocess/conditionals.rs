//! `#if`, `#elseif`, `#else` and `#error`. Conditions compare text, and have no arithmetic.

use super::cursor::Cursor;
use super::expand::Expander;
use super::macros::same_text;
use super::token::{Symbol, Token, marked_scope, sym};
use crate::shared::limits;
use crate::shared::rule::Cjass;

/// An `#if` whose `#endif` has not been reached.
pub(super) struct Conditional {
    opener: Token,
    has_taken_arm: bool,
}

impl Expander<'_, '_> {
    pub(super) fn conditional(&mut self, keyword: Token) {
        if keyword.symbol == sym::IF {
            self.conditionals.push(Conditional { opener: keyword, has_taken_arm: false });
        }
        let Some(mut open) = self.conditionals.pop() else { return self.report_unmatched(keyword) };
        if keyword.symbol == sym::END_IF {
            // If this `#endif` ends a macro's body, the line break before it must not split the
            // statement that uses the macro.
            if self.stream.peek(0).is_some_and(|next| next.context != keyword.context) {
                self.output
                    .pop_if(|last| last.symbol == sym::NEWLINE && last.context == keyword.context);
            }
            return;
        }
        if !open.has_taken_arm && (keyword.symbol == sym::ELSE || self.evaluate_condition(keyword))
        {
            open.has_taken_arm = true;
            self.stream.eat(sym::NEWLINE);
        } else {
            self.skip_arm();
        }
        self.conditionals.push(open);
    }

    fn skip_arm(&mut self) {
        let (mut depth, mut skipped) = (0, Vec::new());
        while let Some(token) = self.stream.peek(0) {
            match token.symbol {
                sym::ELSE_IF | sym::ELSE | sym::END_IF if depth == 0 => break,
                sym::IF => depth += 1,
                sym::END_IF => depth -= 1,
                sym::SCOPE_MARK => self.scope = marked_scope(token),
                _ => skipped.push(token),
            }
            self.stream.advance();
        }
        self.session.note_skipped(&skipped);
    }

    pub(super) fn report_open_conditionals(&mut self) {
        for open in std::mem::take(&mut self.conditionals) {
            self.session.error(Cjass::UnclosedBlock, open.opener, "this `#if` has no `#endif`");
            self.session.notes.is_aborted = true;
        }
    }

    fn evaluate_condition(&mut self, keyword: Token) -> bool {
        let written = self.stream.statement(self.session);
        if written.is_empty() {
            let message = format!("`{}` needs a condition", self.session.text(keyword));
            self.session.error(Cjass::Macro, keyword, message);
        }
        let tokens = self.expand_isolated(&written, keyword);
        let value = self.evaluate(&tokens, 0);
        self.warn_if_condition_differs(keyword, &tokens, value);
        value
    }

    fn evaluate(&mut self, tokens: &[Token], depth: usize) -> bool {
        if let (true, Some(first)) = (depth > limits::MAX_NESTING, tokens.first()) {
            let message =
                format!("this condition is nested more than {} deep", limits::MAX_NESTING);
            self.session.error(Cjass::Limit, *first, message);
            return false;
        }
        if let parts @ [_, _, ..] = split(tokens, &[sym::OR_OR, sym::OR]).as_slice() {
            return parts.iter().any(|part| self.evaluate(part, depth + 1));
        }
        if let parts @ [_, _, ..] = split(tokens, &[sym::AND_AND, sym::AND]).as_slice() {
            return parts.iter().all(|part| self.evaluate(part, depth + 1));
        }
        // The operands may be operators themselves, as in `op == ==`.
        let is_comparison =
            |at: &usize| matches!(tokens[*at].symbol, sym::EQUAL_EQUAL | sym::NOT_EQUAL);
        let mut comparisons = outside_parentheses(tokens).filter(is_comparison);
        if let Some(first) = comparisons.next() {
            let at = if first == 0 { comparisons.next().unwrap_or(first) } else { first };
            return same_text(
                strip_parentheses(&tokens[..at]),
                strip_parentheses(&tokens[at + 1..]),
            ) == (tokens[at].symbol == sym::EQUAL_EQUAL);
        }
        match tokens {
            [not, rest @ ..] if matches!(not.symbol, sym::BANG | sym::NOT) => {
                !self.evaluate(rest, depth + 1)
            }
            [only] => matches!(only.symbol, sym::ONE | sym::TRUE),
            _ if strip_parentheses(tokens).len() < tokens.len() => {
                self.evaluate(strip_parentheses(tokens), depth + 1)
            }
            _ => {
                let ordering_operators =
                    [sym::LESS, sym::GREATER, sym::GREATER_EQUAL, sym::LESS_EQUAL];
                if let Some(operator) =
                    tokens.iter().find(|it| ordering_operators.contains(&it.symbol))
                {
                    self.session
                        .error(
                            Cjass::Macro,
                            *operator,
                            "`#if` only compares text, so this is always false",
                        )
                        .as_warning()
                        .help("use `==` or `!=`");
                }
                false
            }
        }
    }

    pub(super) fn error_directive(&mut self, keyword: Token) {
        let written = self.stream.statement(self.session);
        let tokens = self.expand_isolated(&written, keyword);
        let symbols = &self.session.symbols;
        let message = match strip_parentheses(&tokens) {
            [] => "`#error` was reached".to_owned(),
            [only] if let Some(text) = symbols.string(*only) => text.to_owned(),
            tokens => symbols.join_tokens(tokens),
        };
        self.session.error(Cjass::ErrorDirective, keyword, message);
    }
}

/// The indexes of the tokens that no parentheses enclose.
fn outside_parentheses(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    (0..tokens.len()).filter(move |at| {
        depth -= i32::from(tokens[*at].symbol == sym::CLOSE_PAREN);
        let is_outside = depth == 0;
        depth += i32::from(tokens[*at].symbol == sym::OPEN_PAREN);
        is_outside
    })
}

fn split<'t>(tokens: &'t [Token], operators: &[Symbol]) -> Vec<&'t [Token]> {
    let is_operand =
        |at: usize| at == 0 || matches!(tokens[at - 1].symbol, sym::EQUAL_EQUAL | sym::NOT_EQUAL);
    let cuts = outside_parentheses(tokens)
        .filter(|at| operators.contains(&tokens[*at].symbol) && !is_operand(*at));
    let mut start = 0;
    cuts.chain([tokens.len()])
        .map(|cut| &tokens[std::mem::replace(&mut start, cut + 1)..cut])
        .collect()
}

/// `tokens` without one pair of parentheses around them all.
fn strip_parentheses(tokens: &[Token]) -> &[Token] {
    match tokens {
        [open, inner @ .., _]
            if open.symbol == sym::OPEN_PAREN
                && outside_parentheses(tokens).count() == 2
                && tokens[tokens.len() - 1].symbol == sym::CLOSE_PAREN =>
        {
            inner
        }
        _ => tokens,
    }
}
