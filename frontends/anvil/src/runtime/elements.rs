//! Creates collections, and reads, writes and iterates over their elements.

use std::rc::Rc;

use purview_core::program::NodeId;
use purview_frontend::steps::charge_steps;

use super::collection::{Collection, CollectionKind, Key};
use super::value::Value;
use super::{Machine, Result, text};
use crate::lower::opcodes::Operator;

/// The memory charged for one element, including spare capacity and a key.
pub(super) const ELEMENT_BYTES: usize = 3 * size_of::<Value>();

pub(super) fn collect(machine: &mut Machine, kind: CollectionKind, values: Vec<Value>) -> Result {
    new_collection(machine, kind, values).map(Value::Collection)
}

pub(super) fn array(machine: &mut Machine, children: &[NodeId]) -> Result {
    let array = new_collection(machine, CollectionKind::Array, Vec::new())?;
    for &child in children {
        let is_entry = machine.tree.is(child, Operator::Entry.intrinsic());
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
    let outer = std::mem::take(&mut machine.runtime.comprehension_elements);
    let result = machine.sequence(clauses);
    let values = std::mem::replace(&mut machine.runtime.comprehension_elements, outer);
    result.and_then(|_| collect(machine, CollectionKind::List, values))
}

/// A missing element reads as `undefined`.
pub(super) fn read(machine: &mut Machine, container: &Value, index: &Value) -> Result {
    let element = match container {
        Value::Collection(array) if array.kind == CollectionKind::Array => {
            array.get(&key(machine, index)?)
        }
        Value::Collection(it) => it.entry(position(machine, index)?).map(|(_, value)| value),
        Value::String(string) => {
            charge_steps(machine, string.len())?;
            let character = string.chars().nth(position(machine, index)?);
            character.map(|it| text::character(machine, it)).transpose()?
        }
        _ => return machine.error(format!("{} has no elements", container.type_description())),
    };
    Ok(element.unwrap_or(Value::Undefined))
}

/// Without an index, the value is appended.
pub(super) fn write(
    machine: &mut Machine,
    container: &Value,
    index: Option<&Value>,
    value: Value,
) -> Result<()> {
    let list = match container {
        Value::Collection(it) if it.kind == CollectionKind::Array => {
            return write_entry(machine, it, index, value);
        }
        Value::Collection(it) if it.kind == CollectionKind::List => it,
        Value::Collection(_) | Value::String(_) => {
            return machine.error(format!("{} is immutable", container.type_description()));
        }
        _ => return machine.error(format!("{} has no elements", container.type_description())),
    };
    let length = list.len();
    let position = index.map_or(Ok(length), |it| position(machine, it))?;
    if position > length {
        return machine
            .error(format!("index {position} is out of range for a list of length {length}"));
    } else if position == length {
        machine.allocate(ELEMENT_BYTES)?;
    }
    list.put(position, value);
    Ok(())
}

/// Splits a collection over several targets. Any other value goes to the first target.
pub(super) fn unpack(value: Value, targets: usize) -> Vec<Value> {
    match value {
        Value::Collection(it) if targets > 1 => {
            it.values.borrow().iter().take(targets).cloned().collect()
        }
        single => vec![single],
    }
}

/// The values for one iteration of `foreach`: the last `slots` of the index, the key and the value.
pub(super) fn next(
    machine: &mut Machine,
    source: &mut Value,
    iteration: usize,
    slots: usize,
) -> Result<Option<Vec<Value>>> {
    if let Value::String(string) = source {
        let characters =
            string.chars().map(|it| text::character(machine, it)).collect::<Result<_>>()?;
        *source = collect(machine, CollectionKind::Tuple, characters)?;
    }
    let Value::Collection(collection) = source else {
        return machine.unsupported(format_args!("`foreach` over {}", source.type_description()));
    };
    Ok(collection.entry(iteration).map(|(key, value)| {
        let all = [Value::Integer(iteration as i64), key, value];
        all[all.len().saturating_sub(slots)..].to_vec()
    }))
}

fn new_collection(
    machine: &mut Machine,
    kind: CollectionKind,
    values: Vec<Value>,
) -> Result<Rc<Collection>> {
    machine.allocate(size_of::<Collection>() + values.len() * size_of::<Value>())?;
    let collection = Rc::new(Collection::new(kind, values));
    if kind != CollectionKind::Tuple {
        machine.runtime.mutable_collections.push(Rc::downgrade(&collection));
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
        return machine.error("cannot append: the array already has the largest integer key");
    };
    if array.get(&key).is_none() {
        machine.allocate(ELEMENT_BYTES)?;
    }
    array.insert(key, value);
    Ok(())
}

fn key(machine: &mut Machine, index: &Value) -> Result<Key> {
    if let Value::String(it) = index {
        charge_steps(machine, it.len())?;
    }
    Key::of(index).map_or_else(
        || machine.unsupported(format_args!("{} as a key", index.type_description())),
        Ok,
    )
}

fn position(machine: &Machine, index: &Value) -> Result<usize> {
    match index {
        Value::Integer(..0) => machine.unsupported("a negative index"),
        Value::Integer(number) => Ok(usize::try_from(*number).unwrap_or(usize::MAX)),
        _ => machine.unsupported(format_args!("{} as an index", index.type_description())),
    }
}
