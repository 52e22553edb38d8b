//! Expressions, which are flat chains of operands and operators. Each gives one node to a run.

use purview_core::program::{Access, ClassOperation, Mark, Operation, UseId};

use super::precedence::prefix_operation;
use super::{Lowering, unquoted};
use crate::codes::{Item, Operator};
use crate::syntax::{Pair, Pairs, Rule};

/// What an expression would be as the target of an assignment.
#[derive(Clone, Copy, Default)]
pub(super) enum Operand {
    /// A name, or a dotted one. This is the use of its last part.
    Name(UseId),
    /// Something to assign to that only a run can find, such as an element.
    Place,
    #[default]
    Value,
}

impl<'t> Lowering<'_, 't> {
    /// Every expression among `parts`. Gives their number.
    pub(super) fn expressions(&mut self, parts: Pairs<'t>) -> usize {
        let mut count = 0;
        for part in parts.filter(|it| it.as_rule() == Rule::expression) {
            self.expression(part);
            count += 1;
        }
        count
    }

    /// The same, where several values form a tuple.
    pub(super) fn packed(&mut self, parts: Pairs<'t>, at: &str) {
        let mark = self.mark();
        if self.expressions(parts) > 1 {
            self.wrap(mark, Operator::Tuple.own(), at);
        }
    }

    pub(super) fn expression(&mut self, expression: Pair<'t>) -> Operand {
        self.nested(self.span(expression.as_str()), |this| this.chain(expression.into_inner()))
    }

    /// A member that no use stands for. Its object starts at `owner`.
    pub(super) fn member_of_value(&mut self, owner: Mark, written: &str) {
        let code = self.item(|| Item::Member(unquoted(written).into()));
        self.wrap(owner, Operation::Intrinsic(code), written);
    }

    fn chain(&mut self, mut parts: Pairs<'t>) -> Operand {
        let (mut last, mut pending) = (self.mark(), Vec::new());
        let mut result = self.operand(&mut parts);
        while let Some(operator) = parts.next() {
            if self.keeps_operations() {
                self.shift(&mut pending, last, &operator);
            }
            if operator.as_rule() == Rule::choice {
                self.expressions(operator.into_inner());
            }
            last = self.mark();
            self.operand(&mut parts);
            result = Operand::Value;
        }
        pending.into_iter().rev().for_each(|it| self.reduce(it));
        result
    }

    /// Takes one operand from a chain, with its prefixes and accessors.
    fn operand(&mut self, parts: &mut Pairs<'t>) -> Operand {
        let (mark, mut prefixes) = (self.mark(), Vec::new());
        let primary = loop {
            match parts.next() {
                Some(part) if part.as_rule() == Rule::prefix => prefixes.push(part.as_str()),
                Some(part) => break part,
                None => return Operand::Value,
            }
        };
        let first = primary.as_str();
        let mut operand = self.primary(primary, parts);
        while let Some(accessor) =
            parts.peek().filter(|it| !matches!(it.as_rule(), Rule::infix | Rule::choice))
        {
            parts.next();
            operand = self.accessor(operand, mark, first, accessor);
        }
        prefixes.into_iter().rfold(operand, |operand, prefix| self.prefixed(operand, mark, prefix))
    }

    fn prefixed(&mut self, operand: Operand, mark: Mark, prefix: &str) -> Operand {
        if self.keeps_operations() {
            self.wrap(mark, prefix_operation(prefix), prefix);
        }
        match (prefix, operand) {
            // Assigning through a reference only reads the variable that holds it.
            ("&", Operand::Name(_) | Operand::Place) => return Operand::Place,
            ("++" | "--", _) => self.assign(operand, prefix, Access::ReadWrite),
            _ => {}
        }
        Operand::Value
    }

    /// The operand starts at `mark`, with the text `first`.
    fn accessor(
        &mut self,
        operand: Operand,
        mark: Mark,
        first: &str,
        accessor: Pair<'t>,
    ) -> Operand {
        let written = accessor.as_str();
        let operation = match accessor.as_rule() {
            Rule::step => {
                self.assign(operand, written, Access::ReadWrite);
                let operator =
                    if written == "++" { Operator::Increment } else { Operator::Decrement };
                self.wrap(mark, operator.postfix_update(), written);
                return Operand::Value;
            }
            Rule::member if written == "sizeof" => Operator::Size.own(),
            Rule::member => {
                self.member_of_value(mark, written);
                return Operand::Place;
            }
            Rule::arguments => {
                self.arguments(operand, accessor);
                Operation::Call
            }
            _ => {
                self.expressions(accessor.into_inner());
                Operator::Element.own()
            }
        };
        let whole = self.input.span(self.offset(first), self.offset(written) + written.len());
        self.reader.builder.wrap(mark, operation, whole);
        Operand::Place
    }

    pub(super) fn arguments(&mut self, callee: Operand, arguments: Pair<'t>) {
        if let Operand::Name(id) = callee {
            self.reader.builder.change_access(id, Access::Call);
        }
        self.expressions(arguments.into_inner());
        self.is_computed = true;
    }

    /// An identifier also takes its further names from `rest`, and a string those that adjoin it.
    fn primary(&mut self, primary: Pair<'t>, rest: &mut Pairs<'t>) -> Operand {
        match primary.as_rule() {
            Rule::name => return self.identifier(primary.as_str(), rest, None),
            Rule::var => return self.marked_identifier(primary.as_str(), rest),
            Rule::creation => self.creation(primary),
            Rule::inline_function => self.inline_function(primary),
            Rule::string => self.strings(primary, rest),
            Rule::group | Rule::list | Rule::array => self.brackets(primary),
            _ => self.literal(primary.as_str()),
        }
        Operand::Value
    }

    fn creation(&mut self, creation: Pair<'t>) {
        let (mark, written, mut parts) = (self.mark(), creation.as_str(), creation.into_inner());
        let (Some(class), Some(arguments)) = (parts.next(), parts.next()) else { return };
        let class = self.entity(class);
        self.arguments(Operand::Value, arguments);
        if let Some(class) = class {
            self.wrap(mark, Operation::Class(ClassOperation::New(class)), written);
        }
    }

    fn brackets(&mut self, brackets: Pair<'t>) {
        let (mark, rule, written) = (self.mark(), brackets.as_rule(), brackets.as_str());
        let parts = brackets.into_inner();
        if rule == Rule::list && parts.peek().is_some_and(|it| it.as_rule() == Rule::foreach_head) {
            self.comprehension(parts, self.span(&written[written.len() - 1..]));
            self.is_computed = true;
            return self.wrap(mark, Operator::Comprehension.form(), written);
        }
        // A comma is a part too.
        let is_single = parts.len() == 1;
        self.expressions(parts);
        match rule {
            Rule::list => self.wrap(mark, Operator::List.own(), written),
            Rule::array => self.wrap(mark, Operator::Array.form(), written),
            _ if is_single => {}
            _ => self.wrap(mark, Operator::Tuple.own(), written),
        }
    }
}
