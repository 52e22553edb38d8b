//! The assignments that the evaluator does not provide.

use purview_core::program::NodeId;

use super::value::Value;
use super::{Machine, Result, elements, operators};
use crate::lower::opcodes::Operator;

/// Runs `?=`, or an operator such as `+=` with several targets. The last child is the value.
pub(super) fn update_targets(
    machine: &mut Machine,
    operator: Operator,
    children: &[NodeId],
) -> Result {
    let (at, is_conditional) = (machine.at, operator == Operator::AssignIfUndefined);
    let [targets @ .., source] = children else { return machine.unsupported("this form") };
    let mut updates = Vec::new();
    for (index, target) in targets.iter().enumerate() {
        let lvalue = machine.lvalue(*target)?;
        let old = machine.read_lvalue(&lvalue)?;
        if !is_conditional || matches!(old, Value::Undefined) {
            updates.push((index, lvalue, old));
        }
    }
    if updates.is_empty() {
        return Ok(Value::Undefined);
    }
    let values = elements::unpack(machine.value(*source)?, targets.len());
    for (index, lvalue, old) in updates {
        let mut new = values.get(index).cloned().unwrap_or(Value::Undefined);
        if !is_conditional {
            machine.at = at;
            new = operators::apply(machine, operator, vec![old, new])?;
        }
        machine.at = machine.tree.span(targets[index]);
        machine.write_lvalue(&lvalue, new)?;
    }
    Ok(Value::Undefined)
}
