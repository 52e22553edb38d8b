//! Arithmetic and comparison. The left operand decides the type, and the right one is converted.

use std::cmp::Ordering;

use purview_core::program::NodeId;
use purview_frontend::steps::charge_steps;

use super::heap::{ObjectId, Value};
use super::{Result, Run, fields, links, operand, or_false, text, values};
use crate::code::Operator;
use crate::library::{Native, Type};

pub(super) fn binary(run: &mut Run, operator: Operator, left: NodeId, right: NodeId) -> Result {
    let left = operand(run, left)?;
    apply(run, operator, left, right)
}

/// `right` does not run if `left` is false.
pub(super) fn apply(run: &mut Run, operator: Operator, left: Value, right: NodeId) -> Result {
    let left = left_value(run, left)?;
    let Some(operand_type) = values::type_of(run, &left) else { return Ok(Value::False) };
    if let Type::Void | Type::Row = operand_type {
        return run.error(format!("{} has no such operator", operand_type.with_article()));
    }
    let right = or_false(operand(run, right))?;
    let right = values::value_as(run, right, Some(operand_type))?;
    calculate(run, operator, &left, &right)
}

pub(super) fn sign(run: &mut Run, negates: bool, node: NodeId) -> Result {
    let object = operand(run, node)?;
    match left_value(run, object)? {
        number @ (Value::Integer(_) | Value::Float(_)) if negates => Ok(negated(number)),
        number @ (Value::Integer(_) | Value::Float(_) | Value::False) => Ok(number),
        _ => run.error("only a number can have a sign"),
    }
}

pub(super) fn succeeds(run: &mut Run, wanted: bool, node: NodeId) -> Result {
    let is_false = matches!(or_false(values::compute(run, node))?, Value::False);
    Ok(truth(is_false != wanted))
}

/// The value of an object that derives from `Integers: add` or one of its kin.
pub(super) fn native(run: &mut Run, id: ObjectId, native: Native) -> Result {
    let mut inputs = Vec::new();
    for name in native.inputs() {
        // Another policy may tell the two spellings apart.
        let input = match fields::read(run, id, name, 0)? {
            None => fields::read(run, id, &name.to_lowercase(), 0)?,
            found => found,
        };
        let Some(input) = input else {
            return fields::missing_input(run, name);
        };
        match values::value_as(run, input, Some(native.input_type()))? {
            Value::False => return Ok(Value::False),
            value => inputs.push(value),
        }
    }
    match (native, inputs.as_slice()) {
        (Native::Binary(_, operator), [left, right]) => calculate(run, operator, left, right),
        (Native::Minus(_), [number]) => Ok(negated(number.clone())),
        (Native::ByString(number), [Value::Text(input)]) => text::number(run, number, input),
        (Native::Print, [Value::Text(text)]) => run.print(text).map(|()| Value::Void),
        _ => Ok(Value::False),
    }
}

pub(super) fn reject_own_operators(run: &mut Run, object: Value) -> Result<()> {
    match values::unkept(run, object)? {
        Value::Object(id) if run.runtime.heap.object(id).has_operators => {
            run.unsupported("an operator that a clause may define")
        }
        _ => Ok(()),
    }
}

fn left_value(run: &mut Run, object: Value) -> Result {
    let object = links::dereference(run, object)?;
    reject_own_operators(run, object.clone())?;
    values::value_of(run, object)
}

/// Both are values of one type, unless one is false.
fn calculate(run: &mut Run, operator: Operator, left: &Value, right: &Value) -> Result {
    use Operator::{Add, Divide, Multiply, Subtract};
    use Value::{Float, Integer, Text};
    Ok(match (left, operator, right) {
        (Integer(left), Add, Integer(right)) => Integer(left.wrapping_add(*right)),
        (Integer(left), Subtract, Integer(right)) => Integer(left.wrapping_sub(*right)),
        (Integer(left), Multiply, Integer(right)) => Integer(left.wrapping_mul(*right)),
        (Integer(_), Divide, Integer(0)) => return run.error("division by zero"),
        (Integer(left), Divide, Integer(right)) => Integer(left.wrapping_div(*right)),
        (Integer(left), _, Integer(right)) => compared(operator, Some(left.cmp(right))),
        (Float(left), Add, Float(right)) => Float(left + right),
        (Float(left), Subtract, Float(right)) => Float(left - right),
        (Float(left), Multiply, Float(right)) => Float(left * right),
        (Float(left), Divide, Float(right)) => Float(left / right),
        (Float(left), _, Float(right)) => compared(operator, left.partial_cmp(right)),
        (Text(left), Add, Text(right)) => {
            run.allocate(left.len() + right.len())?;
            Text([&**left, &**right].concat().into())
        }
        (Text(_), Subtract | Multiply | Divide, _) => {
            return run.error("a string has no such operator");
        }
        (Text(left), _, Text(right)) => {
            charge_steps(run, left.len())?;
            compared(operator, Some(left.cmp(right)))
        }
        _ => Value::False,
    })
}

fn compared(operator: Operator, order: Option<Ordering>) -> Value {
    let Some(order) = order else { return truth(operator == Operator::Unequal) };
    truth(match operator {
        Operator::Equal => order.is_eq(),
        Operator::Unequal => order.is_ne(),
        Operator::Less => order.is_lt(),
        Operator::AtMost => order.is_le(),
        Operator::Greater => order.is_gt(),
        Operator::AtLeast => order.is_ge(),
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

fn truth(holds: bool) -> Value {
    if holds { Value::Void } else { Value::False }
}
