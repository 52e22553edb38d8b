//! Makes collections, and reads, writes and goes through their elements.

use std::rc::Rc;

use purview_core::program::NodeId;
use purview_frontend::steps::charge_steps;

use super::collection::{Collection, Key, Shape};
use super::value::Value;
use super::{Machine, Result, text};
use crate::codes::Operator;

/// With room to grow, and a key.
pub(super) const ELEMENT_BYTES: usize = 3 * size_of::<Value>();

pub(super) fn collect(machine: &mut Machine, shape: Shape, values: Vec<Value>) -> Result {
    new_collection(machine, shape, values).map(Value::Collection)
}

pub(super) fn array(machine: &mut Machine, children: &[NodeId]) -> Result {
    let array = new_collection(machine, Shape::Array, Vec::new())?;
    for &child in children {
        let is_entry = machine.tree.is(child, Operator::Entry.own());
        let parts = machine.values(if is_entry {
            machine.tree.children(child)
        } else {
            std::slice::from_ref(&child)
        })?;
        if let Some((value, key)) = parts.split_last() {
            machine.at = machine.tree.span(child);
            write_entry(machine, &array, key.first(), value.clone())?;
        }
    }
    Ok(Value::Collection(array))
}

pub(super) fn comprehension(machine: &mut Machine, clauses: &[NodeId]) -> Result {
    let outer = std::mem::take(&mut machine.runtime.gathered);
    let result = machine.sequence(clauses);
    let values = std::mem::replace(&mut machine.runtime.gathered, outer);
    result.and_then(|_| collect(machine, Shape::List, values))
}

/// What is not there is `undefined`.
pub(super) fn read(machine: &mut Machine, container: &Value, index: &Value) -> Result {
    let element = match container {
        Value::Collection(array) if array.shape == Shape::Array => array.get(&key(machine, index)?),
        Value::Collection(it) => it.entry(position(machine, index)?).map(|(_, value)| value),
        Value::Text(whole) => {
            charge_steps(machine, whole.len())?;
            let letter = whole.chars().nth(position(machine, index)?);
            letter.map(|it| text::letter(machine, it)).transpose()?
        }
        _ => return machine.error(format!("{} has no elements", container.noun())),
    };
    Ok(element.unwrap_or(Value::Undefined))
}

/// Without an index, the value is added at the end.
pub(super) fn write(
    machine: &mut Machine,
    container: &Value,
    index: Option<&Value>,
    value: Value,
) -> Result<()> {
    let list = match container {
        Value::Collection(it) if it.shape == Shape::Array => {
            return write_entry(machine, it, index, value);
        }
        Value::Collection(it) if it.shape == Shape::List => it,
        Value::Collection(_) | Value::Text(_) => {
            return machine.error(format!("{} cannot be changed", container.noun()));
        }
        _ => return machine.error(format!("{} has no elements", container.noun())),
    };
    let length = list.len();
    let position = index.map_or(Ok(length), |it| position(machine, it))?;
    if position > length {
        return machine
            .error(format!("the index {position} is past the end of a list of {length}"));
    } else if position == length {
        machine.allocate(ELEMENT_BYTES)?;
    }
    list.put(position, value);
    Ok(())
}

/// Anything but a collection goes to the first target.
pub(super) fn unpack(value: Value, targets: usize) -> Vec<Value> {
    match value {
        Value::Collection(it) if targets > 1 => {
            it.values.borrow().iter().take(targets).cloned().collect()
        }
        single => vec![single],
    }
}

/// The last `slots` of the index, the key and the value, for one pass of a `foreach`.
pub(super) fn next(
    machine: &mut Machine,
    source: &mut Value,
    pass: usize,
    slots: usize,
) -> Result<Option<Vec<Value>>> {
    if let Value::Text(whole) = source {
        let letters = whole.chars().map(|it| text::letter(machine, it)).collect::<Result<_>>()?;
        *source = collect(machine, Shape::Tuple, letters)?;
    }
    let Value::Collection(collection) = source else {
        return machine.unsupported(format_args!("`foreach` over {}", source.noun()));
    };
    Ok(collection.entry(pass).map(|(key, value)| {
        let all = [Value::Integer(pass as i64), key, value];
        all[all.len().saturating_sub(slots)..].to_vec()
    }))
}

fn new_collection(
    machine: &mut Machine,
    shape: Shape,
    values: Vec<Value>,
) -> Result<Rc<Collection>> {
    machine.allocate(size_of::<Collection>() + values.len() * size_of::<Value>())?;
    let collection = Rc::new(Collection::new(shape, values));
    if shape != Shape::Tuple {
        machine.runtime.changeable.push(Rc::downgrade(&collection));
    }
    Ok(collection)
}

fn write_entry(
    machine: &mut Machine,
    array: &Collection,
    index: Option<&Value>,
    value: Value,
) -> Result<()> {
    let Some(key) = index.map(|it| key(machine, it)).transpose()?.or_else(|| array.next_key())
    else {
        return machine.error("the array has no integer key left");
    };
    if array.get(&key).is_none() {
        machine.allocate(ELEMENT_BYTES)?;
    }
    array.insert(key, value);
    Ok(())
}

fn key(machine: &mut Machine, index: &Value) -> Result<Key> {
    if let Value::Text(it) = index {
        charge_steps(machine, it.len())?;
    }
    Key::of(index)
        .map_or_else(|| machine.unsupported(format_args!("{} as a key", index.noun())), Ok)
}

fn position(machine: &Machine, index: &Value) -> Result<usize> {
    match index {
        Value::Integer(..0) => machine.unsupported("a negative index"),
        Value::Integer(number) => Ok(usize::try_from(*number).unwrap_or(usize::MAX)),
        _ => machine.unsupported(format_args!("{} as an index", index.noun())),
    }
}
