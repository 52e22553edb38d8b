//! Lowers expressions.

use purview_core::program::Access;
use purview_frontend::limits::MAX_NESTING;

use super::Lowering;
use super::actions::Action;
use super::operations::Operators;
use crate::syntax::{Pair, Parts, Rule};

impl Lowering<'_, '_> {
    /// Parses and lowers the expression at the cursor.
    pub(super) fn condition(&mut self) {
        self.fragment(Rule::expression, Self::expression);
    }

    /// Lowers a list of expressions, with or without brackets. Each yields one value.
    pub(super) fn values(&mut self, list: Pair) {
        self.list(list, false);
    }

    /// Lowers a list of expressions in which a final call yields all its results.
    pub(super) fn multi_values(&mut self, list: Pair) {
        self.list(list, true);
    }

    fn list(&mut self, list: Pair, keeps_all_results: bool) {
        let mut parts = list.parts().peekable();
        while let Some(part) = parts.next() {
            match part.as_rule() {
                Rule::expression => self.chain(part, keeps_all_results && parts.peek().is_none()),
                _ => self.report_marker(&part),
            }
        }
    }

    pub(super) fn expression(&mut self, chain: Pair) {
        self.chain(chain, false);
    }

    /// If `keeps_all_results` is set and the expression is a single call, it yields all the call's
    /// results.
    fn chain(&mut self, chain: Pair, keeps_all_results: bool) {
        if self.expression_depth > MAX_NESTING {
            let message = format!("expressions nest more than {MAX_NESTING} deep");
            return self.reader.abandon(self.span(&chain), message);
        }
        self.expression_depth += 1;
        let (mut parts, mut pending) = (chain.parts().peekable(), Operators::default());
        let mut operand = self.mark();
        while let Some(part) = parts.next() {
            let start = self.mark();
            match part.as_rule() {
                Rule::prefix | Rule::infix => {
                    self.operator(&part, operand, &mut pending);
                    continue;
                }
                Rule::path => {
                    let path = self.path(part, Access::Read);
                    if path.ends_in_call
                        && !(keeps_all_results && pending.is_empty() && parts.peek().is_none())
                    {
                        self.emit_action(start, Action::FirstResult, path.span);
                    }
                }
                Rule::keyword_literal => self.literal(&part),
                Rule::name => self.variable(&part, Access::Read),
                Rule::group => self.values(part),
                Rule::number => self.number(&part),
                Rule::string => self.string(&part),
                Rule::constant => self.constant(&part),
                Rule::table => self.table(part),
                Rule::function => self.function_value(part),
                _ => self.report_marker(&part),
            }
            operand = start;
        }
        pending.finish(operand, |operator, left, _| self.apply(operator, left));
        self.expression_depth -= 1;
    }

    pub(super) fn variable(&mut self, name: &Pair, access: Access) {
        let span = self.span(name);
        self.forbid_in_constant(span, name.as_str());
        self.reader.builder.use_name(name.as_str(), span, access);
    }

    fn constant(&mut self, name: &Pair) {
        let span = self.span(name);
        self.reader.builder.use_name(name.as_str(), span, Access::Macro);
    }

    fn table(&mut self, table: Pair) {
        let (mark, at, mut has_keys) = (self.mark(), self.span(&table), Vec::new());
        let mut items = table.parts().peekable();
        while let Some(item) = items.next() {
            if self.is_for_run {
                has_keys.push(item.as_rule() == Rule::keyed_item);
            }
            match item.as_rule() {
                Rule::expression => self.chain(item, items.peek().is_none()),
                Rule::keyed_item => self.keyed_item(item),
                _ => self.report_marker(&item),
            }
        }
        self.emit_action(mark, Action::Table(has_keys), at);
    }

    fn keyed_item(&mut self, item: Pair) {
        for part in item.parts() {
            match part.as_rule() {
                Rule::expression => self.expression(part),
                _ => self.suffix(part),
            }
        }
    }
}
