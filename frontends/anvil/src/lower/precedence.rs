//! Groups a flat chain of operands by the precedence of its operators. Only a run needs that.

use purview_core::program::{Mark, Operation};

use super::Lowering;
use crate::codes::Operator;
use crate::syntax::lexer::{skip_blanks, word_at};
use crate::syntax::{Pair, Rule};

/// Loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Entry,
    Choice,
    Or,
    And,
    Equality,
    Order,
    Range,
    Join,
    Sum,
    Product,
}

/// An operator whose right operand may go on.
pub(super) struct Pending<'t> {
    left: Mark,
    level: Level,
    operation: Operation,
    sign: &'t str,
}

impl<'t> Lowering<'_, 't> {
    /// Adds `operator`, which follows the operand that starts at `left`.
    pub(super) fn shift(
        &mut self,
        pending: &mut Vec<Pending<'t>>,
        mut left: Mark,
        operator: &Pair<'t>,
    ) {
        let (level, operation, sign) = meaning(operator);
        // Only choices group to the right.
        let ends_here =
            |it: &mut Pending| it.level > level || (it.level == level && level != Level::Choice);
        while let Some(ended) = pending.pop_if(ends_here) {
            left = ended.left;
            self.reduce(ended);
        }
        pending.push(Pending { left, level, operation, sign });
    }

    pub(super) fn reduce(&mut self, Pending { left, level, operation, sign }: Pending) {
        self.wrap(left, operation, sign);
        if matches!(level, Level::And | Level::Or) {
            self.wrap(left, Operator::ToBoolean.own(), sign);
        }
    }
}

fn meaning<'t>(operator: &Pair<'t>) -> (Level, Operation, &'t str) {
    let sign = operator.as_str();
    if operator.as_rule() == Rule::choice {
        let has_middle = !operator.clone().into_inner().is_empty();
        return (Level::Choice, if has_middle { Operation::If } else { Operation::Or }, &sign[..1]);
    }
    let (level, operation) = match sign {
        "=>" => (Level::Entry, Operator::Entry.own()),
        "||" => (Level::Or, Operation::Or),
        "&&" => (Level::And, Operation::And),
        "==" => (Level::Equality, Operator::Equal.own()),
        "!=" => (Level::Equality, Operator::Unequal.own()),
        "===" => (Level::Equality, Operator::Identical.own()),
        "!==" => (Level::Equality, Operator::NotIdentical.own()),
        "<" => (Level::Order, Operator::Less.own()),
        "<=" => (Level::Order, Operator::AtMost.own()),
        ">" => (Level::Order, Operator::Greater.own()),
        ">=" => (Level::Order, Operator::AtLeast.own()),
        "in" => (Level::Order, Operator::In.own()),
        "is" => (Level::Order, Operator::Is.own()),
        "has" => (Level::Order, Operation::Unsupported("`has`")),
        "&" => (Level::Join, Operator::Join.own()),
        "+" => (Level::Sum, Operator::Add.own()),
        "-" => (Level::Sum, Operator::Subtract.own()),
        "*" => (Level::Product, Operator::Multiply.own()),
        "/" => (Level::Product, Operator::Divide.own()),
        "%" => (Level::Product, Operator::Remainder.own()),
        _ => (Level::Range, Operation::Unsupported("a range")),
    };
    (level, operation, sign)
}

/// What a prefix does. `sizeof` and its kin also follow a dot.
pub(super) fn prefix_operation(prefix: &str) -> Operation {
    match prefix {
        "!" => Operator::Not.own(),
        "-" => Operator::Negate.own(),
        "+" => Operator::Plus.own(),
        "++" => Operator::Increment.update(),
        "--" => Operator::Decrement.update(),
        "defined" => Operator::Defined.own(),
        "sizeof" => Operator::Size.own(),
        "&" => Operation::Unsupported("a reference"),
        "delete" => Operation::Unsupported("`delete`"),
        "typeof" => Operation::Unsupported("`typeof`"),
        "classof" => Operation::Unsupported("`classof`"),
        "class" => Operation::Unsupported("`.class`"),
        "copyof" => Operation::Unsupported("`copyof`"),
        "cloneof" => Operation::Unsupported("`cloneof`"),
        cast => match word_at(cast, skip_blanks(cast, "(".len())) {
            "int" => Operator::ToInteger.own(),
            "float" => Operator::ToFloat.own(),
            "boolean" => Operator::ToBoolean.own(),
            _ => Operator::Join.own(),
        },
    }
}
