//! `#if` and its kin. Conditions compare text; there is no arithmetic.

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
    pub(super) fn conditional(&mut self, word: Token) {
        if word.symbol == sym::IF {
            self.conditionals.push(Conditional { opener: word, has_taken_arm: false });
        }
        let Some(mut open) = self.conditionals.pop() else { return self.closes_nothing(word) };
        if word.symbol == sym::END_IF {
            // A macro whose body ends here adds no line break to the text around its use.
            if self.stream.peek(0).is_some_and(|next| next.context != word.context) {
                self.output
                    .pop_if(|last| last.symbol == sym::NEWLINE && last.context == word.context);
            }
            return;
        }
        if !open.has_taken_arm && (word.symbol == sym::ELSE || self.holds(word)) {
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
            self.session.notes.is_abandoned = true;
        }
    }

    fn holds(&mut self, word: Token) -> bool {
        let written = self.stream.statement(self.session);
        if written.is_empty() {
            let message = format!("`{}` needs a condition", self.session.text(word));
            self.session.error(Cjass::Macro, word, message);
        }
        let tokens = self.isolated(&written, word);
        let holds = self.evaluate(&tokens, 0);
        self.compare_verdicts(word, &tokens, holds);
        holds
    }

    fn evaluate(&mut self, tokens: &[Token], depth: usize) -> bool {
        if let (true, Some(first)) = (depth > limits::MAX_NESTING, tokens.first()) {
            let message =
                format!("this condition is nested more than {} deep", limits::MAX_NESTING);
            self.session.error(Cjass::Limit, *first, message);
            return false;
        }
        if let parts @ [_, _, ..] = split(tokens, &[sym::EITHER, sym::OR]).as_slice() {
            return parts.iter().any(|part| self.evaluate(part, depth + 1));
        }
        if let parts @ [_, _, ..] = split(tokens, &[sym::BOTH, sym::AND]).as_slice() {
            return parts.iter().all(|part| self.evaluate(part, depth + 1));
        }
        // The operands may be operators themselves, as in `op == ==`.
        let is_comparison = |at: &usize| matches!(tokens[*at].symbol, sym::SAME | sym::DIFFERENT);
        let mut comparisons = outside_parentheses(tokens).filter(is_comparison);
        if let Some(first) = comparisons.next() {
            let at = if first == 0 { comparisons.next().unwrap_or(first) } else { first };
            return same_text(bare(&tokens[..at]), bare(&tokens[at + 1..]))
                == (tokens[at].symbol == sym::SAME);
        }
        match tokens {
            [not, rest @ ..] if matches!(not.symbol, sym::BANG | sym::NOT) => {
                !self.evaluate(rest, depth + 1)
            }
            [only] => matches!(only.symbol, sym::ONE | sym::TRUE),
            _ if bare(tokens).len() < tokens.len() => self.evaluate(bare(tokens), depth + 1),
            _ => {
                let orders = [sym::LESS, sym::GREATER, sym::AT_LEAST, sym::AT_MOST];
                if let Some(order) = tokens.iter().find(|it| orders.contains(&it.symbol)) {
                    self.session
                        .error(
                            Cjass::Macro,
                            *order,
                            "`#if` only compares text, so this is always false",
                        )
                        .as_warning()
                        .help("use `==` or `!=`");
                }
                false
            }
        }
    }

    pub(super) fn error_directive(&mut self, word: Token) {
        let written = self.stream.statement(self.session);
        let tokens = self.isolated(&written, word);
        let symbols = &self.session.symbols;
        let message = match bare(&tokens) {
            [] => "`#error` was reached".to_owned(),
            [only] if let Some(text) = symbols.string(*only) => text.to_owned(),
            tokens => symbols.squeezed(tokens),
        };
        self.session.error(Cjass::ErrorDirective, word, message);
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
        |at: usize| at == 0 || matches!(tokens[at - 1].symbol, sym::SAME | sym::DIFFERENT);
    let cuts = outside_parentheses(tokens)
        .filter(|at| operators.contains(&tokens[*at].symbol) && !is_operand(*at));
    let mut start = 0;
    cuts.chain([tokens.len()])
        .map(|cut| &tokens[std::mem::replace(&mut start, cut + 1)..cut])
        .collect()
}

/// `tokens` without one pair of parentheses around them all.
fn bare(tokens: &[Token]) -> &[Token] {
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
