//! Works out constant expressions, as far as `ifdef` and `include` need them.

use std::cmp::Ordering;

use ecow::EcoString;
use purview_core::program::Operation;

use super::{Lowering, precedence};
use crate::gentee::syntax::{Pair, Pairs, Rule};
use crate::shared::limits::CONSTANT_BYTES;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Integer(i64),
    Real(f64),
    Text(EcoString),
    Name(EcoString),
    /// The name of a `define` block.
    Group,
    /// One that is not worked out, such as a collection. It counts as true.
    Opaque,
    /// That of a macro which is not defined in any text that was read. It counts as zero.
    Unknown,
}

impl Lowering<'_> {
    /// Lowers an expression in which only literals and macros may stand, and gives its value.
    pub(super) fn constant(&mut self, expression: Pair) -> Value {
        // A file that was not read may have macros that need no `$`.
        match self.variable_in(&expression).filter(|_| !self.has_gaps) {
            Some(name) => {
                let message =
                    format!("`{}` is not a macro, and a constant is needed here", name.as_str());
                self.reading
                    .error("macros", self.span(&name), message)
                    .help("only literals and `$` macros are known before the program runs");
                Value::Unknown
            }
            None => {
                self.expression(expression.clone());
                self.chain(&mut expression.into_inner(), 0)
            }
        }
    }

    /// The same for one that does not run.
    pub(super) fn inert_constant(&mut self, expression: Pair) -> Value {
        let (mark, span) = (self.mark(), self.span(&expression));
        let value = self.constant(expression);
        self.wrap(mark, Operation::Inert, span);
        value
    }

    fn variable_in<'t>(&self, expression: &Pair<'t>) -> Option<Pair<'t>> {
        expression.clone().into_inner().find_map(|part| match part.as_rule() {
            Rule::name if !self.macros.is_macro(part.as_str()) => Some(part),
            Rule::group | Rule::expression => self.variable_in(&part),
            _ => None,
        })
    }

    /// Reads operands for as long as the operators between them bind tighter than `level`.
    fn chain(&self, parts: &mut Pairs, level: u8) -> Value {
        let mut value = self.operand(parts);
        while let Some(operator) =
            parts.peek().map(|it| it.as_str()).filter(|it| precedence::level(it) > level)
        {
            parts.next();
            value = value.binary(operator, self.chain(parts, precedence::level(operator)));
        }
        value
    }

    fn operand(&self, parts: &mut Pairs) -> Value {
        let (mut prefixes, mut value) = (Vec::new(), None::<Value>);
        while let Some(part) = parts.peek().filter(|it| it.as_rule() != Rule::infix) {
            parts.next();
            let next = match part.as_rule() {
                Rule::prefix => {
                    prefixes.push(part.as_str());
                    continue;
                }
                Rule::number => Value::of_number(part.as_str()).unwrap_or(Value::Opaque),
                Rule::character => {
                    Value::Integer(part.as_str().chars().nth(1).map_or(0, |it| it as i64))
                }
                Rule::name | Rule::macro_name => self.macros.operand(part.as_str(), parts),
                Rule::string | Rule::path => self.text(part),
                Rule::group => part
                    .into_inner()
                    .next()
                    .map_or(Value::Opaque, |it| self.chain(&mut it.into_inner(), 0)),
                _ => Value::Opaque,
            };
            value = Some(match value {
                Some(earlier) => earlier.binary("+", next),
                None => next,
            });
        }
        prefixes.into_iter().rev().fold(value.unwrap_or(Value::Opaque), Value::unary)
    }

    fn text(&self, literal: Pair) -> Value {
        let (written, start) = (literal.as_str(), literal.as_span().start());
        let is_path = literal.as_rule() == Rule::path;
        let unescape = |piece: &str| match is_path {
            true => piece.replace("$$", "$").replace("\"\"", "\""),
            false => piece.replace(r"\\", "\\").replace("\\\"", "\""),
        };
        let (mut text, mut done) = (String::new(), 1 + usize::from(is_path));
        for part in literal.into_inner().filter(|it| it.as_rule() != Rule::letters) {
            let inserted = match self.macros.get(part.as_str()) {
                _ if part.as_rule() != Rule::macro_name || text.len() > CONSTANT_BYTES => {
                    return Value::Opaque;
                }
                Some(Value::Text(it) | Value::Name(it)) => it.to_string(),
                Some(Value::Integer(it)) => it.to_string(),

                _ => return Value::Opaque,
            };
            let backslash = usize::from(!is_path);
            text += &unescape(&written[done..part.as_span().start() - start - backslash]);
            text += &inserted;
            done = part.as_span().end() - start;
        }
        Value::of_text(text + &unescape(&written[done..written.len() - 1]))
    }
}

