//! The operators, their precedence and their arithmetic.

use purview_frontend::precedence::Precedence;
use strum::EnumString;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operator {
    Prefix(Prefix),
    Infix(Infix),
}

#[derive(Clone, Copy, Debug, EnumString)]
#[strum(ascii_case_insensitive)]
pub(crate) enum Prefix {
    Not,
    #[strum(serialize = "-")]
    Negate,
    #[strum(serialize = "~")]
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, EnumString)]
#[strum(ascii_case_insensitive)]
pub(crate) enum Infix {
    Or,
    And,
    #[strum(serialize = "=")]
    Equal,
    #[strum(serialize = "<>")]
    NotEqual,
    #[strum(serialize = "<")]
    Less,
    #[strum(serialize = ">")]
    Greater,
    #[strum(serialize = "<=", serialize = "=<")]
    LessOrEqual,
    #[strum(serialize = ">=", serialize = "=>")]
    GreaterOrEqual,
    #[strum(serialize = "..")]
    Concatenate,
    #[strum(serialize = "|")]
    BitOr,
    #[strum(serialize = "~")]
    BitXor,
    #[strum(serialize = "&")]
    BitAnd,
    #[strum(serialize = "<<")]
    ShiftLeft,
    #[strum(serialize = ">>")]
    ShiftRight,
    #[strum(serialize = "+")]
    Add,
    #[strum(serialize = "-")]
    Subtract,
    #[strum(serialize = "*")]
    Multiply,
    #[strum(serialize = "/")]
    Divide,
    #[strum(serialize = "\\")]
    IntegerDivide,
    #[strum(serialize = "%")]
    Remainder,
    #[strum(serialize = "^")]
    Power,
}

/// The precedence level of every prefix operator. Only `^` binds tighter.
pub(crate) const PREFIX_LEVEL: u8 = 11;

impl Infix {
    pub(crate) fn precedence(self) -> Precedence {
        use Infix::*;
        Precedence::left_associative(match self {
            Or => 1,
            And => 2,
            Equal | NotEqual | Less | Greater | LessOrEqual | GreaterOrEqual => 3,
            Concatenate => 4,
            BitOr => 5,
            BitXor => 6,
            BitAnd => 7,
            ShiftLeft | ShiftRight => 8,
            Add | Subtract => 9,
            Multiply | Divide | IntegerDivide | Remainder => 10,
            Power => return Precedence::right_associative(PREFIX_LEVEL + 1),
        })
    }

    /// The result of an arithmetic or a bit operator. `None` for any other.
    pub(crate) fn calculate(self, left: f64, right: f64) -> Option<f64> {
        let bitwise = |operation: fn(u32, u32) -> u32| signed(operation(bits(left), bits(right)));
        Some(match self {
            Self::BitOr => bitwise(|left, right| left | right),
            Self::BitXor => bitwise(|left, right| left ^ right),
            Self::BitAnd => bitwise(|left, right| left & right),
            Self::ShiftLeft => bitwise(u32::unbounded_shl),
            Self::ShiftRight => bitwise(u32::unbounded_shr),
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::IntegerDivide => (left / right).trunc(),
            Self::Remainder => left % right,
            Self::Power => left.powf(right),
            _ => return None,
        })
    }
}

/// The 32 bits on which the bit operators work.
pub(crate) fn bits(number: f64) -> u32 {
    number as i64 as u32
}

pub(crate) fn signed(bits: u32) -> f64 {
    (bits as i32).into()
}
