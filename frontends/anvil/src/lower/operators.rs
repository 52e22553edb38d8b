//! The precedence and the operation of each operator. They matter only if the program will run.

use purview_core::program::{Mark, Operation};
use purview_frontend::precedence::Precedence;

use super::Lowering;
use super::opcodes::Operator;
use crate::syntax::lexer::{skip_trivia, word_at};
use crate::syntax::{Pair, Rule};

/// The precedence levels, from lowest to highest.
#[derive(Clone, Copy, PartialEq)]
enum Level {
    Entry,
    Conditional,
    Or,
    And,
    Equality,
    Comparison,
    Range,
    Concatenate,
    Sum,
    Product,
}

pub(super) struct Infix<'t> {
    level: Level,
    operation: Operation,
    symbol: &'t str,
}

impl Lowering<'_, '_> {
    /// Wraps both operands, which start at `start`, in the operation. Returns `start`.
    pub(super) fn apply_infix(&mut self, infix: Infix, start: Mark) -> Mark {
        let Infix { level, operation, symbol } = infix;
        self.wrap(start, operation, symbol);
        if matches!(level, Level::And | Level::Or) {
            self.wrap(start, Operator::ToBoolean.intrinsic(), symbol);
        }
        start
    }
}

pub(super) fn infix_operator<'t>(operator: &Pair<'t>) -> (Infix<'t>, Precedence) {
    let symbol = operator.as_str();
    if operator.as_rule() == Rule::conditional {
        let has_middle = !operator.clone().into_inner().is_empty();
        let operation = if has_middle { Operation::If } else { Operation::Or };
        let infix = Infix { level: Level::Conditional, operation, symbol: &symbol[..1] };
        return (infix, Precedence::right_associative(Level::Conditional as u8));
    }
    let (level, operation) = match symbol {
        "=>" => (Level::Entry, Operator::Entry.intrinsic()),
        "||" => (Level::Or, Operation::Or),
        "&&" => (Level::And, Operation::And),
        "==" => (Level::Equality, Operator::Equal.intrinsic()),
        "!=" => (Level::Equality, Operator::NotEqual.intrinsic()),
        "===" => (Level::Equality, Operator::Identical.intrinsic()),
        "!==" => (Level::Equality, Operator::NotIdentical.intrinsic()),
        "<" => (Level::Comparison, Operator::Less.intrinsic()),
        "<=" => (Level::Comparison, Operator::LessOrEqual.intrinsic()),
        ">" => (Level::Comparison, Operator::Greater.intrinsic()),
        ">=" => (Level::Comparison, Operator::GreaterOrEqual.intrinsic()),
        "in" => (Level::Comparison, Operator::In.intrinsic()),
        "is" => (Level::Comparison, Operator::Is.intrinsic()),
        "has" => (Level::Comparison, Operation::Unsupported("`has`")),
        "&" => (Level::Concatenate, Operator::Concatenate.intrinsic()),
        "+" => (Level::Sum, Operator::Add.intrinsic()),
        "-" => (Level::Sum, Operator::Subtract.intrinsic()),
        "*" => (Level::Product, Operator::Multiply.intrinsic()),
        "/" => (Level::Product, Operator::Divide.intrinsic()),
        "%" => (Level::Product, Operator::Remainder.intrinsic()),
        _ => (Level::Range, Operation::Unsupported("a range")),
    };
    (Infix { level, operation, symbol }, Precedence::left_associative(level as u8))
}

/// The operation of a prefix operator or a cast. Keywords such as `sizeof` can also follow a dot.
pub(super) fn prefix_operation(prefix: &str) -> Operation {
    match prefix {
        "!" => Operator::Not.intrinsic(),
        "-" => Operator::Negate.intrinsic(),
        "+" => Operator::Plus.intrinsic(),
        "++" => Operator::Increment.update(),
        "--" => Operator::Decrement.update(),
        "defined" => Operator::Defined.intrinsic(),
        "sizeof" => Operator::Size.intrinsic(),
        "&" => Operation::Unsupported("a reference"),
        "delete" => Operation::Unsupported("`delete`"),
        "typeof" => Operation::Unsupported("`typeof`"),
        "classof" => Operation::Unsupported("`classof`"),
        "class" => Operation::Unsupported("`.class`"),
        "copyof" => Operation::Unsupported("`copyof`"),
        "cloneof" => Operation::Unsupported("`cloneof`"),
        cast => match word_at(cast, skip_trivia(cast, "(".len())) {
            "int" => Operator::ToInteger.intrinsic(),
            "float" => Operator::ToFloat.intrinsic(),
            "boolean" => Operator::ToBoolean.intrinsic(),
            _ => Operator::Concatenate.intrinsic(),
        },
    }
}
