//! Links, variables, rows and arrays: the objects that lead to others.

use purview_core::program::NodeId;

use super::heap::{LinkId, Value};
use super::{Result, Run, failure, heap, nested, operand, step_of, values};
use crate::code::Step;
use crate::library::{Builtin, Generic, Type};

pub(super) fn link(run: &mut Run, target: NodeId, target_type: Option<Type>) -> Result {
    let source = source(run, target)?;
    heap::add_link(run, source, target_type, false).map(Value::Link)
}

/// A field gets its first target when that is first needed, and any other variable at once.
pub(super) fn variable(run: &mut Run, first: NodeId, target_type: Option<Type>) -> Result {
    let user = run.tree.parent(first).and_then(|it| run.tree.parent(it));
    let is_field = matches!(user.and_then(|it| step_of(run, it)), Some(Step::Field(_)));
    let source = source(run, first)?;
    let is_known = !matches!(source, Value::Formula(_));
    let id = heap::add_link(run, source, target_type, true)?;
    if is_known || !is_field {
        target(run, id)?;
    }
    Ok(Value::Link(id))
}

/// An expression, put off unless it is a literal.
pub(super) fn source(run: &mut Run, node: NodeId) -> Result {
    match step_of(run, node) {
        Some(Step::Literal(_)) => operand(run, node),
        _ => heap::add_formula(run, node),
    }
}

/// The object that a formula gives now. Any other object is itself.
pub(super) fn settle(run: &mut Run, object: Value) -> Result {
    let Value::Formula(id) = object else { return Ok(object) };
    let formula = run.runtime.heap.formulas[id].clone();
    nested(run, |run| run.resume(&formula).and_then(|it| settle(run, it)))
}

/// The object at the end of any links.
pub(super) fn dereference(run: &mut Run, object: Value) -> Result {
    match settle(run, object)? {
        Value::Link(id) => target(run, id),
        Value::Item(row, index) => {
            let row = &run.runtime.heap.rows[row];
            let (item, item_type) = (row.items[index].clone(), row.item_type);
            nested(run, |run| as_target(run, item, item_type))
        }
        other => Ok(other),
    }
}

/// `link->`. A false link has no target, so there is no object.
pub(super) fn follow(run: &mut Run, link: Value) -> Result {
    match settle(run, link)? {
        Value::False | Value::Nothing => failure(),
        Value::Item(row, index) => match &run.runtime.heap.rows[row].items[index] {
            inner @ (Value::Link(_) | Value::Item(..)) => Ok(inner.clone()),
            _ => dereference(run, Value::Item(row, index)),
        },
        Value::Link(id) => target(run, id),
        // What a kept link leads to is kept with it.
        kept @ Value::Kept(id) if run.runtime.heap.kept[id].is_inherited => Ok(kept),
        _ => run.error("`->` needs a link, a variable or an item of a row"),
    }
}

/// The object that `object` leads to, converted if it is not of the link's type.
pub(super) fn as_target(run: &mut Run, object: Value, wanted: Option<Type>) -> Result {
    let object = dereference(run, object)?;
    match (values::type_of(run, &object), wanted) {
        (Some(found), Some(_)) if Some(found) != wanted => values::value_as(run, object, wanted),
        _ => Ok(object),
    }
}

/// ``argument` generic``
pub(super) fn with_type(run: &mut Run, argument: &Value, generic: &Value) -> Result {
    let Value::Builtin(Builtin::Generic(generic, _)) = generic else {
        return run
            .unsupported("a type argument of anything but a link, a variable, a row or an array");
    };
    let plain = match argument {
        Value::Builtin(Builtin::Type(it)) => Some(*it),
        _ => None,
    };
    Ok(Value::Builtin(Builtin::Generic(*generic, plain)))
}

/// `object [= value]`, `object [[items]]` and `Field := object = value`.
pub(super) fn initial(run: &mut Run, object: NodeId, value: NodeId) -> Result {
    match operand(run, object)? {
        Value::Builtin(Builtin::Generic(Generic::Link, of)) => link(run, value, of),
        Value::Builtin(Builtin::Generic(Generic::Variable, of)) => variable(run, value, of),
        Value::Builtin(Builtin::Generic(generic, of)) => {
            let items = values::compute(run, value)?;
            copy_row(run, items, of, generic == Generic::Array)
        }
        _ => run.unsupported(
            "a value in brackets or after a second `=`, \
             except for a link, a variable, a row or an array",
        ),
    }
}

pub(super) fn copy_row(
    run: &mut Run,
    row: Value,
    item_type: Option<Type>,
    is_array: bool,
) -> Result {
    let Value::Row(id) = values::convert(run, row, Type::Row)? else { return Ok(Value::False) };
    let mut items = run.runtime.heap.rows[id].items.clone();
    for item in items.iter_mut().filter(|_| item_type.is_some()) {
        run.step()?;
        *item = as_target(run, item.clone(), item_type)?;
    }
    heap::add_row(run, items, item_type, is_array)
}

fn target(run: &mut Run, id: LinkId) -> Result {
    let link = &run.runtime.heap.links[id];
    if let Some(target) = &link.target {
        return Ok(target.clone());
    }
    let (source, target_type) = (link.source.clone(), link.target_type);
    let target = nested(run, |run| as_target(run, source, target_type))?;
    let link = &mut run.runtime.heap.links[id];
    if link.is_variable {
        link.target = Some(target.clone());
    }
    Ok(target)
}
