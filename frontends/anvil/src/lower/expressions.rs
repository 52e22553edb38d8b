//! Lowers expressions, which are parsed as flat chains. Each becomes one node for the evaluator.

use purview_core::program::{Access, ClassOperation, Mark, Operation, UseId};
use purview_frontend::precedence::OperatorStack;

use super::opcodes::{Constant, Operator};
use super::operators::{infix_operator, prefix_operation};
use super::{Lowering, unquoted};
use crate::syntax::{Pair, Pairs, Rule};

/// Whether an expression can be assigned to, and how.
#[derive(Clone, Copy, Default)]
pub(super) enum ValueCategory {
    /// A plain or dotted name, with the use of its last part.
    Name(UseId),
    /// An assignable location that is known only at run time, such as an element.
    Lvalue,
    #[default]
    Rvalue,
}

impl<'t> Lowering<'_, 't> {
    /// Lowers every expression among `parts`, and returns how many there are.
    pub(super) fn expressions(&mut self, parts: Pairs<'t>) -> usize {
        let mut count = 0;
        for part in parts.filter(|it| it.as_rule() == Rule::expression) {
            self.expression(part);
            count += 1;
        }
        count
    }

    /// Lowers the expressions among `parts`, and packs them into a tuple if there are several.
    pub(super) fn expressions_as_tuple(&mut self, parts: Pairs<'t>, at: &str) {
        let mark = self.mark();
        if self.expressions(parts) > 1 {
            self.wrap(mark, Operator::Tuple.intrinsic(), at);
        }
    }

    pub(super) fn expression(&mut self, expression: Pair<'t>) -> ValueCategory {
        self.nested(self.span(expression.as_str()), |this| this.chain(expression.into_inner()))
    }

    /// Lowers a member access that is looked up at run time. The object starts at `owner`.
    pub(super) fn dynamic_member(&mut self, owner: Mark, source_text: &str) {
        let code = self.add_constant(|| Constant::Member(unquoted(source_text).into()));
        self.wrap(owner, Operation::Intrinsic(code), source_text);
    }

    fn chain(&mut self, mut parts: Pairs<'t>) -> ValueCategory {
        let (mut last, mut pending) = (self.mark(), OperatorStack::default());
        let mut result = self.operand(&mut parts);
        while let Some(operator) = parts.next() {
            if self.keeps_operations() {
                let (infix, precedence) = infix_operator(&operator);
                pending.push_infix(last, infix, precedence, |it, left, right| {
                    self.apply_infix(it, left.unwrap_or(right))
                });
            }
            if operator.as_rule() == Rule::conditional {
                self.expressions(operator.into_inner());
            }
            last = self.mark();
            self.operand(&mut parts);
            result = ValueCategory::Rvalue;
        }
        pending.finish(last, |it, left, right| self.apply_infix(it, left.unwrap_or(right)));
        result
    }

    /// Lowers the next operand of a chain, with its prefix operators and accessors.
    fn operand(&mut self, parts: &mut Pairs<'t>) -> ValueCategory {
        let (mark, mut prefixes) = (self.mark(), Vec::new());
        let primary = loop {
            match parts.next() {
                Some(part) if part.as_rule() == Rule::prefix => prefixes.push(part.as_str()),
                Some(part) => break part,
                None => return ValueCategory::Rvalue,
            }
        };
        let first = primary.as_str();
        let mut operand = self.primary(primary, parts);
        while let Some(accessor) =
            parts.peek().filter(|it| !matches!(it.as_rule(), Rule::infix | Rule::conditional))
        {
            parts.next();
            operand = self.accessor(operand, mark, first, accessor);
        }
        prefixes
            .into_iter()
            .rfold(operand, |operand, prefix| self.apply_prefix(operand, mark, prefix))
    }

    fn apply_prefix(&mut self, operand: ValueCategory, mark: Mark, prefix: &str) -> ValueCategory {
        if self.keeps_operations() {
            self.wrap(mark, prefix_operation(prefix), prefix);
        }
        match (prefix, operand) {
            // Assigning through a reference only reads the variable that holds it.
            ("&", ValueCategory::Name(_) | ValueCategory::Lvalue) => return ValueCategory::Lvalue,
            ("++" | "--", _) => self.assign(operand, prefix, Access::ReadWrite),
            _ => {}
        }
        ValueCategory::Rvalue
    }

    /// Applies `accessor` to the operand that starts at `mark`, and whose first token is `first`.
    fn accessor(
        &mut self,
        operand: ValueCategory,
        mark: Mark,
        first: &str,
        accessor: Pair<'t>,
    ) -> ValueCategory {
        let source_text = accessor.as_str();
        let operation = match accessor.as_rule() {
            Rule::postfix => {
                self.assign(operand, source_text, Access::ReadWrite);
                let operator =
                    if source_text == "++" { Operator::Increment } else { Operator::Decrement };
                self.wrap(mark, operator.postfix_update(), source_text);
                return ValueCategory::Rvalue;
            }
            Rule::member if source_text == "sizeof" => Operator::Size.intrinsic(),
            Rule::member => {
                self.dynamic_member(mark, source_text);
                return ValueCategory::Lvalue;
            }
            Rule::arguments => {
                self.arguments(operand, accessor);
                Operation::Call
            }
            _ => {
                self.expressions(accessor.into_inner());
                Operator::Element.intrinsic()
            }
        };
        let whole =
            self.input.span(self.offset(first), self.offset(source_text) + source_text.len());
        self.reader.builder.wrap(mark, operation, whole);
        ValueCategory::Lvalue
    }

    pub(super) fn arguments(&mut self, callee: ValueCategory, arguments: Pair<'t>) {
        if let ValueCategory::Name(id) = callee {
            self.reader.builder.change_access(id, Access::Call);
        }
        self.expressions(arguments.into_inner());
        self.is_computed = true;
    }

    /// A name also consumes its `.name` accesses from `rest`, and a string its adjacent strings.
    fn primary(&mut self, primary: Pair<'t>, rest: &mut Pairs<'t>) -> ValueCategory {
        match primary.as_rule() {
            Rule::name => return self.identifier(primary.as_str(), rest, None),
            Rule::var_keyword => return self.var_identifier(primary.as_str(), rest),
            Rule::new_expression => self.new_expression(primary),
            Rule::inline_function => self.inline_function(primary),
            Rule::string => self.strings(primary, rest),
            Rule::group | Rule::list | Rule::array => self.brackets(primary),
            _ => self.literal(primary.as_str()),
        }
        ValueCategory::Rvalue
    }

    fn new_expression(&mut self, new_expression: Pair<'t>) {
        let (mark, source_text, mut parts) =
            (self.mark(), new_expression.as_str(), new_expression.into_inner());
        let (Some(class), Some(arguments)) = (parts.next(), parts.next()) else { return };
        let class = self.type_name(class);
        self.arguments(ValueCategory::Rvalue, arguments);
        if let Some(class) = class {
            self.wrap(mark, Operation::Class(ClassOperation::New(class)), source_text);
        }
    }

    fn brackets(&mut self, brackets: Pair<'t>) {
        let (mark, rule, source_text) = (self.mark(), brackets.as_rule(), brackets.as_str());
        let parts = brackets.into_inner();
        if rule == Rule::list && parts.peek().is_some_and(|it| it.as_rule() == Rule::foreach_header)
        {
            self.comprehension(parts, self.span(&source_text[source_text.len() - 1..]));
            self.is_computed = true;
            return self.wrap(mark, Operator::Comprehension.special_form(), source_text);
        }
        // Commas are children too, so `(a,)` is a tuple.
        let is_single = parts.len() == 1;
        self.expressions(parts);
        match rule {
            Rule::list => self.wrap(mark, Operator::List.intrinsic(), source_text),
            Rule::array => self.wrap(mark, Operator::Array.special_form(), source_text),
            _ if is_single => {}
            _ => self.wrap(mark, Operator::Tuple.intrinsic(), source_text),
        }
    }
}
