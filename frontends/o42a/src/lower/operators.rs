//! Prefix and binary operators. The grammar reads a chain flat, so precedence is applied here.

use purview_core::program::{LinkTarget, Mark};

use super::expressions::{Implied, Value};
use super::{Context, Lowering};
use crate::assignments::Definition;
use crate::code::{Operator, Step};
use crate::literals;
use crate::syntax::{Node, Rule};

impl<'a> Lowering<'a, '_, '_> {
    pub(super) fn operator_chain(&mut self, context: Context, chain: Node<'a>) -> Value {
        // The operators that wait for their right operand, each with the start of its left one.
        let mut waiting: Vec<(Mark, Node)> = Vec::new();
        let whole = self.mark();
        let (mut start, mut follows_operand, mut expansion) = (whole, false, None);
        for part in chain.children() {
            if part.rule == Rule::operand {
                expansion = expansion.or(follows_operand.then_some(part));
                start = self.mark();
                self.operand(context, part, Implied::Nothing);
            } else if part.rule == Rule::infix && self.is_for_run() {
                while let Some((left, sign)) = waiting.pop_if(|(_, it)| rank(*it) >= rank(part)) {
                    self.binary(left, sign);
                    start = left;
                }
                waiting.push((start, part));
            }
            follows_operand = part.rule == Rule::operand;
        }
        waiting.into_iter().rev().for_each(|(left, sign)| self.binary(left, sign));
        if let Some(expansion) = expansion {
            self.unsupported(whole, "a macro", expansion.first_token());
        }
        // A suffix, a macro or an operator of the program's own may give any object.
        let operator = chain.child(Rule::infix).filter(|it| it.text() != "~" && !self.has_clauses);
        Value { definition: operator.map(|_| Definition::Value), ..Value::default() }
    }

    pub(super) fn operand(
        &mut self,
        context: Context,
        operand: Node<'a>,
        implied: Implied,
    ) -> Value {
        let (mark, mut parts) = (self.mark(), operand.children());
        if parts.take_if(Rule::prefix).is_none() {
            return self.phrase(context, parts, implied);
        }
        while parts.take_if(Rule::prefix).is_some() {}
        let is_signed_number = operand.text().starts_with(['+', '-', '−'])
            && parts.clone().all(|it| it.rule == Rule::number);
        let is_prefix = |it: &Node| it.rule == Rule::prefix && self.is_for_run();
        let mut prefixes: Vec<Node> = operand.children().take_while(is_prefix).collect();
        let mut inner = Value::default();
        // The sign belongs to the number, or the lowest integer could not be written.
        if let Some(number) = parts.peek().filter(|it| it.rule == Rule::number)
            && parts.clone().count() == 1
            && prefixes.pop_if(|it| matches!(it.text(), "-" | "−")).is_some()
        {
            self.literal(literals::number(number.text(), true), number.span());
        } else {
            inner = self.phrase(context, parts, Implied::Nothing);
        }
        for prefix in prefixes.into_iter().rev() {
            let step = match prefix.text() {
                "++" => Step::Succeeds(true),
                "--" | "¬" => Step::Succeeds(false),
                "``" => Step::Variable,
                "`" => Step::Link,
                "\\\\" => Step::Keep,
                "\\" => Step::ValueOf,
                sign => Step::Sign { negates: sign != "+" },
            };
            self.form(mark, step, prefix.span());
        }
        let mut signs = operand.children().take_while(|it| it.rule == Rule::prefix).map(Node::text);
        let model = inner.model.or(inner.name.map(LinkTarget::Use));
        match (signs.next(), signs.next()) {
            (Some("\\\\"), None) => Value { object: inner.object, model, ..Value::default() },
            (Some("`" | "``"), None) if self.has_only_plain_links => {
                Value { model, ..Value::default() }
            }
            _ => Value {
                definition: is_signed_number.then_some(Definition::Value),
                ..Value::default()
            },
        }
    }

    fn binary(&mut self, left: Mark, sign: Node) {
        match Operator::written(sign.text()) {
            Some(operator) => self.form(left, Step::Binary(operator), sign.span()),
            None => self.unsupported(left, "the suffix operator `~`", sign.span()),
        }
    }
}

/// A higher rank binds tighter.
fn rank(sign: Node) -> u8 {
    match Operator::written(sign.text()) {
        None => 4,
        Some(Operator::Multiply | Operator::Divide) => 3,
        Some(Operator::Add | Operator::Subtract) => 2,
        Some(Operator::Compare) => 1,
        Some(_) => 0,
    }
}
