//! Runs the sentences that define an object's value.
//!
//! The order is: inherited claims, own claims, own propositions, inherited propositions. A body's
//! locals live from its claims to its propositions, so everything between those runs inside that
//! body's call.

use purview_core::evaluate::Interrupt;
use purview_core::program::NodeId;

use super::heap::{Definition, ObjectId, Value};
use super::{Machine, Result, failure, names, nested, operators, values};
use crate::lower::builtins::Type;

/// Computes the object's value. Returns [`Value::Nothing`] if every sentence succeeds without
/// returning one.
pub(super) fn evaluate(machine: &mut Machine, id: ObjectId) -> Result {
    let count = machine.runtime.heap.object(id).definitions.len();
    evaluate_definitions(machine, id, count)
}

pub(super) fn default_value(machine: &Machine, id: ObjectId) -> Value {
    match machine.runtime.heap.object(id).value_type {
        None | Some(Type::Void) => Value::Void,
        Some(_) => Value::False,
    }
}

/// Runs the definitions that come between a body's claims and its propositions, and then the
/// propositions.
pub(super) fn propositions(machine: &mut Machine, sentences: &[NodeId]) -> Result {
    if let Some(&(id, index)) = machine.runtime.claims.last() {
        match evaluate_definitions(machine, id, index)? {
            Value::Nothing => {}
            value => return Err(Interrupt::Return(Some(value))),
        }
    }
    machine.sequence(sentences)
}

/// Computes the value of a self-assignment. A false value fails, like any other statement.
pub(super) fn self_assignment(machine: &mut Machine, object: Value) -> Result {
    let own = names::enclosing_objects(machine).next();
    let expected = own.and_then(|(id, _)| machine.runtime.heap.object(id).value_type);
    match values::value_as(machine, object, expected)? {
        Value::False => failure(),
        value => Ok(value),
    }
}

fn evaluate_definitions(machine: &mut Machine, id: ObjectId, count: usize) -> Result {
    let object = machine.runtime.heap.object(id);
    let has_claim = |it: &Definition| matches!(it, Definition::Sentences { has_claim: true, .. });
    let first = object.definitions[..count].iter().rposition(has_claim).unwrap_or(0);
    for index in first..count {
        let value = match &object.definitions[index] {
            &Definition::Sentences { layer, function, .. } => {
                let Some(node) = machine.tree.of_construct(function) else { continue };
                let closure = machine
                    .with_instance(&object.instance, layer, |machine| Ok(machine.closure(node)))?;
                machine.runtime.claims.push((id, index));
                let value = machine.call(&closure, Vec::new());
                machine.runtime.claims.pop();
                value?
            }
            Definition::ValueOf(other) => nested(machine, |machine| {
                values::value_as(machine, other.clone(), object.value_type)
            })?,
            Definition::Native(native) => {
                nested(machine, |machine| operators::native(machine, id, *native))?
            }
        };
        if !matches!(value, Value::Nothing) {
            return Ok(value);
        }
    }
    Ok(Value::Nothing)
}
