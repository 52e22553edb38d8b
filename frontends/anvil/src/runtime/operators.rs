//! Applies each operator to the values of its operands.

use purview_core::evaluate::Runtime;
use purview_frontend::steps::charge_steps;

use super::collection::CollectionKind;
use super::value::Value;
use super::{Machine, Result, comparison, elements, numbers, text, unsupported_operands};
use crate::lower::opcodes::Operator;

pub(super) fn apply(machine: &mut Machine, operator: Operator, mut operands: Vec<Value>) -> Result {
    match (operator, operands.as_slice()) {
        (Operator::Concatenate, _) => {
            Ok(Value::String(text::concatenate(machine, &operands)?.into()))
        }
        (Operator::Tuple, _) => elements::collect(machine, CollectionKind::Tuple, operands),
        (Operator::List, _) => elements::collect(machine, CollectionKind::List, operands),
        (Operator::AppendElement, _) => {
            machine.allocate(elements::ELEMENT_BYTES)?;
            machine.runtime.comprehension_elements.append(&mut operands);
            Ok(Value::Undefined)
        }
        (Operator::Print | Operator::PrintLine, _) => {
            let mut line = text::concatenate(machine, &operands)?;
            line.extend((operator == Operator::PrintLine).then_some('\n'));
            machine.print(&line).map(|()| Value::Undefined)
        }
        (Operator::Assert, [condition, ..]) if condition.is_true() => Ok(Value::Undefined),
        (Operator::Assert, [_]) => machine.error("assertion failed"),
        (Operator::Assert, [_, reason @ ..]) => {
            let reason = Value::String(text::concatenate(machine, reason)?.into());
            machine.error(format!("assertion failed: {}", machine.runtime.describe(&reason)))
        }
        (Operator::Unimplemented, _) => {
            machine.error("the object's class does not implement this method")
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
        (Operator::Size, Value::String(it)) => {
            charge_steps(machine, it.len())?;
            Value::Integer(it.chars().count() as i64)
        }
        (Operator::Size, _) => unsupported_operands(machine, operator, &[operand])?,
        (Operator::Element, _) => machine.unsupported("a read of `[]` without an index")?,
        _ => numbers::unary(machine, operator, operand)?,
    })
}

fn binary(machine: &mut Machine, operator: Operator, left: &Value, right: &Value) -> Result {
    Ok(Value::Boolean(match operator {
        Operator::Equal => comparison::are_equal(machine, left, right)?,
        Operator::NotEqual => !comparison::are_equal(machine, left, right)?,
        Operator::Identical => comparison::are_identical(machine, left, right)?,
        Operator::NotIdentical => !comparison::are_identical(machine, left, right)?,
        Operator::Less | Operator::LessOrEqual | Operator::Greater | Operator::GreaterOrEqual => {
            comparison::are_in_order(machine, operator, left, right)?
        }
        Operator::In => comparison::is_in(machine, left, right)?,
        Operator::Is => comparison::is_instance(machine, left, right)?,
        Operator::Element => return elements::read(machine, left, right),
        _ => return numbers::binary(machine, operator, left, right),
    }))
}
