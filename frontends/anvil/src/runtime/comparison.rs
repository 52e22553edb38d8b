//! Equality, order, and the tests `in` and `is`.

use std::cmp::Ordering;
use std::rc::Rc;

use purview_frontend::steps::charge_steps;
use rustc_hash::FxHashSet;

use super::collection::Collection;
use super::value::Value;
use super::{Machine, Result, unknown_meaning};
use crate::codes::{BasicType, Operator};

/// Collections are equal if their elements are.
pub(super) fn are_equal(machine: &mut Machine, left: &Value, right: &Value) -> Result<bool> {
    // Pairs of collections, each with how many of its elements have been compared.
    let mut open: Vec<(Rc<Collection>, Rc<Collection>, usize)> = Vec::new();
    // A pair that is met again, as in a list that contains itself, adds nothing.
    let mut seen = FxHashSet::default();
    let mut pair = (left.clone(), right.clone());
    loop {
        match pair {
            (Value::Collection(left), Value::Collection(right)) => {
                if left.shape != right.shape || left.len() != right.len() {
                    return Ok(false);
                } else if !Rc::ptr_eq(&left, &right)
                    && seen.insert((Rc::as_ptr(&left), Rc::as_ptr(&right)))
                {
                    machine.allocate(size_of::<Value>())?;
                    open.push((left, right, 0));
                }
            }
            (Value::Integer(whole), Value::Float(float))
            | (Value::Float(float), Value::Integer(whole))
                if whole as f64 == float => {}
            (left, right) if are_identical(machine, &left, &right)? => {}
            _ => return Ok(false),
        }
        pair = loop {
            let Some((left, right, compared)) = open.last_mut() else { return Ok(true) };
            machine.step()?;
            let Some((left, right)) = left.entry(*compared).zip(right.entry(*compared)) else {
                open.pop();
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
        (Value::Text(left), Value::Text(right)) => {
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
        (Value::Text(left), Value::Text(right), _) => {
            charge_steps(machine, left.len().min(right.len()))?;
            Some(left.cmp(right))
        }
        (_, _, Some((left, right))) => left.partial_cmp(&right),
        _ => return unknown_meaning(machine, operator, &[left, right]),
    };
    Ok(order.is_some_and(match operator {
        Operator::Less => Ordering::is_lt,
        Operator::AtMost => Ordering::is_le,
        Operator::Greater => Ordering::is_gt,
        _ => Ordering::is_ge,
    }))
}

pub(super) fn is_in(machine: &mut Machine, sought: &Value, container: &Value) -> Result<bool> {
    let Value::Collection(collection) = container else {
        return unknown_meaning(machine, Operator::In, &[sought, container]);
    };
    for (_, element) in collection.entries() {
        machine.step()?;
        if are_equal(machine, sought, &element)? {
            return Ok(true);
        }
    }
    Ok(false)
}

pub(super) fn is_a(machine: &Machine, value: &Value, kind: &Value) -> Result<bool> {
    Ok(match (value, kind) {
        (Value::Object(object), Value::Class(class)) => machine.is_instance_of(object, *class),
        (Value::Boolean(_), Value::Type(BasicType::Boolean))
        | (Value::Integer(_), Value::Type(BasicType::Int))
        | (Value::Float(_), Value::Type(BasicType::Float))
        | (Value::Text(_), Value::Type(BasicType::String)) => true,
        (_, Value::Class(_) | Value::Type(_)) => false,
        _ => return unknown_meaning(machine, Operator::Is, &[value, kind]),
    })
}
