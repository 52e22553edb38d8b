//! The binary operators that a program can overload.

use std::cmp::Ordering;

#[derive(Clone, Copy, PartialEq, strum::EnumString, strum::IntoStaticStr)]
pub(crate) enum Operator {
    #[strum(serialize = "+")]
    Add,
    #[strum(serialize = "-")]
    Subtract,
    #[strum(serialize = "*")]
    Multiply,
    #[strum(serialize = "/")]
    Divide,
    #[strum(serialize = "%")]
    Remainder,
    #[strum(serialize = "<<")]
    ShiftLeft,
    #[strum(serialize = ">>")]
    ShiftRight,
    #[strum(serialize = "&")]
    And,
    #[strum(serialize = "|")]
    Or,
    #[strum(serialize = "^")]
    Xor,
    #[strum(serialize = "==")]
    Equal,
    #[strum(serialize = "<")]
    Less,
    #[strum(serialize = ">")]
    Greater,
    #[strum(serialize = "%==")]
    EqualText,
    #[strum(serialize = "%<")]
    LessText,
    #[strum(serialize = "%>")]
    GreaterText,
}

impl Operator {
    /// Also returns whether to negate the result, because `!=`, `<=` and `>=` are defined as
    /// negations.
    pub(crate) fn parse(spelling: &str) -> Option<(Self, bool)> {
        Some(match spelling {
            "!=" => (Self::Equal, true),
            "<=" => (Self::Greater, true),
            ">=" => (Self::Less, true),
            "%!=" => (Self::EqualText, true),
            "%<=" => (Self::GreaterText, true),
            "%>=" => (Self::LessText, true),
            _ => (spelling.parse().ok()?, false),
        })
    }

    /// The ordering of the operands for which a comparison is true.
    pub(crate) fn ordering(self) -> Option<Ordering> {
        match self {
            Self::Equal | Self::EqualText => Some(Ordering::Equal),
            Self::Less | Self::LessText => Some(Ordering::Less),
            Self::Greater | Self::GreaterText => Some(Ordering::Greater),
            _ => None,
        }
    }

    pub(crate) fn ignores_case(self) -> bool {
        matches!(self, Self::EqualText | Self::LessText | Self::GreaterText)
    }
}
