//! Runs the sentences that define an object's value.
//!
//! The order is: inherited claims, own claims, own propositions, inherited propositions. A body's
//! locals last from its claims to its propositions, so all that lies between runs inside it.

use purview_core::evaluate::Interrupt;
use purview_core::program::NodeId;

use super::heap::{Definition, ObjectId, Value};
use super::{Result, Run, failure, names, nested, operators, values};
use crate::library::Type;

/// [`Value::Nothing`] if every sentence succeeds and none gives a value.
pub(super) fn evaluate(run: &mut Run, id: ObjectId) -> Result {
    let count = run.runtime.heap.object(id).definitions.len();
    evaluate_first(run, id, count)
}

pub(super) fn default_value(run: &Run, id: ObjectId) -> Value {
    match run.runtime.heap.object(id).value_type {
        None | Some(Type::Void) => Value::Void,
        Some(_) => Value::False,
    }
}

/// The sentences after a body's claims.
pub(super) fn propositions(run: &mut Run, sentences: &[NodeId]) -> Result {
    if let Some(&(id, index)) = run.runtime.claims.last() {
        match evaluate_first(run, id, index)? {
            Value::Nothing => {}
            value => return Err(Interrupt::Return(Some(value))),
        }
    }
    run.sequence(sentences)
}

/// The value of a self-assignment. A false one fails, as any statement does.
pub(super) fn result(run: &mut Run, object: Value) -> Result {
    let own = names::objects_around(run).next();
    let wanted = own.and_then(|(id, _)| run.runtime.heap.object(id).value_type);
    match values::value_as(run, object, wanted)? {
        Value::False => failure(),
        value => Ok(value),
    }
}

fn evaluate_first(run: &mut Run, id: ObjectId, count: usize) -> Result {
    let object = run.runtime.heap.object(id);
    let has_claim = |it: &Definition| matches!(it, Definition::Sentences { has_claim: true, .. });
    let first = object.definitions[..count].iter().rposition(has_claim).unwrap_or(0);
    for index in first..count {
        let value = match &object.definitions[index] {
            &Definition::Sentences { layer, function, .. } => {
                let Some(node) = run.tree.of_construct(function) else { continue };
                let closure =
                    run.with_instance(&object.instance, layer, |run| Ok(run.closure(node)))?;
                run.runtime.claims.push((id, index));
                let value = run.call(&closure, Vec::new());
                run.runtime.claims.pop();
                value?
            }
            Definition::Given(other) => {
                nested(run, |run| values::value_as(run, other.clone(), object.value_type))?
            }
            Definition::Native(native) => nested(run, |run| operators::native(run, id, *native))?,
        };
        if !matches!(value, Value::Nothing) {
            return Ok(value);
        }
    }
    Ok(Value::Nothing)
}
