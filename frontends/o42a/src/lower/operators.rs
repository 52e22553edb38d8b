//! Lowers prefix and binary operators. The grammar parses a flat chain, so precedence is applied
//! here.

use purview_core::program::{LinkTarget, Mark};
use purview_frontend::precedence::{OperatorStack, Precedence};

use super::assignment_targets::Definition;
use super::expressions::{ExpressionInfo, Implied};
use super::opcodes::{Instruction, Operator};
use super::{Context, Lowering, literals};
use crate::syntax::{Node, Rule};

impl<'a> Lowering<'a, '_, '_> {
    pub(super) fn operator_chain(&mut self, context: Context, chain: Node<'a>) -> ExpressionInfo {
        let mut pending = OperatorStack::default();
        let chain_start = self.mark();
        let (mut start, mut follows_operand, mut macro_call) = (chain_start, false, None);
        for part in chain.children() {
            if part.rule == Rule::operand {
                macro_call = macro_call.or(follows_operand.then_some(part));
                start = self.mark();
                self.operand(context, part, Implied::Nothing);
            } else if part.rule == Rule::infix && self.is_for_run() {
                // Updating `start` keeps it valid if the next operand is missing.
                start = pending.reduce(start, precedence(part), |operator, left, right| {
                    self.binary(left.unwrap_or(right), operator)
                });
                pending.shift(start, part, precedence(part));
            }
            follows_operand = part.rule == Rule::operand;
        }
        pending.finish(start, |operator, left, right| self.binary(left.unwrap_or(right), operator));
        if let Some(macro_call) = macro_call {
            self.unsupported(chain_start, "a macro", macro_call.first_token());
        }
        // A suffix operator, a macro or a user-defined operator may return any object.
        let operator = chain.child(Rule::infix).filter(|it| it.text() != "~" && !self.has_clauses);
        ExpressionInfo {
            definition: operator.map(|_| Definition::Value),
            ..ExpressionInfo::default()
        }
    }

    pub(super) fn operand(
        &mut self,
        context: Context,
        operand: Node<'a>,
        implied: Implied,
    ) -> ExpressionInfo {
        let (mark, mut parts) = (self.mark(), operand.children());
        if parts.take_if(Rule::prefix).is_none() {
            return self.phrase(context, parts, implied);
        }
        while parts.take_if(Rule::prefix).is_some() {}
        let is_signed_number = operand.text().starts_with(['+', '-', '−'])
            && parts.clone().all(|it| it.rule == Rule::number);
        let is_prefix = |it: &Node| it.rule == Rule::prefix && self.is_for_run();
        let mut prefixes: Vec<Node> = operand.children().take_while(is_prefix).collect();
        let mut inner = ExpressionInfo::default();
        // The minus sign is part of the literal, or else the smallest integer would overflow.
        if let Some(number) = parts.peek().filter(|it| it.rule == Rule::number)
            && parts.clone().count() == 1
            && prefixes.pop_if(|it| matches!(it.text(), "-" | "−")).is_some()
        {
            self.literal(literals::number(number.text(), true), number.span());
        } else {
            inner = self.phrase(context, parts, Implied::Nothing);
        }
        for prefix in prefixes.into_iter().rev() {
            let instruction = match prefix.text() {
                "++" => Instruction::Succeeds(true),
                "--" | "¬" => Instruction::Succeeds(false),
                "``" => Instruction::Variable,
                "`" => Instruction::Link,
                "\\\\" => Instruction::Keep,
                "\\" => Instruction::ValueOf,
                symbol => Instruction::Sign { negates: symbol != "+" },
            };
            self.special_form(mark, instruction, prefix.span());
        }
        let mut symbols =
            operand.children().take_while(|it| it.rule == Rule::prefix).map(Node::text);
        let member_source = inner.member_source.or(inner.name.map(LinkTarget::Use));
        match (symbols.next(), symbols.next()) {
            (Some("\\\\"), None) => {
                ExpressionInfo { object: inner.object, member_source, ..ExpressionInfo::default() }
            }
            (Some("`" | "``"), None) if self.has_only_plain_links => {
                ExpressionInfo { member_source, ..ExpressionInfo::default() }
            }
            _ => ExpressionInfo {
                definition: is_signed_number.then_some(Definition::Value),
                ..ExpressionInfo::default()
            },
        }
    }

    /// Wraps both operands, which start at `left`, in the operation. Returns `left`.
    fn binary(&mut self, left: Mark, symbol: Node) -> Mark {
        match Operator::from_symbol(symbol.text()) {
            Some(operator) => self.special_form(left, Instruction::Binary(operator), symbol.span()),
            None => self.unsupported(left, "the suffix operator `~`", symbol.span()),
        }
        left
    }
}

fn precedence(symbol: Node) -> Precedence {
    Precedence::left_associative(match Operator::from_symbol(symbol.text()) {
        None => 4,
        Some(Operator::Multiply | Operator::Divide) => 3,
        Some(Operator::Add | Operator::Subtract) => 2,
        Some(Operator::Compare) => 1,
        Some(_) => 0,
    })
}
