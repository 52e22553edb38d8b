//! Evaluates constant expressions, as far as `ifdef` and `include` need them.

use purview_core::program::Operation;
use purview_frontend::limits::MAX_CONSTANT_BYTES;
use purview_frontend::precedence::{OperatorStack, Precedence};

use super::constant_value::Value;
use super::terms::{Term, TermId};
use super::{Lowering, precedence};
use crate::syntax::{Decoder, Pair, Pairs, Rule};

impl Lowering<'_> {
    /// Lowers an expression that may contain only literals and macros, and returns its value.
    pub(super) fn constant(&mut self, expression: Pair) -> Value {
        self.typed_constant(expression).0
    }

    pub(super) fn typed_constant(&mut self, expression: Pair) -> (Value, TermId) {
        // A file that was not read may have macros that need no `$`.
        match self.variable_in(&expression).filter(|_| !self.has_unread_source) {
            Some(name) => {
                let message =
                    format!("`{}` is not a macro, and a constant is needed here", name.as_str());
                self.reader
                    .error("macros", self.span(&name), message)
                    .help("only literals and `$` macros are known before the program runs");
                (Value::Unknown, self.terms.unknown())
            }
            None => {
                self.terms.push(Term::Constant);
                self.is_in_constant = true;
                let term = self.expression(expression.clone()).term;
                self.is_in_constant = false;
                self.terms.push(Term::EndConstant);
                (self.chain(expression), term)
            }
        }
    }

    /// Like [`Self::constant`], for an expression that is not executed.
    pub(super) fn inert_constant(&mut self, expression: Pair) -> Value {
        let (mark, span) = (self.mark(), self.span(&expression));
        let value = self.constant(expression);
        self.wrap(mark, Operation::Unevaluated, span);
        value
    }

    fn variable_in<'t>(&self, expression: &Pair<'t>) -> Option<Pair<'t>> {
        expression.clone().into_inner().find_map(|part| match part.as_rule() {
            Rule::name if !self.macros.is_macro(part.as_str()) => Some(part),
            Rule::group | Rule::square_group | Rule::expression => self.variable_in(&part),
            _ => None,
        })
    }

    fn chain(&self, expression: Pair) -> Value {
        let apply = |operator, left: Option<Value>, right| match left {
            Some(left) => left.binary(operator, right),
            None => right.unary(operator),
        };
        let (mut parts, mut pending) = (expression.into_inner(), OperatorStack::default());
        loop {
            while let Some(prefix) = parts.peek().filter(|it| it.as_rule() == Rule::prefix) {
                parts.next();
                pending.push_prefix(prefix.as_str(), precedence::PREFIX_LEVEL);
            }
            let operand = self.operand(&mut parts);
            let Some(infix) = parts.next().map(|it| it.as_str()) else {
                return pending.finish(operand, apply);
            };
            // A constant has nothing to assign to, so an assignment only ranks below the rest.
            let level = precedence::level(infix).unwrap_or(0);
            pending.push_infix(operand, infix, Precedence::left_associative(level), apply);
        }
    }

    /// Evaluates the parts up to the next infix operator. Adjacent strings are concatenated.
    fn operand(&self, parts: &mut Pairs) -> Value {
        let mut value = None::<Value>;
        while let Some(part) = parts.peek().filter(|it| it.as_rule() != Rule::infix) {
            parts.next();
            let next = match part.as_rule() {
                Rule::number => Value::from_number(part.as_str()).unwrap_or(Value::Opaque),
                Rule::character => {
                    Value::Integer(part.as_str().chars().nth(1).map_or(0, |it| it as i64))
                }
                Rule::name | Rule::macro_name => self.macros.operand(part.as_str(), parts),
                Rule::string | Rule::path => self.text(part).unwrap_or(Value::Opaque),
                Rule::group | Rule::square_group => {
                    part.into_inner().next().map_or(Value::Opaque, |it| self.chain(it))
                }
                _ => Value::Opaque,
            };
            value = Some(match value {
                Some(earlier) => earlier.binary("+", next),
                None => next,
            });
        }
        value.unwrap_or(Value::Opaque)
    }

    /// The value of a string literal, or `None` if a part of it is known only at run time.
    fn text(&self, literal: Pair) -> Option<Value> {
        let (spelling, start) = (literal.as_str(), literal.as_span().start());
        let is_path = literal.as_rule() == Rule::path;
        let mut decoder = Decoder::new(literal.as_rule());
        let mut unescape = |piece| String::from_utf8(decoder.decode(piece).ok()?).ok();
        let (mut text, mut done) = (String::new(), 1 + usize::from(is_path));
        for part in literal.into_inner().filter(|it| it.as_rule() != Rule::plain_text) {
            if part.as_rule() != Rule::macro_name || text.len() > MAX_CONSTANT_BYTES {
                return None;
            }
            let inserted = match self.macros.get(part.as_str())? {
                Value::Text(it) | Value::Name(it) => it.to_string(),
                Value::Integer(it) => it.to_string(),
                _ => return None,
            };
            let backslash = usize::from(!is_path);
            text += &unescape(&spelling[done..part.as_span().start() - start - backslash])?;
            text += &inserted;
            done = part.as_span().end() - start;
        }
        Some(Value::from_text(text + &unescape(&spelling[done..spelling.len() - 1])?))
    }
}
