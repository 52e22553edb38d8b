//! Applies `@IF` and its branches. An inactive branch may contain any text, so it is skipped line
//! by line.

use std::mem;

use purview_core::source::span::Span;
use purview_frontend::lines::line_end;

use super::Lowering;
use crate::syntax::tokens::Token;
use crate::syntax::{Rule, tokens};

#[derive(Clone, Copy, PartialEq, strum::Display, strum::EnumString)]
#[strum(ascii_case_insensitive)]
pub(super) enum Branch {
    #[strum(serialize = "@IF")]
    If,
    #[strum(serialize = "@ELSEIF")]
    ElseIf,
    #[strum(serialize = "@ELSE")]
    Else,
    #[strum(serialize = "@ENDIF")]
    EndIf,
}

/// An `@IF` whose `@ENDIF` is still to come.
pub(super) struct Conditional {
    opener: Span,
    /// Whether one of its branches has been taken.
    is_decided: bool,
    has_else: bool,
}

impl Lowering<'_, '_> {
    pub(super) fn conditional(&mut self, branch: Branch, token: Token) {
        let at = self.cursor.take(token);
        if !tokens::starts_line(self.cursor.text(), token.start) {
            // This is never suppressed: each one scans to the end of the line, so the error limit
            // must bound their number.
            self.reader.syntax_error(at, format!("`{branch}` must start its line"));
        }
        let open = match branch {
            Branch::If => Some(Conditional { opener: at, is_decided: false, has_else: false }),
            _ => self.cursor.conditionals.pop(),
        };
        let Some(mut open) = open else {
            self.syntax_error(at, format!("this `{branch}` has no `@IF`"), None);
            return self.recover(0);
        };
        if branch == Branch::EndIf {
            return;
        } else if open.has_else {
            self.syntax_error(
                at,
                format!("`{branch}` cannot follow the `@ELSE` of its `@IF`"),
                None,
            );
        }
        open.has_else |= branch == Branch::Else;
        let is_taken = !open.is_decided && (branch == Branch::Else || self.evaluate_condition());
        open.is_decided |= is_taken;
        self.cursor.conditionals.push(open);
        if !is_taken {
            let start = self.cursor.position;
            self.cursor.position = next_branch(self.cursor.text(), start);
            self.reader.skip(self.cursor.input.span(start, self.cursor.position));
        }
    }

    pub(super) fn report_open_conditionals(&mut self) {
        for open in mem::take(&mut self.cursor.conditionals) {
            if !self.is_truncated && !self.reader.is_abandoned() {
                self.reader.syntax_error(open.opener, "this `@IF` has no `@ENDIF`");
                self.is_truncated = true;
            }
        }
    }

    /// Evaluates a condition. It ends with its line, because the next line need not be valid
    /// Hollywood.
    fn evaluate_condition(&mut self) -> bool {
        let limit = line_end(self.cursor.text(), self.cursor.position);
        let end = mem::replace(&mut self.cursor.end, limit);
        let is_true = self.fragment(Rule::expression, |this, condition| {
            this.inert(|this| {
                this.in_constant_context("the condition of `@IF`", |this| {
                    this.expression(condition.clone())
                })
            });
            this.evaluate_constant(|constants| constants.condition(condition))
        });
        self.cursor.end = end;
        is_true.unwrap_or(false)
    }
}

/// The end of the branch that contains `position`.
fn next_branch(text: &str, mut position: usize) -> usize {
    let mut depth = 0_usize;
    loop {
        let rest = text[line_end(text, position)..].trim_ascii_start();
        position = text.len() - rest.len();
        if rest.is_empty() {
            return position;
        }
        let word = rest.starts_with('@').then(|| tokens::next(text, position).text(text));
        match word.and_then(|word| word.parse().ok()) {
            Some(Branch::If) => depth += 1,
            Some(_) if depth == 0 => return position,
            Some(Branch::EndIf) => depth -= 1,
            _ => {}
        }
    }
}
