//! Assignments, and statements that are only an expression.

use purview_core::program::{Access, DeclarationKind, Operation};

use super::Lowering;
use super::expressions::Operand;
use crate::codes::Operator;
use crate::syntax::{Pair, Pairs, Rule, words};

impl<'t> Lowering<'_, 't> {
    pub(super) fn simple(&mut self, simple: Pair<'t>) {
        let mut parts = simple.into_inner();
        let operator = parts.clone().enumerate().find(|(_, it)| it.as_rule() == Rule::assign);
        let local = parts.peek().and_then(marked_name);
        match (operator.map(|(targets, it)| (targets, it.as_str())), local) {
            (Some((1, "=")), Some(name)) => {
                parts.nth(1);
                self.initialized_local(name, parts);
            }
            (Some((targets, operator)), _) => self.assignment(parts, targets, operator),
            (None, Some(_)) => _ = self.expressions(parts),
            (None, None) => {
                self.reader.builder.statement();
                self.expressions(parts);
            }
        }
    }

    fn initialized_local(&mut self, name: &'t str, values: Pairs<'t>) {
        self.begin_declaration(name, DeclarationKind::Variable);
        let mark = self.mark();
        let is_marked =
            self.keeps_operations() && values.peek().is_some_and(|it| it.as_str().contains("var"));
        self.packed(values, name);
        // A declaration directly inside another would be the next of its list.
        if is_marked {
            self.wrap(mark, Operation::Sequence, name);
        }
        self.reader.builder.end_declaration();
    }

    fn assignment(&mut self, mut parts: Pairs<'t>, targets: usize, operator: &str) {
        self.reader.builder.statement();
        let access = if operator == "=" { Access::Write } else { Access::ReadWrite };
        let mark = self.mark();
        parts.by_ref().take(targets).for_each(|target| self.target(target, access));
        self.packed(parts, operator);
        if self.keeps_operations() {
            self.wrap(mark, assignment_operation(operator, targets), operator);
        }
    }

    pub(super) fn target(&mut self, target: Pair<'t>, access: Access) {
        let written = target.as_str().trim_end();
        let operand = self.expression(target);
        self.assign(operand, written, access);
    }

    /// Makes `operand`, which stands at `written`, the target of an assignment or a step.
    pub(super) fn assign(&mut self, operand: Operand, written: &str, access: Access) {
        match operand {
            Operand::Name(id) => self.reader.builder.change_access(id, access),
            Operand::Place => {}
            Operand::Value => {
                let message = "only a variable, a member or an element can be assigned";
                self.reader.error("assignment-target", self.span(written), message);
            }
        }
    }
}

fn assignment_operation(sign: &str, targets: usize) -> Operation {
    match Operator::from_arithmetic_sign(sign.trim_end_matches('=')) {
        Some(operator) if targets == 1 => operator.update(),
        Some(operator) => operator.form(),
        None if sign == "?=" => Operator::AssignIfUndefined.form(),
        None => Operation::Assign { targets: targets as u32 },
    }
}

/// The name in an expression that is just `var NAME`.
fn marked_name<'t>(expression: Pair<'t>) -> Option<&'t str> {
    let mut parts = expression.into_inner();
    let is_marked = parts.len() == 2 && parts.next()?.as_rule() == Rule::var;
    parts.next().map(|it| it.as_str()).filter(|name| is_marked && !words::is_keyword(name))
}
