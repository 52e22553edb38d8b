//! Lowers assignments and expression statements.

use purview_core::program::{Access, DeclarationKind, Operation};

use super::Lowering;
use super::expressions::ValueCategory;
use super::opcodes::Operator;
use crate::syntax::{Pair, Pairs, Rule, keywords};

impl<'t> Lowering<'_, 't> {
    pub(super) fn simple_statement(&mut self, simple_statement: Pair<'t>) {
        let mut parts = simple_statement.into_inner();
        let operator =
            parts.clone().enumerate().find(|(_, it)| it.as_rule() == Rule::assignment_operator);
        let local = parts.peek().and_then(declared_local);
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
        let has_var =
            self.keeps_operations() && values.peek().is_some_and(|it| it.as_str().contains("var"));
        self.expressions_as_tuple(values, name);
        // Without this wrapper, a nested `var` would count as the next declaration of the same
        // list.
        if has_var {
            self.wrap(mark, Operation::Sequence, name);
        }
        self.reader.builder.end_declaration();
    }

    fn assignment(&mut self, mut parts: Pairs<'t>, targets: usize, operator: &str) {
        self.reader.builder.statement();
        let access = if operator == "=" { Access::Write } else { Access::ReadWrite };
        let mark = self.mark();
        parts.by_ref().take(targets).for_each(|target| self.target(target, access));
        self.expressions_as_tuple(parts, operator);
        if self.keeps_operations() {
            self.wrap(mark, assignment_operation(operator, targets), operator);
        }
    }

    pub(super) fn target(&mut self, target: Pair<'t>, access: Access) {
        let source_text = target.as_str().trim_end();
        let operand = self.expression(target);
        self.assign(operand, source_text, access);
    }

    /// Marks `operand` as the target of an assignment, `++` or `--`.
    pub(super) fn assign(&mut self, operand: ValueCategory, source_text: &str, access: Access) {
        match operand {
            ValueCategory::Name(id) => self.reader.builder.change_access(id, access),
            ValueCategory::Lvalue => {}
            ValueCategory::Rvalue => {
                let message = "only a variable, a member or an element can be assigned";
                self.reader.error("assignment-target", self.span(source_text), message);
            }
        }
    }
}

fn assignment_operation(symbol: &str, targets: usize) -> Operation {
    match Operator::from_arithmetic_symbol(symbol.trim_end_matches('=')) {
        Some(operator) if targets == 1 => operator.update(),
        Some(operator) => operator.special_form(),
        None if symbol == "?=" => Operator::AssignIfUndefined.special_form(),
        None => Operation::Assign { targets: targets as u32 },
    }
}

/// Returns the name if `expression` is exactly `var NAME`.
fn declared_local<'t>(expression: Pair<'t>) -> Option<&'t str> {
    let mut parts = expression.into_inner();
    let has_var = parts.len() == 2 && parts.next()?.as_rule() == Rule::var_keyword;
    parts.next().map(|it| it.as_str()).filter(|name| has_var && !keywords::is_keyword(name))
}
