//! The value of a macro or a constant expression, and the operators on such values.

use std::cmp::Ordering;

use ecow::EcoString;
use purview_frontend::limits::MAX_CONSTANT_BYTES;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Integer(i64),
    Real(f64),
    Text(EcoString),
    Name(EcoString),
    /// The name of a `define` block.
    Group,
    /// A value that is not evaluated, such as a collection. It counts as true.
    Opaque,
    /// The value of a macro that no loaded file defines. It counts as zero.
    Unknown,
}

impl Value {
    /// The value of `-D NAME=TEXT`: a number, or else a string with or without its quotes.
    pub(super) fn from_option(text: &str) -> Self {
        let number = match text.strip_prefix('-') {
            Some(digits) => Self::from_number(digits).map(|it| it.unary("-")),
            None => Self::from_number(text),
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

    pub(super) fn from_text(text: String) -> Self {
        if text.len() > MAX_CONSTANT_BYTES { Self::Opaque } else { Self::Text(text.into()) }
    }

    pub(super) fn from_number(text: &str) -> Option<Self> {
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

    pub(super) fn unary(self, operator: &str) -> Self {
        match (operator, self) {
            ("!", value) => Self::Integer((!value.is_true()).into()),
            ("-", Self::Integer(it)) => Self::Integer(it.wrapping_neg()),
            ("-", Self::Real(it)) => Self::Real(-it),
            ("~", Self::Integer(it)) => Self::Integer((!(it as u32)).into()),
            ("+", value) | (_, value @ Self::Unknown) => value,
            _ => Self::Opaque,
        }
    }

    pub(super) fn binary(self, operator: &str, right: Self) -> Self {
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
            (Self::Text(left), "+", Self::Text(right)) => Self::from_text(format!("{left}{right}")),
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
