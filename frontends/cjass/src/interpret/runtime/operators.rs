//! JASS2's operators, on 32-bit integers and reals.

use purview_core::evaluate::Runtime;

use super::value::{Array, Value};
use super::{Game, Machine, Result, threads};
use crate::ir::{BinaryOp, UnaryOp};

/// The length of an array in current patches of the game.
/// `==` treats reals that are closer than this as equal. `!=` does not.
const TOLERANCE: f64 = 0.001;

pub(super) fn unary(machine: &mut Machine, op: UnaryOp, operand: &Value) -> Result {
    match (op, operand) {
        (UnaryOp::Not, _) => Ok(Value::Boolean(!Game::is_true(machine, operand)?)),
        (UnaryOp::Minus, Value::Integer(number)) => Ok(Value::Integer(number.wrapping_neg())),
        (UnaryOp::Minus, Value::Real(number)) => Ok(Value::Real(-number)),
        (UnaryOp::Plus, Value::Integer(_) | Value::Real(_)) => Ok(operand.clone()),
        _ => machine.error(format!(
            "unary `+` and `-` need a number, not {}",
            machine.runtime.describe(operand)
        )),
    }
}

pub(super) fn binary(machine: &mut Machine, op: BinaryOp, left: &Value, right: &Value) -> Result {
    match (op, left, right) {
        (BinaryOp::Equal, ..) => Ok(Value::Boolean(are_equal(left, right, TOLERANCE))),
        (BinaryOp::NotEqual, ..) => Ok(Value::Boolean(!are_equal(left, right, 0.0))),
        (BinaryOp::Add, Value::Null, Value::Null) => Ok(Value::Null),
        (BinaryOp::Add, ..)
            if let (Some(left), Some(right)) = (left.as_string(), right.as_string()) =>
        {
            machine.allocate(left.len() + right.len())?;
            Ok(Value::text([left, right].concat()))
        }
        _ if let (Some(left), Some(right)) = (left.as_integer(), right.as_integer()) => {
            on_integers(machine, op, left, right)
        }
        _ if let (Some(left), Some(right)) = (left.as_real(), right.as_real()) => {
            on_reals(machine, op, left, right)
        }
        _ => {
            let (symbol, game): (&str, _) = (op.into(), &machine.runtime);
            machine.error(format!(
                "cannot apply `{symbol}` to {} and {}",
                game.describe(left),
                game.describe(right)
            ))
        }
    }
}

/// Checks that `array` is an array and that `index` is in range, and returns both.
pub(super) fn element<'v>(
    machine: &Machine,
    array: &'v Value,
    index: &Value,
) -> Result<(&'v Array, i32)> {
    let describe = |value| machine.runtime.describe(value);
    let length = machine.runtime.patch.limits.array_length;
    match (array, index.as_integer()) {
        (Value::Array(array), Some(index)) if (0..length).contains(&index) => Ok((array, index)),
        (Value::Array(_), _) => machine.error(format!(
            "an index must be from 0 to {}, but this is {}",
            length - 1,
            describe(index)
        )),
        _ => {
            machine.error(format!("only an array can be indexed, but this is {}", describe(array)))
        }
    }
}

fn are_equal(left: &Value, right: &Value, tolerance: f64) -> bool {
    match (left, right) {
        (Value::Real(_), _) | (_, Value::Real(_))
            if let (Some(left), Some(right)) = (left.as_real(), right.as_real()) =>
        {
            left == right || (f64::from(left) - f64::from(right)).abs() < tolerance
        }
        (Value::Null, other) | (other, Value::Null) => {
            matches!(
                other,
                Value::Null | Value::Nothing | Value::Integer(0) | Value::Boolean(false)
            )
        }
        _ => left == right,
    }
}

fn on_integers(machine: &mut Machine, op: BinaryOp, left: i32, right: i32) -> Result {
    Ok(Value::Integer(match op {
        BinaryOp::Add => left.wrapping_add(right),
        BinaryOp::Subtract => left.wrapping_sub(right),
        BinaryOp::Multiply => left.wrapping_mul(right),
        BinaryOp::Divide | BinaryOp::Remainder if right == 0 => {
            return machine.error("this divides by zero");
        }
        BinaryOp::Divide if (left, right) == (i32::MIN, -1) => {
            return threads::crash(machine, "dividing the lowest integer by -1 crashes the game");
        }
        BinaryOp::Divide => left / right,
        BinaryOp::Remainder => left.wrapping_rem(right),
        _ => return Ok(compare(op, left, right)),
    }))
}

fn on_reals(machine: &Machine, op: BinaryOp, left: f32, right: f32) -> Result {
    Ok(Value::Real(match op {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        BinaryOp::Multiply => left * right,
        BinaryOp::Divide if right == 0.0 => return machine.error("this divides by zero"),
        BinaryOp::Divide => left / right,
        BinaryOp::Remainder => return machine.error("`%` needs two integers"),
        _ => return Ok(compare(op, left, right)),
    }))
}

fn compare<T: PartialOrd>(op: BinaryOp, left: T, right: T) -> Value {
    Value::Boolean(match op {
        BinaryOp::Less => left < right,
        BinaryOp::LessOrEqual => left <= right,
        BinaryOp::Greater => left > right,
        _ => left >= right,
    })
}
