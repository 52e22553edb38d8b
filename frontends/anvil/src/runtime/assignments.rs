//! The assignments that the evaluator has no operation for.

use purview_core::program::NodeId;

use super::value::Value;
use super::{Machine, Result, elements, operators};
use crate::codes::Operator;

/// `?=`, or an operator such as `+=` with several targets. The last child is the value.
pub(super) fn update_all(machine: &mut Machine, operator: Operator, children: &[NodeId]) -> Result {
    let (at, is_conditional) = (machine.at, operator == Operator::AssignIfUndefined);
    let [targets @ .., source] = children else { return machine.unsupported("this form") };
    let mut due = Vec::new();
    for (index, target) in targets.iter().enumerate() {
        let place = machine.lvalue(*target)?;
        let old = machine.read_lvalue(&place)?;
        if !is_conditional || matches!(old, Value::Undefined) {
            due.push((index, place, old));
        }
    }
    if due.is_empty() {
        return Ok(Value::Undefined);
    }
    let values = elements::unpack(machine.value(*source)?, targets.len());
    for (index, place, old) in due {
        let mut new = values.get(index).cloned().unwrap_or(Value::Undefined);
        if !is_conditional {
            machine.at = at;
            new = operators::apply(machine, operator, vec![old, new])?;
        }
        machine.at = machine.tree.span(targets[index]);
        machine.write_lvalue(&place, new)?;
    }
    Ok(Value::Undefined)
}
