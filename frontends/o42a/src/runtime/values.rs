//! From an object to its value, and from one type to another.

use purview_core::program::NodeId;

use super::heap::{KeptId, Value};
use super::{Result, Run, definitions, fields, heap, links, nested, operand, or_false, text};
use crate::library::{Builtin, Generic, Type};

/// False, void, a number, a string or a row.
pub(super) fn value_of(run: &mut Run, object: Value) -> Result {
    Ok(match or_false(links::dereference(run, object))? {
        Value::Object(id) => match definitions::evaluate(run, id)? {
            Value::Nothing => definitions::default_value(run, id),
            value => value,
        },
        Value::Kept(id) => kept_value(run, id)?,
        Value::Printed { is_true: true } | Value::Builtin(Builtin::Root | Builtin::Group(_)) => {
            Value::Void
        }
        Value::Builtin(Builtin::Main) => Value::Integer(0),
        Value::Builtin(_) | Value::Printed { .. } | Value::Nothing => Value::False,
        plain => plain,
    })
}

pub(super) fn compute(run: &mut Run, node: NodeId) -> Result {
    let object = operand(run, node)?;
    value_of(run, object)
}

/// The value of `object` where one of type `wanted` is needed.
pub(super) fn value_as(run: &mut Run, object: Value, wanted: Option<Type>) -> Result {
    let Some(wanted) = wanted else { return value_of(run, object) };
    let mut object = or_false(links::dereference(run, object))?;
    if type_of(run, &object) != Some(wanted)
        && let Some(adapter) = fields::adapter(run, &object, Builtin::Type(wanted))?
    {
        object = adapter;
    }
    let value = value_of(run, object)?;
    convert(run, value, wanted)
}

pub(super) fn convert(run: &mut Run, value: Value, wanted: Type) -> Result {
    match (&value, wanted) {
        (Value::False, _) => Ok(value),
        (_, Type::Void) => Ok(Value::Void),
        (Value::Integer(it), Type::Float) => Ok(Value::Float(*it as f64)),
        (Value::Integer(it), Type::Text) => Ok(Value::Text(it.to_string().into())),
        (Value::Float(it), Type::Text) => Ok(Value::Text(text::float(*it).into())),
        _ => match type_of(run, &value) {
            Some(found) if found != wanted => mismatch(run, found, wanted),
            _ => Ok(value),
        },
    }
}

pub(super) fn mismatch<T>(run: &Run, found: Type, wanted: Type) -> Result<T> {
    run.error(format!(
        "{} is needed here, but this is {}",
        wanted.with_article(),
        found.with_article()
    ))
}

/// The type of an object's value, if that shows without running anything.
pub(super) fn type_of(run: &Run, object: &Value) -> Option<Type> {
    let heap = &run.runtime.heap;
    match object {
        Value::Void | Value::Printed { .. } => Some(Type::Void),
        Value::Integer(_) | Value::Builtin(Builtin::Main) => Some(Type::Integer),
        Value::Float(_) => Some(Type::Float),
        Value::Text(_) => Some(Type::Text),
        Value::Row(_) | Value::Builtin(Builtin::Generic(Generic::Row | Generic::Array, _)) => {
            Some(Type::Row)
        }
        Value::Builtin(Builtin::Type(it)) => Some(*it),
        Value::Builtin(Builtin::Native(it)) => Some(it.result_type()),
        Value::Object(id) => heap.object(*id).value_type,
        Value::Kept(id) => type_of(run, &heap.kept[*id].object),
        _ => None,
    }
}

/// `object @@to`
pub(super) fn adapt(run: &mut Run, object: Value, to: &Value) -> Result {
    match to {
        Value::Builtin(Builtin::Type(wanted)) => value_as(run, object, Some(*wanted)),
        _ => run.unsupported("an adapter to anything but `integer`, `float` or `string`"),
    }
}

/// What a local holds. Its value is computed now, but a link or a variable stays itself.
pub(super) fn local(run: &mut Run, object: Value) -> Result {
    match links::settle(run, object)? {
        it @ (Value::Link(_) | Value::Item(..) | Value::Builtin(_)) => Ok(it),
        other => computed(run, other),
    }
}

/// `object`, which is no link, together with its present value.
pub(super) fn computed(run: &mut Run, object: Value) -> Result {
    let value = value_of(run, object.clone())?;
    match object {
        Value::Object(_) => heap::keep_computed(run, object, value),
        Value::Kept(_) => Ok(object),
        _ => Ok(value),
    }
}

/// `\\operand`
pub(super) fn keep(run: &mut Run, node: NodeId) -> Result {
    let formula = heap::add_formula(run, node)?;
    heap::keep_on_demand(run, formula)
}

/// The object behind a kept value. Any other object is itself.
pub(super) fn unkept(run: &mut Run, object: Value) -> Result {
    let Value::Kept(id) = object else { return Ok(object) };
    let inner = links::dereference(run, run.runtime.heap.kept[id].object.clone())?;
    if let Value::Kept(other) = inner {
        let known = run.runtime.heap.kept[other].value.clone();
        let kept = &mut run.runtime.heap.kept[id];
        kept.value = kept.value.take().or(known);
    }
    let inner = nested(run, |run| unkept(run, inner))?;
    run.runtime.heap.kept[id].object = inner.clone();
    Ok(inner)
}

fn kept_value(run: &mut Run, id: KeptId) -> Result {
    let object = unkept(run, Value::Kept(id))?;
    if let Some(value) = &run.runtime.heap.kept[id].value {
        return Ok(value.clone());
    }
    let value = value_of(run, object)?;
    run.runtime.heap.kept[id].value = Some(value.clone());
    Ok(value)
}
