//! Gives a variable, or an item of an array, another target.

use purview_core::evaluate::{Interrupt, RuntimeErrorKind};
use purview_core::program::{NodeId, NodeKind};

use super::heap::Value;
use super::{Result, Run, failure, heap, links, operand, operators, step_of, values};
use crate::code::{Assignment, Step};
use crate::library::Type;

pub(super) fn assign(run: &mut Run, kind: Assignment, target: NodeId, value: NodeId) -> Result {
    let (at, name) = (run.at, use_in(run, target));
    // Under another policy an assignment may be what makes its variable.
    let variable = match operand(run, target) {
        Err(Interrupt::Error(fault))
            if fault.kind == RuntimeErrorKind::Unset
                && name.is_some()
                && !matches!(kind, Assignment::Combined(_)) =>
        {
            run.at = at;
            Value::Nothing
        }
        result => links::settle(run, result?)?,
    };
    let heap = &run.runtime.heap;
    let (old, declared_type) = match (&variable, name) {
        (Value::Link(id), _) if heap.links[*id].is_variable => {
            (heap.links[*id].target.as_ref(), heap.links[*id].target_type)
        }
        (Value::Item(row, index), _) if heap.rows[*row].is_array => {
            (heap.rows[*row].items.get(*index), heap.rows[*row].item_type)
        }
        (Value::Nothing, Some(_)) => (None, None),
        // An item that is out of range.
        (Value::False, _) => return failure(),
        (Value::Item(..), _) => {
            return run.error("the items of a row cannot be assigned; those of an array can");
        }
        (other, _) => {
            operators::reject_own_operators(run, other.clone())?;
            return run.error("this is not a variable, so it cannot be assigned");
        }
    };
    let wanted =
        declared_type.or_else(|| values::type_of(run, old?)).filter(|it| *it != Type::Void);
    let new = new_target(run, kind, &variable, value, wanted)?;
    match (variable, name) {
        (Value::Item(row, index), _) => run.runtime.heap.rows[row].items[index] = new,
        (Value::Link(id), _) => {
            let link = &mut run.runtime.heap.links[id];
            link.target = Some(new);
            if let Some(holder) = link.holder.clone() {
                run.trace_change(&holder)?;
            }
        }
        (_, Some(name)) => {
            let id = heap::add_link(run, new.clone(), None, true)?;
            run.runtime.heap.links[id].target = Some(new);
            run.assign(name, Value::Link(id))?;
        }
        (_, None) => {}
    }
    Ok(Value::Void)
}

fn new_target(
    run: &mut Run,
    kind: Assignment,
    variable: &Value,
    value: NodeId,
    wanted: Option<Type>,
) -> Result {
    let object = match kind {
        Assignment::Combined(operator) => operators::apply(run, operator, variable.clone(), value)?,
        _ => operand(run, value)?,
    };
    let object = links::as_target(run, object, wanted)?;
    if kind == Assignment::Bind {
        return Ok(object);
    }
    let kept = values::computed(run, object)?;
    match values::value_of(run, kept.clone())? {
        Value::False => failure(),
        _ => Ok(kept),
    }
}

/// The use, if `target` is a name and no more.
fn use_in(run: &Run, target: NodeId) -> Option<NodeId> {
    let is_name = matches!(step_of(run, target), Some(Step::Name(_)));
    let first = run.tree.children(target).first().copied();
    first.filter(|it| is_name && matches!(run.tree.kind(*it), NodeKind::Use(_)))
}
