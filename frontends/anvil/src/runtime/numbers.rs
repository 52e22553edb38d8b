//! Arithmetic, and conversions to numbers.

use purview_frontend::steps::charge_steps;

use super::value::Value;
use super::{Machine, Result, unsupported_operands};
use crate::lower::opcodes::Operator;

pub(super) fn binary(machine: &Machine, operator: Operator, left: &Value, right: &Value) -> Result {
    if let (Value::Integer(left), Value::Integer(right)) = (left, right) {
        return integer_arithmetic(machine, operator, *left, *right).map(Value::Integer);
    }
    let (Some(first), Some(second)) = (left.as_float(), right.as_float()) else {
        return unsupported_operands(machine, operator, &[left, right]);
    };
    Ok(Value::Float(match operator {
        Operator::Add => first + second,
        Operator::Subtract => first - second,
        Operator::Multiply => first * second,
        Operator::Divide => first / second,
        _ => first % second,
    }))
}

pub(super) fn unary(machine: &mut Machine, operator: Operator, operand: &Value) -> Result {
    use Operator::{Decrement, Increment, Negate, Plus, ToFloat, ToInteger};
    use Value::{Boolean, Float, Integer, String};
    Ok(match (operator, operand) {
        (Plus | ToInteger, Integer(_)) | (Plus | ToFloat, Float(_)) => operand.clone(),
        (Negate, Integer(number)) => Integer(number.wrapping_neg()),
        (Negate, Float(number)) => Float(-number),
        (Increment, Integer(_) | Float(_)) => binary(machine, Operator::Add, operand, &Integer(1))?,
        (Decrement, Integer(_) | Float(_)) => {
            binary(machine, Operator::Add, operand, &Integer(-1))?
        }
        (ToInteger, Float(number)) => Integer(*number as i64),
        (ToInteger, Boolean(boolean)) => Integer((*boolean).into()),
        (ToFloat, Integer(number)) => Float(*number as f64),
        (ToFloat, Boolean(boolean)) => Float((*boolean).into()),
        (ToInteger | ToFloat, String(digits)) => parse(machine, operator, digits)?,
        _ => unsupported_operands(machine, operator, &[operand])?,
    })
}

fn integer_arithmetic(machine: &Machine, operator: Operator, left: i64, right: i64) -> Result<i64> {
    Ok(match operator {
        Operator::Add => left.wrapping_add(right),
        Operator::Subtract => left.wrapping_sub(right),
        Operator::Multiply => left.wrapping_mul(right),
        _ if right == 0 => return machine.error("division by zero"),
        Operator::Divide => left.wrapping_div(right),
        _ => left.wrapping_rem(right),
    })
}

fn parse(machine: &mut Machine, cast: Operator, digits: &str) -> Result {
    charge_steps(machine, digits.len())?;
    let number = match cast {
        Operator::ToInteger => digits.trim().parse().ok().map(Value::Integer),
        _ => digits.trim().parse().ok().map(Value::Float),
    };
    number.map_or_else(
        || {
            machine
                .unsupported(format_args!("`{cast}` on a string that is not a number of that type"))
        },
        Ok,
    )
}
