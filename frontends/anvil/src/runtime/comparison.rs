//! Equality, order, and the tests `in` and `is`.

use std::cmp::Ordering;
use std::rc::Rc;

use purview_frontend::steps::charge_steps;
use rustc_hash::FxHashSet;

use super::collection::Collection;
use super::value::Value;
use super::{Machine, Result, unsupported_operands};
use crate::lower::opcodes::{BasicType, Operator};

/// Collections are equal if their elements are.
pub(super) fn are_equal(machine: &mut Machine, left: &Value, right: &Value) -> Result<bool> {
    // The pairs of collections being compared, each with the number of elements compared so far.
    let mut stack: Vec<(Rc<Collection>, Rc<Collection>, usize)> = Vec::new();
    // A pair that comes up again, as in a list that contains itself, is not compared again.
    let mut seen = FxHashSet::default();
    let mut pair = (left.clone(), right.clone());
    loop {
        match pair {
            (Value::Collection(left), Value::Collection(right)) => {
                if left.kind != right.kind || left.len() != right.len() {
                    return Ok(false);
                } else if !Rc::ptr_eq(&left, &right)
                    && seen.insert((Rc::as_ptr(&left), Rc::as_ptr(&right)))
                {
                    machine.allocate(size_of::<Value>())?;
                    stack.push((left, right, 0));
                }
            }
            (Value::Integer(integer), Value::Float(float))
            | (Value::Float(float), Value::Integer(integer))
                if integer as f64 == float => {}
            (left, right) if are_identical(machine, &left, &right)? => {}
            _ => return Ok(false),
        }
        pair = loop {
            let Some((left, right, compared)) = stack.last_mut() else { return Ok(true) };
            machine.step()?;
            let Some((left, right)) = left.entry(*compared).zip(right.entry(*compared)) else {
                stack.pop();
                continue;
            };
            *compared += 1;
            if !are_identical(machine, &left.0, &right.0)? {
                return Ok(false);
            }
            break (left.1, right.1);
        };
    }
}

pub(super) fn are_identical(machine: &mut Machine, left: &Value, right: &Value) -> Result<bool> {
    Ok(match (left, right) {
        (Value::Undefined, Value::Undefined) | (Value::Null, Value::Null) => true,
        (Value::Boolean(left), Value::Boolean(right)) => left == right,
        (Value::Integer(left), Value::Integer(right)) => left == right,
        (Value::Float(left), Value::Float(right)) => left == right,
        (Value::String(left), Value::String(right)) => {
            charge_steps(machine, left.len().min(right.len()))?;
            left == right
        }
        (Value::Collection(left), Value::Collection(right)) => Rc::ptr_eq(left, right),
        (Value::Function(left), Value::Function(right)) => left == right,
        (Value::Object(left), Value::Object(right)) => left == right,
        (Value::Class(left), Value::Class(right)) => left == right,
        (Value::Type(left), Value::Type(right)) => left == right,
        _ => false,
    })
}

pub(super) fn are_in_order(
    machine: &mut Machine,
    operator: Operator,
    left: &Value,
    right: &Value,
) -> Result<bool> {
    let order = match (left, right, left.as_float().zip(right.as_float())) {
        (Value::Integer(left), Value::Integer(right), _) => Some(left.cmp(right)),
        (Value::String(left), Value::String(right), _) => {
            charge_steps(machine, left.len().min(right.len()))?;
            Some(left.cmp(right))
        }
        (_, _, Some((left, right))) => left.partial_cmp(&right),
        _ => return unsupported_operands(machine, operator, &[left, right]),
    };
    Ok(order.is_some_and(match operator {
        Operator::Less => Ordering::is_lt,
        Operator::LessOrEqual => Ordering::is_le,
        Operator::Greater => Ordering::is_gt,
        _ => Ordering::is_ge,
    }))
}

pub(super) fn is_in(machine: &mut Machine, needle: &Value, container: &Value) -> Result<bool> {
    let Value::Collection(collection) = container else {
        return unsupported_operands(machine, Operator::In, &[needle, container]);
    };
    for (_, element) in collection.entries() {
        machine.step()?;
        if are_equal(machine, needle, &element)? {
            return Ok(true);
        }
    }
    Ok(false)
}

pub(super) fn is_instance(machine: &Machine, value: &Value, type_value: &Value) -> Result<bool> {
    Ok(match (value, type_value) {
        (Value::Object(object), Value::Class(class)) => machine.is_instance_of(object, *class),
        (Value::Boolean(_), Value::Type(BasicType::Boolean))
        | (Value::Integer(_), Value::Type(BasicType::Int))
        | (Value::Float(_), Value::Type(BasicType::Float))
        | (Value::String(_), Value::Type(BasicType::String)) => true,
        (_, Value::Class(_) | Value::Type(_)) => false,
        _ => return unsupported_operands(machine, Operator::Is, &[value, type_value]),
    })
}
