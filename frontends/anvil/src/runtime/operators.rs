//! What each operator does with the values of its operands.

use purview_core::evaluate::Runtime;
use purview_frontend::steps::charge_steps;

use super::collection::Shape;
use super::value::Value;
use super::{Machine, Result, comparison, elements, numbers, text, unknown_meaning};
use crate::codes::Operator;

pub(super) fn apply(machine: &mut Machine, operator: Operator, mut operands: Vec<Value>) -> Result {
    match (operator, operands.as_slice()) {
        (Operator::Join, _) => Ok(Value::Text(text::join(machine, &operands)?.into())),
        (Operator::Tuple, _) => elements::collect(machine, Shape::Tuple, operands),
        (Operator::List, _) => elements::collect(machine, Shape::List, operands),
        (Operator::Gather, _) => {
            machine.allocate(elements::ELEMENT_BYTES)?;
            machine.runtime.gathered.append(&mut operands);
            Ok(Value::Undefined)
        }
        (Operator::Print | Operator::PrintLine, _) => {
            let mut line = text::join(machine, &operands)?;
            line.extend((operator == Operator::PrintLine).then_some('\n'));
            machine.print(&line).map(|()| Value::Undefined)
        }
        (Operator::Assert, [condition, ..]) if condition.is_true() => Ok(Value::Undefined),
        (Operator::Assert, [_]) => machine.error("the assertion fails"),
        (Operator::Assert, [_, reason @ ..]) => {
            let reason = Value::Text(text::join(machine, reason)?.into());
            machine.error(format!("the assertion fails: {}", machine.runtime.describe(&reason)))
        }
        (Operator::Unimplemented, _) => {
            machine.error("this method is called, but the object's class does not implement it")
        }
        (Operator::Entry, _) => machine.unsupported("`=>` outside an array"),
        (_, [operand]) => unary(machine, operator, operand),
        (_, [left, right]) => binary(machine, operator, left, right),
        _ => machine.unsupported("this form"),
    }
}

fn unary(machine: &mut Machine, operator: Operator, operand: &Value) -> Result {
    Ok(match (operator, operand) {
        (Operator::Not, _) => Value::Boolean(!operand.is_true()),
        (Operator::ToBoolean, _) => Value::Boolean(operand.is_true()),
        (Operator::Defined, _) => Value::Boolean(!matches!(operand, Value::Undefined)),
        (Operator::Size, Value::Collection(it)) => Value::Integer(it.len() as i64),
        (Operator::Size, Value::Text(it)) => {
            charge_steps(machine, it.len())?;
            Value::Integer(it.chars().count() as i64)
        }
        (Operator::Size, _) => unknown_meaning(machine, operator, &[operand])?,
        (Operator::Element, _) => machine.unsupported("a read of `[]` without an index")?,
        _ => numbers::unary(machine, operator, operand)?,
    })
}

fn binary(machine: &mut Machine, operator: Operator, left: &Value, right: &Value) -> Result {
    Ok(Value::Boolean(match operator {
        Operator::Equal => comparison::are_equal(machine, left, right)?,
        Operator::Unequal => !comparison::are_equal(machine, left, right)?,
        Operator::Identical => comparison::are_identical(machine, left, right)?,
        Operator::NotIdentical => !comparison::are_identical(machine, left, right)?,
        Operator::Less | Operator::AtMost | Operator::Greater | Operator::AtLeast => {
            comparison::are_in_order(machine, operator, left, right)?
        }
        Operator::In => comparison::is_in(machine, left, right)?,
        Operator::Is => comparison::is_a(machine, left, right)?,
        Operator::Element => return elements::read(machine, left, right),
        _ => return numbers::binary(machine, operator, left, right),
    }))
}
