//! Assigns a new target to a variable or to an item of an array.

use purview_core::evaluate::{Interrupt, RuntimeErrorKind};
use purview_core::program::{NodeId, NodeKind};

use super::heap::Value;
use super::{Machine, Result, failure, heap, instruction_of, links, operand, operators, values};
use crate::lower::builtins::Type;
use crate::lower::opcodes::{Assignment, Instruction};

pub(super) fn assign(
    machine: &mut Machine,
    kind: Assignment,
    target: NodeId,
    value: NodeId,
) -> Result {
    let (at, name) = (machine.at, use_in(machine, target));
    // Under a different policy, the assignment itself may create the variable.
    let variable = match operand(machine, target) {
        Err(Interrupt::Error(error))
            if error.kind == RuntimeErrorKind::Unset
                && name.is_some()
                && !matches!(kind, Assignment::Combined(_)) =>
        {
            machine.at = at;
            Value::Nothing
        }
        result => links::force(machine, result?)?,
    };
    let heap = &machine.runtime.heap;
    let (old, declared_type) = match (&variable, name) {
        (Value::Link(id), _) if heap.links[*id].is_variable => {
            (heap.links[*id].target.as_ref(), heap.links[*id].target_type)
        }
        (Value::Item(row, index), _) if heap.rows[*row].is_array => {
            (heap.rows[*row].items.get(*index), heap.rows[*row].item_type)
        }
        (Value::Nothing, Some(_)) => (None, None),
        // The item's index is out of range.
        (Value::False, _) => return failure(),
        (Value::Item(..), _) => {
            return machine.error("the items of a row cannot be assigned; those of an array can");
        }
        (other, _) => {
            operators::reject_user_operators(machine, other.clone())?;
            return machine.error("this is not a variable, so it cannot be assigned");
        }
    };
    let expected =
        declared_type.or_else(|| values::type_of(machine, old?)).filter(|it| *it != Type::Void);
    let new = new_target(machine, kind, &variable, value, expected)?;
    match (variable, name) {
        (Value::Item(row, index), _) => machine.runtime.heap.rows[row].items[index] = new,
        (Value::Link(id), _) => {
            let link = &mut machine.runtime.heap.links[id];
            link.target = Some(new);
            if let Some(cell_handle) = link.cell_handle.clone() {
                machine.trace_change(&cell_handle)?;
            }
        }
        (_, Some(name)) => {
            let id = heap::add_link(machine, new.clone(), None, true)?;
            machine.runtime.heap.links[id].target = Some(new);
            machine.assign(name, Value::Link(id))?;
        }
        (_, None) => {}
    }
    Ok(Value::Void)
}

fn new_target(
    machine: &mut Machine,
    kind: Assignment,
    variable: &Value,
    value: NodeId,
    expected: Option<Type>,
) -> Result {
    let object = match kind {
        Assignment::Combined(operator) => {
            operators::apply(machine, operator, variable.clone(), value)?
        }
        _ => operand(machine, value)?,
    };
    let object = links::as_target(machine, object, expected)?;
    if kind == Assignment::Bind {
        return Ok(object);
    }
    let kept = values::computed(machine, object)?;
    match values::value_of(machine, kept.clone())? {
        Value::False => failure(),
        _ => Ok(kept),
    }
}

/// Returns the use if `target` is a plain name.
fn use_in(machine: &Machine, target: NodeId) -> Option<NodeId> {
    let is_name = matches!(instruction_of(machine, target), Some(Instruction::Name(_)));
    let first = machine.tree.children(target).first().copied();
    first.filter(|it| is_name && matches!(machine.tree.kind(*it), NodeKind::Use(_)))
}
