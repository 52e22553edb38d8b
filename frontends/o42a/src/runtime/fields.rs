//! The fields of an object, their overrides, and its adapters.

use purview_core::policy::EqualNames::ByWords;
use purview_core::program::{DeclarationId, NodeId};

use super::heap::{Definition, ObjectId, Value};
use super::{
    Machine, Result, derivation, heap, instruction_of, links, names, nested, operand, values,
};
use crate::lower::builtins::{Builtin, Generic, Native, Type};
use crate::lower::opcodes::Instruction;

/// Reads the field `name` as the code of `layer` sees it. Overrides apply, but a new field with
/// that name in a derived object does not hide it.
pub(super) fn read(
    machine: &mut Machine,
    id: ObjectId,
    name: &str,
    layer: usize,
) -> Result<Option<Value>> {
    let object = machine.runtime.heap.object(id);
    let (mut chosen, mut next) = (None, 0);
    while let Some(found) = machine.find_member(&object.instance, name, next) {
        chosen = chosen.or(Some(found));
        if found.0 >= layer {
            break;
        }
        chosen = chosen.filter(|_| machine.runtime.tables.overrides.contains(&found.1));
        next = found.0 + 1;
    }
    chosen.map(|member| read_member(machine, id, member)).transpose()
}

/// Evaluates a field's definition to an object. This happens once for each owner.
pub(super) fn define(machine: &mut Machine, field: DeclarationId, definition: NodeId) -> Result {
    if !machine.runtime.tables.overrides.contains(&field) {
        let object = new_object(machine, definition)?;
        return if creates_object(machine, definition) {
            Ok(object)
        } else {
            derivation::inherit(machine, object)
        };
    }
    let old = overridden(machine, field)?;
    let (generic, element_type) = match old {
        Value::Builtin(Builtin::Generic(generic, element_type)) => (generic, element_type),
        Value::Link(id) => {
            let link = &machine.runtime.heap.links[id];
            (if link.is_variable { Generic::Variable } else { Generic::Link }, link.target_type)
        }
        _ => return replace(machine, old, definition),
    };
    if let Generic::Row | Generic::Array = generic {
        let items = values::compute(machine, definition)?;
        return links::copy_row(machine, items, element_type, generic == Generic::Array);
    }
    let source = links::source(machine, definition)?;
    heap::add_link(machine, source, element_type, generic == Generic::Variable).map(Value::Link)
}

/// Returns the field that `field` overrides in the current object.
pub(super) fn overridden(machine: &mut Machine, field: DeclarationId) -> Result {
    let name = machine.declared_name(field);
    let owner = names::enclosing_objects(machine).next();
    if let Some((id, layer)) = owner {
        let object = machine.runtime.heap.object(id);
        if let Some(member) = machine.find_member(&object.instance, name, layer + 1) {
            return read_member(machine, id, member);
        } else if let Some(native) = native_with_input(machine, id, name) {
            return Ok(Value::Builtin(Builtin::Generic(Generic::Link, Some(native.input_type()))));
        }
    }
    machine.error(format!("there is no inherited field `{name}` to override"))
}

pub(super) fn native_with_input(machine: &Machine, id: ObjectId, name: &str) -> Option<Native> {
    let is_named = |input: &&str| ByWords.fold(input) == ByWords.fold(name);
    machine.runtime.heap.object(id).definitions.iter().find_map(|it| match it {
        Definition::Native(native) if native.inputs().iter().any(is_named) => Some(*native),
        _ => None,
    })
}

pub(super) fn missing_input<T>(machine: &Machine, name: &str) -> Result<T> {
    machine.error(format!("the input `{name}` has no definition"))
}

/// Returns the adapter of `object` to a built-in object. `object` must not be a link.
pub(super) fn adapter(machine: &mut Machine, object: &Value, to: Builtin) -> Result<Option<Value>> {
    let Value::Object(id) = values::unwrap_kept(machine, object.clone())? else { return Ok(None) };
    let object = machine.runtime.heap.object(id);
    let found = object.instance.classes().enumerate().find_map(|(layer, class)| {
        let adapters =
            &machine.runtime.tables.classes.get(&machine.graph.scope(class).construct?)?.adapters;
        let (_, definition) = adapters.iter().find(|(it, _)| *it == to)?;
        Some((layer, machine.tree.of_construct(*definition)?))
    });
    let Some((layer, definition)) = found else { return Ok(None) };
    nested(machine, |machine| {
        machine.with_instance(&object.instance, layer, |machine| machine.value(definition))
    })
    .map(Some)
}

fn read_member(machine: &mut Machine, id: ObjectId, member: (usize, DeclarationId)) -> Result {
    let object = machine.runtime.heap.object(id);
    let value = nested(machine, |machine| machine.read_member(&object.instance, member))?;
    names::record_cell_handle(machine, &value, |machine| {
        machine.member_cell_handle(&object.instance, member)
    })?;
    Ok(value)
}

/// Overrides a field that is not a link. The result keeps the fields and claims of the old object.
fn replace(machine: &mut Machine, old: Value, definition: NodeId) -> Result {
    let new = match new_object(machine, definition)? {
        thunk @ Value::Thunk(_) => thunk,
        other => links::dereference(machine, other)?,
    };
    if let (Some(found), Some(expected)) =
        (values::type_of(machine, &new), values::type_of(machine, &old))
        && found != expected
        && expected != Type::Void
        && found != Type::Void
    {
        return values::mismatch(machine, found, expected);
    }
    let heap = &machine.runtime.heap;
    match (&old, &new) {
        (Value::Row(id), _) if heap.rows[*id].is_array => {
            let item_type = heap.rows[*id].item_type;
            let items = values::value_of(machine, new)?;
            links::copy_row(machine, items, item_type, true)
        }
        // A local's value is not computed again.
        (Value::Object(_), Value::Kept(id)) if let Some(value) = heap.kept[*id].value.clone() => {
            let inner = values::unwrap_kept(machine, new)?;
            let object = derivation::derive(machine, None, vec![inner, old])?;
            heap::keep_computed(machine, object, value)
        }
        (Value::Object(_) | Value::Kept(_), _) | (_, Value::Object(_)) => {
            derivation::derive(machine, None, vec![new, old])
        }
        _ => Ok(new),
    }
}

/// An operator or a phrase creates an object whose value is computed on each access.
fn new_object(machine: &mut Machine, definition: NodeId) -> Result {
    use Instruction::{Binary, Part, Sign, Succeeds, ValueOf};
    match instruction_of(machine, definition) {
        Some(Binary(_) | Part(_) | Sign { .. } | Succeeds(_) | ValueOf) => {
            heap::add_thunk(machine, definition)
        }
        _ => operand(machine, definition),
    }
}

fn creates_object(machine: &Machine, definition: NodeId) -> bool {
    use Instruction::{Keep, Link, Object, Samples, Variable, WithValue};
    matches!(
        instruction_of(machine, definition),
        Some(WithValue | Keep | Link | Object(_) | Samples | Variable)
    )
}