impl Value {
    /// The value of `-D NAME=TEXT`: a number, or else a string with or without its quotes.
    pub(super) fn of_option(text: &str) -> Self {
        let number = match text.strip_prefix('-') {
            Some(digits) => Self::of_number(digits).map(|it| it.unary("-")),
            None => Self::of_number(text),
        };
        number.unwrap_or_else(|| Self::Text(text.trim_matches('"').into()))
    }

    pub(super) fn is_true(&self) -> bool {
        match self {
            Self::Integer(it) => *it != 0,
            Self::Real(it) => *it != 0.0,
            Self::Text(it) => !it.is_empty(),
            Self::Name(_) | Self::Group | Self::Opaque => true,
            Self::Unknown => false,
        }
    }

    fn of_text(text: String) -> Self {
        if text.len() > CONSTANT_BYTES { Self::Opaque } else { Self::Text(text.into()) }
    }

    fn of_number(text: &str) -> Option<Self> {
        let text =
            text.starts_with(|it: char| it.is_ascii_digit()).then(|| text.to_ascii_lowercase())?;
        let digits = text.trim_end_matches('l');
        let integer = match digits.split_at_checked(2) {
            Some(("0x", digits)) => u64::from_str_radix(digits, 16),
            Some(("0b", digits)) => u64::from_str_radix(digits, 2),
            _ => digits.parse(),
        };
        let real = || text.trim_end_matches(['d', 'f']).parse().ok().map(Self::Real);
        integer.ok().map(|it| Self::Integer(it.cast_signed())).or_else(real)
    }

    fn unary(self, operator: &str) -> Self {
        match (operator, self) {
            ("!", value) => Self::Integer((!value.is_true()).into()),
            ("-", Self::Integer(it)) => Self::Integer(it.wrapping_neg()),
            ("-", Self::Real(it)) => Self::Real(-it),
            ("~", Self::Integer(it)) => Self::Integer((!(it as u32)).into()),
            ("+", value) | (_, value @ Self::Unknown) => value,
            _ => Self::Opaque,
        }
    }

    fn binary(self, operator: &str, right: Self) -> Self {
        let zeroed = |it| if it == Self::Unknown { Self::Integer(0) } else { it };
        let (left, right) = (zeroed(self), zeroed(right));
        let order = || left.compare(&right);
        let truth = match operator {
            "&&" => left.is_true() && right.is_true(),
            "||" => left.is_true() || right.is_true(),
            "==" => order() == Some(Ordering::Equal),
            "!=" => order() != Some(Ordering::Equal),
            "<" => order().is_some_and(Ordering::is_lt),
            "<=" => order().is_some_and(Ordering::is_le),
            ">" => order().is_some_and(Ordering::is_gt),
            ">=" => order().is_some_and(Ordering::is_ge),
            _ => return left.arithmetic(operator, &right).unwrap_or(Self::Opaque),
        };
        Self::Integer(truth.into())
    }

    fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(left), Self::Integer(right)) => Some(left.cmp(right)),
            (Self::Text(left), Self::Text(right)) => Some(left.cmp(right)),
            _ => self.real()?.partial_cmp(&other.real()?),
        }
    }

    fn real(&self) -> Option<f64> {
        match *self {
            Self::Integer(it) => Some(it as f64),
            Self::Real(it) => Some(it),
            _ => None,
        }
    }

    fn arithmetic(&self, operator: &str, other: &Self) -> Option<Self> {
        Some(match (self, operator, other) {
            (Self::Integer(left), _, Self::Integer(right)) => {
                Self::Integer(integer(*left, operator, *right)?)
            }
            (Self::Text(left), "+", Self::Text(right)) => Self::of_text(format!("{left}{right}")),
            (_, "+", _) => Self::Real(self.real()? + other.real()?),
            (_, "-", _) => Self::Real(self.real()? - other.real()?),
            (_, "*", _) => Self::Real(self.real()? * other.real()?),
            (_, "/", _) => Self::Real(self.real()? / other.real()?),
            _ => return None,
        })
    }
}

fn integer(left: i64, operator: &str, right: i64) -> Option<i64> {
    match operator {
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "/" => left.checked_div(right),
        "%" => left.checked_rem(right),
        "<<" => left.checked_shl(right.try_into().ok()?),
        ">>" => left.checked_shr(right.try_into().ok()?),
        "&" => Some(left & right),
        "|" => Some(left | right),
        "^" => Some(left ^ right),
        _ => None,
    }
}
