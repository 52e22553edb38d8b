//! Arithmetic and comparison. The left operand decides the type, and the right one is converted.

use std::cmp::Ordering;

use purview_core::program::NodeId;
use purview_frontend::steps::charge_steps;

use super::heap::{ObjectId, Value};
use super::{Machine, Result, fields, links, operand, or_false, text, values};
use crate::lower::builtins::{Native, Type};
use crate::lower::opcodes::Operator;

pub(super) fn binary(
    machine: &mut Machine,
    operator: Operator,
    left: NodeId,
    right: NodeId,
) -> Result {
    let left = operand(machine, left)?;
    apply(machine, operator, left, right)
}

/// `right` is not evaluated if `left` is false.
pub(super) fn apply(
    machine: &mut Machine,
    operator: Operator,
    left: Value,
    right: NodeId,
) -> Result {
    let left = left_value(machine, left)?;
    let Some(operand_type) = values::type_of(machine, &left) else { return Ok(Value::False) };
    if let Type::Void | Type::Row = operand_type {
        return machine
            .error(format!("{} does not support this operator", operand_type.with_article()));
    }
    let right = or_false(operand(machine, right))?;
    let right = values::value_as(machine, right, Some(operand_type))?;
    calculate(machine, operator, &left, &right)
}

pub(super) fn sign(machine: &mut Machine, negates: bool, node: NodeId) -> Result {
    let object = operand(machine, node)?;
    match left_value(machine, object)? {
        number @ (Value::Integer(_) | Value::Float(_)) if negates => Ok(negated(number)),
        number @ (Value::Integer(_) | Value::Float(_) | Value::False) => Ok(number),
        _ => machine.error("only a number can have a sign"),
    }
}

pub(super) fn succeeds(machine: &mut Machine, expected: bool, node: NodeId) -> Result {
    let is_false = matches!(or_false(values::compute(machine, node))?, Value::False);
    Ok(from_bool(is_false != expected))
}

/// Computes the value of an object that derives from a native prototype, such as `Integers: add`.
pub(super) fn native(machine: &mut Machine, id: ObjectId, native: Native) -> Result {
    let mut inputs = Vec::new();
    for name in native.inputs() {
        // A case-sensitive policy distinguishes the two spellings.
        let input = match fields::read(machine, id, name, 0)? {
            None => fields::read(machine, id, &name.to_lowercase(), 0)?,
            found => found,
        };
        let Some(input) = input else {
            return fields::missing_input(machine, name);
        };
        match values::value_as(machine, input, Some(native.input_type()))? {
            Value::False => return Ok(Value::False),
            value => inputs.push(value),
        }
    }
    match (native, inputs.as_slice()) {
        (Native::Binary(_, operator), [left, right]) => calculate(machine, operator, left, right),
        (Native::Minus(_), [number]) => Ok(negated(number.clone())),
        (Native::ByString(number), [Value::String(input)]) => text::number(machine, number, input),
        (Native::Print, [Value::String(text)]) => machine.print(text).map(|()| Value::Void),
        _ => Ok(Value::False),
    }
}

pub(super) fn reject_user_operators(machine: &mut Machine, object: Value) -> Result<()> {
    match values::unwrap_kept(machine, object)? {
        Value::Object(id) if machine.runtime.heap.object(id).has_operators => {
            machine.unsupported("an operator that a clause may define")
        }
        _ => Ok(()),
    }
}

fn left_value(machine: &mut Machine, object: Value) -> Result {
    let object = links::dereference(machine, object)?;
    reject_user_operators(machine, object.clone())?;
    values::value_of(machine, object)
}

/// The operands have the same type, unless one of them is false.
fn calculate(machine: &mut Machine, operator: Operator, left: &Value, right: &Value) -> Result {
    use Operator::{Add, Divide, Multiply, Subtract};
    use Value::{Float, Integer, String};
    Ok(match (left, operator, right) {
        (Integer(left), Add, Integer(right)) => Integer(left.wrapping_add(*right)),
        (Integer(left), Subtract, Integer(right)) => Integer(left.wrapping_sub(*right)),
        (Integer(left), Multiply, Integer(right)) => Integer(left.wrapping_mul(*right)),
        (Integer(_), Divide, Integer(0)) => return machine.error("division by zero"),
        (Integer(left), Divide, Integer(right)) => Integer(left.wrapping_div(*right)),
        (Integer(left), _, Integer(right)) => compared(operator, Some(left.cmp(right))),
        (Float(left), Add, Float(right)) => Float(left + right),
        (Float(left), Subtract, Float(right)) => Float(left - right),
        (Float(left), Multiply, Float(right)) => Float(left * right),
        (Float(left), Divide, Float(right)) => Float(left / right),
        (Float(left), _, Float(right)) => compared(operator, left.partial_cmp(right)),
        (String(left), Add, String(right)) => {
            machine.allocate(left.len() + right.len())?;
            String([&**left, &**right].concat().into())
        }
        (String(_), Subtract | Multiply | Divide, _) => {
            return machine.error("a string does not support this operator");
        }
        (String(left), _, String(right)) => {
            charge_steps(machine, left.len())?;
            compared(operator, Some(left.cmp(right)))
        }
        _ => Value::False,
    })
}

fn compared(operator: Operator, order: Option<Ordering>) -> Value {
    let Some(order) = order else { return from_bool(operator == Operator::NotEqual) };
    from_bool(match operator {
        Operator::Equal => order.is_eq(),
        Operator::NotEqual => order.is_ne(),
        Operator::Less => order.is_lt(),
        Operator::LessOrEqual => order.is_le(),
        Operator::Greater => order.is_gt(),
        Operator::GreaterOrEqual => order.is_ge(),
        _ => return Value::Integer(order as i64),
    })
}

fn negated(number: Value) -> Value {
    match number {
        Value::Integer(it) => Value::Integer(it.wrapping_neg()),
        Value::Float(it) => Value::Float(-it),
        other => other,
    }
}

fn from_bool(is_true: bool) -> Value {
    if is_true { Value::Void } else { Value::False }
}
