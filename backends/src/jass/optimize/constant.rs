//! The arithmetic that gives the same value here as in the game.
//!
//! The game truncates reals where IEEE 754 rounds. It also divides by multiplying with an inexact
//! reciprocal, even to read a literal, so that `1.5` is not quite one and a half. Only small whole
//! numbers are exact in both.

use std::cmp::Ordering;

use purview_cjass::ir::{BinaryOp, Expr, UnaryOp};

/// Below this, no sum or product of whole reals loses a bit.
const EXACT_LIMIT: i32 = 1 << 22;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Constant {
    Boolean(bool),
    Integer(i32),
    /// A real that is exactly this whole number, and is not `-0.`
    Whole(i32),
    /// A real that is only close to this number.
    Near(f64),
}

impl Constant {
    pub(super) fn of(expr: &Expr) -> Option<Self> {
        match expr.without_groups() {
            Expr::Unary(op, operand) if operand.without_groups().children().is_empty() => {
                Self::of(operand)?.unary(*op)
            }
            literal @ Expr::Literal(text) => (literal.integer().map(Self::Integer))
                .or_else(|| text.parse().ok().map(Self::Boolean))
                .or_else(|| Self::of_real(text)),
            _ => None,
        }
    }

    fn of_real(text: &str) -> Option<Self> {
        let (whole, fraction) = text.split_once('.')?;
        // With more digits, the game overflows.
        let value: f64 = text.parse().ok().filter(|_| whole.len() + fraction.len() <= 9)?;
        let is_exact = fraction.is_empty() || value == 0. || value == 1.;
        Some(
            Self::whole(value as i32)
                .filter(|_| is_exact && !text.starts_with('-'))
                .unwrap_or(Self::Near(value)),
        )
    }

    pub(super) fn whole(value: i32) -> Option<Self> {
        (value.unsigned_abs() < EXACT_LIMIT.unsigned_abs()).then_some(Self::Whole(value))
    }

    /// Returns `None` if no literal has exactly this value.
    pub(super) fn to_expr(self) -> Option<Expr> {
        let (value, point) = match self {
            Self::Boolean(value) => return Some(Expr::literal(value)),
            Self::Integer(value) => (value, ""),
            Self::Whole(value) => (value, "."),
            Self::Near(_) => return None,
        };
        let digits = Expr::literal(format_args!("{}{point}", value.checked_abs()?));
        Some(if value < 0 { Expr::Unary(UnaryOp::Minus, Box::new(digits)) } else { digits })
    }

    pub(super) fn unary(self, op: UnaryOp) -> Option<Self> {
        Some(match (op, self) {
            (UnaryOp::Not, Self::Boolean(value)) => Self::Boolean(!value),
            (UnaryOp::Not, _) | (_, Self::Boolean(_)) => return None,
            (UnaryOp::Plus, _) => self,
            (UnaryOp::Minus, Self::Integer(value)) => Self::Integer(value.wrapping_neg()),
            (UnaryOp::Minus, Self::Whole(0)) => Self::Near(0.),
            (UnaryOp::Minus, Self::Whole(value)) => Self::Whole(-value),
            (UnaryOp::Minus, Self::Near(value)) => Self::Near(-value),
        })
    }

    pub(super) fn binary(self, op: BinaryOp, right: Self) -> Option<Self> {
        let order = || self.compare(right);
        let truth = match op {
            BinaryOp::And | BinaryOp::Or => return None,
            BinaryOp::Equal => order()?.is_eq(),
            BinaryOp::NotEqual => order()?.is_ne(),
            BinaryOp::Less => order()?.is_lt(),
            BinaryOp::LessOrEqual => order()?.is_le(),
            BinaryOp::Greater => order()?.is_gt(),
            BinaryOp::GreaterOrEqual => order()?.is_ge(),
            _ => return self.calculate(op, right),
        };
        Some(Self::Boolean(truth))
    }

    fn calculate(self, op: BinaryOp, right: Self) -> Option<Self> {
        if let (Self::Integer(left), Self::Integer(right)) = (self, right) {
            // A division that fails is left to fail in the game.
            return Some(Self::Integer(match op {
                BinaryOp::Add => left.wrapping_add(right),
                BinaryOp::Subtract => left.wrapping_sub(right),
                BinaryOp::Multiply => left.wrapping_mul(right),
                BinaryOp::Divide => left.checked_div(right)?,
                _ if left >= 0 && right > 0 => left % right,
                _ => return None,
            }));
        }
        let (left, right) = (self.exact()?, right.exact()?);
        let result = match op {
            BinaryOp::Add => left + right,
            BinaryOp::Subtract => left - right,
            BinaryOp::Multiply => left.checked_mul(right)?,
            BinaryOp::Divide if right.unsigned_abs().is_power_of_two() && left % right == 0 => {
                left / right
            }
            _ => return None,
        };
        // A zero may have a sign, which `!=` sees.
        Self::whole(result).filter(|_| result != 0)
    }

    fn compare(self, right: Self) -> Option<Ordering> {
        match (self, right) {
            (Self::Boolean(left), Self::Boolean(right)) => Some(left.cmp(&right)),
            (Self::Integer(left), Self::Integer(right)) => Some(left.cmp(&right)),
            _ if let (Some(left), Some(right)) = (self.exact(), right.exact()) => {
                Some(left.cmp(&right))
            }
            _ => {
                // The gap must be wider than any error, and than the tolerance of `==`.
                let (left, right) = (self.approximate()?, right.approximate()?);
                let is_clear = (left - right).abs() > 0.005 + left.abs().max(right.abs()) / 1e4;
                left.partial_cmp(&right).filter(|_| is_clear)
            }
        }
    }

    /// The value as an exact real.
    pub(super) fn exact(self) -> Option<i32> {
        match self {
            Self::Integer(value) | Self::Whole(value) => Self::whole(value).map(|_| value),
            Self::Boolean(_) | Self::Near(_) => None,
        }
    }

    fn approximate(self) -> Option<f64> {
        match self {
            Self::Integer(value) | Self::Whole(value) => Some(value.into()),
            Self::Near(value) => Some(value),
            Self::Boolean(_) => None,
        }
    }
}
