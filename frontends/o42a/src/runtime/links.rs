//! Links, variables, rows and arrays, which are the objects that refer to other objects.

use purview_core::program::NodeId;

use super::heap::{LinkId, Value};
use super::{Machine, Result, failure, heap, instruction_of, nested, operand, values};
use crate::lower::builtins::{Builtin, Generic, Type};
use crate::lower::opcodes::Instruction;

pub(super) fn link(machine: &mut Machine, target: NodeId, target_type: Option<Type>) -> Result {
    let source = source(machine, target)?;
    heap::add_link(machine, source, target_type, false).map(Value::Link)
}

/// Creates a variable. A field's initial target is evaluated on first use, and any other
/// immediately.
pub(super) fn variable(machine: &mut Machine, first: NodeId, target_type: Option<Type>) -> Result {
    let consumer = machine.tree.parent(first).and_then(|it| machine.tree.parent(it));
    let is_field =
        matches!(consumer.and_then(|it| instruction_of(machine, it)), Some(Instruction::Field(_)));
    let source = source(machine, first)?;
    let is_evaluated = !matches!(source, Value::Thunk(_));
    let id = heap::add_link(machine, source, target_type, true)?;
    if is_evaluated || !is_field {
        target(machine, id)?;
    }
    Ok(Value::Link(id))
}

/// Returns a thunk for the expression, or its value if it is a literal.
pub(super) fn source(machine: &mut Machine, node: NodeId) -> Result {
    match instruction_of(machine, node) {
        Some(Instruction::Literal(_)) => operand(machine, node),
        _ => heap::add_thunk(machine, node),
    }
}

/// Evaluates a thunk. Any other object is returned unchanged.
pub(super) fn force(machine: &mut Machine, object: Value) -> Result {
    let Value::Thunk(id) = object else { return Ok(object) };
    let thunk = machine.runtime.heap.thunks[id].clone();
    nested(machine, |machine| machine.resume(&thunk).and_then(|it| force(machine, it)))
}

/// Follows links until it reaches an object that is not one.
pub(super) fn dereference(machine: &mut Machine, object: Value) -> Result {
    match force(machine, object)? {
        Value::Link(id) => target(machine, id),
        Value::Item(row, index) => {
            let row = &machine.runtime.heap.rows[row];
            let (item, item_type) = (row.items[index].clone(), row.item_type);
            nested(machine, |machine| as_target(machine, item, item_type))
        }
        other => Ok(other),
    }
}

/// `link->`. A false link has no target, so there is no object.
pub(super) fn follow(machine: &mut Machine, link: Value) -> Result {
    match force(machine, link)? {
        Value::False | Value::Nothing => failure(),
        Value::Item(row, index) => match &machine.runtime.heap.rows[row].items[index] {
            inner @ (Value::Link(_) | Value::Item(..)) => Ok(inner.clone()),
            _ => dereference(machine, Value::Item(row, index)),
        },
        Value::Link(id) => target(machine, id),
        // The target of a kept link is kept too.
        kept @ Value::Kept(id) if machine.runtime.heap.kept[id].is_inherited => Ok(kept),
        _ => machine.error("`->` needs a link, a variable or an item of a row"),
    }
}

/// Dereferences `object`, and converts the result if it does not have the link's type.
pub(super) fn as_target(machine: &mut Machine, object: Value, expected: Option<Type>) -> Result {
    let object = dereference(machine, object)?;
    match (values::type_of(machine, &object), expected) {
        (Some(found), Some(_)) if Some(found) != expected => {
            values::value_as(machine, object, expected)
        }
        _ => Ok(object),
    }
}

/// ``argument` generic``
pub(super) fn with_type(machine: &mut Machine, argument: &Value, generic: &Value) -> Result {
    let Value::Builtin(Builtin::Generic(generic, _)) = generic else {
        return machine
            .unsupported("a type argument of anything but a link, a variable, a row or an array");
    };
    let plain = match argument {
        Value::Builtin(Builtin::Type(it)) => Some(*it),
        _ => None,
    };
    Ok(Value::Builtin(Builtin::Generic(*generic, plain)))
}

/// `object [= value]`, `object [[items]]` and `Field := object = value`.
pub(super) fn with_value(machine: &mut Machine, object: NodeId, value: NodeId) -> Result {
    match operand(machine, object)? {
        Value::Builtin(Builtin::Generic(Generic::Link, element_type)) => {
            link(machine, value, element_type)
        }
        Value::Builtin(Builtin::Generic(Generic::Variable, element_type)) => {
            variable(machine, value, element_type)
        }
        Value::Builtin(Builtin::Generic(generic, element_type)) => {
            let items = values::compute(machine, value)?;
            copy_row(machine, items, element_type, generic == Generic::Array)
        }
        _ => machine.unsupported(
            "a value in brackets or after a second `=`, \
             except for a link, a variable, a row or an array",
        ),
    }
}

pub(super) fn copy_row(
    machine: &mut Machine,
    row: Value,
    item_type: Option<Type>,
    is_array: bool,
) -> Result {
    let Value::Row(id) = values::convert(machine, row, Type::Row)? else { return Ok(Value::False) };
    let mut items = machine.runtime.heap.rows[id].items.clone();
    for item in items.iter_mut().filter(|_| item_type.is_some()) {
        machine.step()?;
        *item = as_target(machine, item.clone(), item_type)?;
    }
    heap::add_row(machine, items, item_type, is_array)
}

fn target(machine: &mut Machine, id: LinkId) -> Result {
    let link = &machine.runtime.heap.links[id];
    if let Some(target) = &link.target {
        return Ok(target.clone());
    }
    let (source, target_type) = (link.source.clone(), link.target_type);
    let target = nested(machine, |machine| as_target(machine, source, target_type))?;
    let link = &mut machine.runtime.heap.links[id];
    if link.is_variable {
        link.target = Some(target.clone());
    }
    Ok(target)
}
