//! The fields of an object, their overrides, and its adapters.

use purview_core::policy::EqualNames::ByWords;
use purview_core::program::{DeclarationId, NodeId};

use super::heap::{Definition, ObjectId, Value};
use super::{Result, Run, derivation, heap, links, names, nested, operand, step_of, values};
use crate::code::Step;
use crate::library::{Builtin, Generic, Native, Type};

/// The field `name` as the code of `layer` sees it: with its overrides, but not hidden by a new
/// field of that name in a derived object.
pub(super) fn read(run: &mut Run, id: ObjectId, name: &str, layer: usize) -> Result<Option<Value>> {
    let object = run.runtime.heap.object(id);
    let (mut chosen, mut next) = (None, 0);
    while let Some(found) = run.find_member(&object.instance, name, next) {
        chosen = chosen.or(Some(found));
        if found.0 >= layer {
            break;
        }
        chosen = chosen.filter(|_| run.runtime.table.overrides.contains(&found.1));
        next = found.0 + 1;
    }
    chosen.map(|member| read_member(run, id, member)).transpose()
}

/// The object that a field is. This runs once for each owner.
pub(super) fn define(run: &mut Run, field: DeclarationId, definition: NodeId) -> Result {
    if !run.runtime.table.overrides.contains(&field) {
        let object = new_object(run, definition)?;
        return if makes_object(run, definition) {
            Ok(object)
        } else {
            derivation::inherit(run, object)
        };
    }
    let old = overridden(run, field)?;
    let (generic, of) = match old {
        Value::Builtin(Builtin::Generic(generic, of)) => (generic, of),
        Value::Link(id) => {
            let link = &run.runtime.heap.links[id];
            (if link.is_variable { Generic::Variable } else { Generic::Link }, link.target_type)
        }
        _ => return replace(run, old, definition),
    };
    if let Generic::Row | Generic::Array = generic {
        let items = values::compute(run, definition)?;
        return links::copy_row(run, items, of, generic == Generic::Array);
    }
    let source = links::source(run, definition)?;
    heap::add_link(run, source, of, generic == Generic::Variable).map(Value::Link)
}

/// What `field` overrides in the object whose code is running.
pub(super) fn overridden(run: &mut Run, field: DeclarationId) -> Result {
    let name = run.declared_name(field);
    let owner = names::objects_around(run).next();
    if let Some((id, layer)) = owner {
        let object = run.runtime.heap.object(id);
        if let Some(member) = run.find_member(&object.instance, name, layer + 1) {
            return read_member(run, id, member);
        } else if let Some(native) = native_with_input(run, id, name) {
            return Ok(Value::Builtin(Builtin::Generic(Generic::Link, Some(native.input_type()))));
        }
    }
    run.error(format!("there is no inherited field `{name}` to override"))
}

pub(super) fn native_with_input(run: &Run, id: ObjectId, name: &str) -> Option<Native> {
    let is_named = |input: &&str| ByWords.fold(input) == ByWords.fold(name);
    run.runtime.heap.object(id).definitions.iter().find_map(|it| match it {
        Definition::Native(native) if native.inputs().iter().any(is_named) => Some(*native),
        _ => None,
    })
}

pub(super) fn missing_input<T>(run: &Run, name: &str) -> Result<T> {
    run.error(format!("the input `{name}` has no definition"))
}

/// The adapter of `object`, which is no link, to a built-in object.
pub(super) fn adapter(run: &mut Run, object: &Value, to: Builtin) -> Result<Option<Value>> {
    let Value::Object(id) = values::unkept(run, object.clone())? else { return Ok(None) };
    let object = run.runtime.heap.object(id);
    let found = object.instance.classes().enumerate().find_map(|(layer, class)| {
        let adapters = &run.runtime.table.classes.get(&run.graph.scope(class).construct?)?.adapters;
        let (_, definition) = adapters.iter().find(|(it, _)| *it == to)?;
        Some((layer, run.tree.of_construct(*definition)?))
    });
    let Some((layer, definition)) = found else { return Ok(None) };
    nested(run, |run| run.with_instance(&object.instance, layer, |run| run.value(definition)))
        .map(Some)
}

fn read_member(run: &mut Run, id: ObjectId, member: (usize, DeclarationId)) -> Result {
    let object = run.runtime.heap.object(id);
    let value = nested(run, |run| run.read_member(&object.instance, member))?;
    names::note_holder(run, &value, |run| run.member_cell_handle(&object.instance, member))?;
    Ok(value)
}

/// An override of a field that is no link. It keeps the fields and claims of the old one.
fn replace(run: &mut Run, old: Value, definition: NodeId) -> Result {
    let new = match new_object(run, definition)? {
        formula @ Value::Formula(_) => formula,
        other => links::dereference(run, other)?,
    };
    if let (Some(found), Some(wanted)) = (values::type_of(run, &new), values::type_of(run, &old))
        && found != wanted
        && wanted != Type::Void
        && found != Type::Void
    {
        return values::mismatch(run, found, wanted);
    }
    let heap = &run.runtime.heap;
    match (&old, &new) {
        (Value::Row(id), _) if heap.rows[*id].is_array => {
            let item_type = heap.rows[*id].item_type;
            let items = values::value_of(run, new)?;
            links::copy_row(run, items, item_type, true)
        }
        // A local's value is not computed again.
        (Value::Object(_), Value::Kept(id)) if let Some(value) = heap.kept[*id].value.clone() => {
            let inner = values::unkept(run, new)?;
            let object = derivation::derive(run, None, vec![inner, old])?;
            heap::keep_computed(run, object, value)
        }
        (Value::Object(_) | Value::Kept(_), _) | (_, Value::Object(_)) => {
            derivation::derive(run, None, vec![new, old])
        }
        _ => Ok(new),
    }
}

/// An operator or a phrase makes an object whose value is computed on each request.
fn new_object(run: &mut Run, definition: NodeId) -> Result {
    use Step::{Binary, Part, Sign, Succeeds, ValueOf};
    match step_of(run, definition) {
        Some(Binary(_) | Part(_) | Sign { .. } | Succeeds(_) | ValueOf) => {
            heap::add_formula(run, definition)
        }
        _ => operand(run, definition),
    }
}

fn makes_object(run: &Run, definition: NodeId) -> bool {
    use Step::{Initial, Keep, Link, Object, Samples, Variable};
    matches!(step_of(run, definition), Some(Initial | Keep | Link | Object(_) | Samples | Variable))
}
