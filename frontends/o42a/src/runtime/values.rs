//! Computes the value of an object, and converts values between types.

use purview_core::program::NodeId;

use super::heap::{KeptId, Value};
use super::{Machine, Result, definitions, fields, heap, links, nested, operand, or_false, text};
use crate::lower::builtins::{Builtin, Generic, Type};

/// Computes the value of `object`: false, void, a number, a string or a row.
pub(super) fn value_of(machine: &mut Machine, object: Value) -> Result {
    Ok(match or_false(links::dereference(machine, object))? {
        Value::Object(id) => match definitions::evaluate(machine, id)? {
            Value::Nothing => definitions::default_value(machine, id),
            value => value,
        },
        Value::Kept(id) => kept_value(machine, id)?,
        Value::Printed { is_true: true } | Value::Builtin(Builtin::Root | Builtin::Group(_)) => {
            Value::Void
        }
        Value::Builtin(Builtin::Main) => Value::Integer(0),
        Value::Builtin(_) | Value::Printed { .. } | Value::Nothing => Value::False,
        plain => plain,
    })
}

pub(super) fn compute(machine: &mut Machine, node: NodeId) -> Result {
    let object = operand(machine, node)?;
    value_of(machine, object)
}

/// Computes the value of `object`, adapted or converted to the `expected` type.
pub(super) fn value_as(machine: &mut Machine, object: Value, expected: Option<Type>) -> Result {
    let Some(expected) = expected else { return value_of(machine, object) };
    let mut object = or_false(links::dereference(machine, object))?;
    if type_of(machine, &object) != Some(expected)
        && let Some(adapter) = fields::adapter(machine, &object, Builtin::Type(expected))?
    {
        object = adapter;
    }
    let value = value_of(machine, object)?;
    convert(machine, value, expected)
}

pub(super) fn convert(machine: &mut Machine, value: Value, expected: Type) -> Result {
    match (&value, expected) {
        (Value::False, _) => Ok(value),
        (_, Type::Void) => Ok(Value::Void),
        (Value::Integer(it), Type::Float) => Ok(Value::Float(*it as f64)),
        (Value::Integer(it), Type::String) => Ok(Value::String(it.to_string().into())),
        (Value::Float(it), Type::String) => Ok(Value::String(text::float(*it).into())),
        _ => match type_of(machine, &value) {
            Some(found) if found != expected => mismatch(machine, found, expected),
            _ => Ok(value),
        },
    }
}

pub(super) fn mismatch<T>(machine: &Machine, found: Type, expected: Type) -> Result<T> {
    machine.error(format!("expected {}, found {}", expected.with_article(), found.with_article()))
}

/// The type of an object's value, if that is known without evaluating anything.
pub(super) fn type_of(machine: &Machine, object: &Value) -> Option<Type> {
    let heap = &machine.runtime.heap;
    match object {
        Value::Void | Value::Printed { .. } => Some(Type::Void),
        Value::Integer(_) | Value::Builtin(Builtin::Main) => Some(Type::Integer),
        Value::Float(_) => Some(Type::Float),
        Value::String(_) => Some(Type::String),
        Value::Row(_) | Value::Builtin(Builtin::Generic(Generic::Row | Generic::Array, _)) => {
            Some(Type::Row)
        }
        Value::Builtin(Builtin::Type(it)) => Some(*it),
        Value::Builtin(Builtin::Native(it)) => Some(it.result_type()),
        Value::Object(id) => heap.object(*id).value_type,
        Value::Kept(id) => type_of(machine, &heap.kept[*id].object),
        _ => None,
    }
}

/// `object @@to`
pub(super) fn adapt(machine: &mut Machine, object: Value, to: &Value) -> Result {
    match to {
        Value::Builtin(Builtin::Type(expected)) => value_as(machine, object, Some(*expected)),
        _ => machine.unsupported("an adapter to anything but `integer`, `float` or `string`"),
    }
}

/// The initial content of a local. Its value is computed now, unless it is a link or a variable.
pub(super) fn local(machine: &mut Machine, object: Value) -> Result {
    match links::force(machine, object)? {
        it @ (Value::Link(_) | Value::Item(..) | Value::Builtin(_)) => Ok(it),
        other => computed(machine, other),
    }
}

/// Returns `object`, which must not be a link, together with its current value.
pub(super) fn computed(machine: &mut Machine, object: Value) -> Result {
    let value = value_of(machine, object.clone())?;
    match object {
        Value::Object(_) => heap::keep_computed(machine, object, value),
        Value::Kept(_) => Ok(object),
        _ => Ok(value),
    }
}

/// `\\operand`
pub(super) fn keep(machine: &mut Machine, node: NodeId) -> Result {
    let thunk = heap::add_thunk(machine, node)?;
    heap::keep_on_demand(machine, thunk)
}

/// Returns the object inside a kept value, and any other object unchanged.
pub(super) fn unwrap_kept(machine: &mut Machine, object: Value) -> Result {
    let Value::Kept(id) = object else { return Ok(object) };
    let inner = links::dereference(machine, machine.runtime.heap.kept[id].object.clone())?;
    if let Value::Kept(other) = inner {
        let known = machine.runtime.heap.kept[other].value.clone();
        let kept = &mut machine.runtime.heap.kept[id];
        kept.value = kept.value.take().or(known);
    }
    let inner = nested(machine, |machine| unwrap_kept(machine, inner))?;
    machine.runtime.heap.kept[id].object = inner.clone();
    Ok(inner)
}

fn kept_value(machine: &mut Machine, id: KeptId) -> Result {
    let object = unwrap_kept(machine, Value::Kept(id))?;
    if let Some(value) = &machine.runtime.heap.kept[id].value {
        return Ok(value.clone());
    }
    let value = value_of(machine, object)?;
    machine.runtime.heap.kept[id].value = Some(value.clone());
    Ok(value)
}
