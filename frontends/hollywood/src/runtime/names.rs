//! The values of constants, and of the names that Hollywood provides.

use purview_core::program::{Access, UseId};

use super::{Machine, Result, Value, commands};
use crate::lower::constants;

pub(super) fn external(machine: &mut Machine, id: UseId) -> Result {
    let name = machine.used_name(id);
    match machine.runtime.external_values.get(&id) {
        Some(Some(value)) => return Ok(value.clone()),
        Some(None) => return machine.error(format!("`{name}` is defined in terms of itself")),
        None => machine.runtime.external_values.insert(id, None),
    };
    let value = if machine.graph.program.uses[id].access == Access::Macro {
        constant(machine, id)?
    } else if let Some(command) = commands::named(name) {
        Value::Command(command)
    } else {
        return machine.unsupported(format_args!("`{name}`, which comes from outside the script"));
    };
    machine.runtime.external_values.insert(id, Some(value.clone()));
    Ok(value)
}

/// A global with a built-in's name is that built-in until the script assigns to it.
pub(super) fn before_assignment(machine: &mut Machine, id: UseId) -> Result<Option<Value>> {
    let is_built_in = machine.runtime.script.builtins.provides(machine.used_name(id), Access::Read);
    is_built_in.then(|| external(machine, id)).transpose()
}

/// A `Const` is visible in the whole script, so it is evaluated on first use.
fn constant(machine: &mut Machine, id: UseId) -> Result {
    let (tree, name) = (machine.tree, machine.used_name(id));
    if let Some(node) = machine.resolved.declaration(id).and_then(|it| tree.of_declaration(it)) {
        return machine.sequence(tree.children(node));
    }
    Ok(match machine.runtime.script.constants.get(name) {
        Some(constants::Value::Number(number)) => Value::Number(number),
        Some(constants::Value::Text(text)) => Value::Text(text),
        None => Value::Opaque(name.to_ascii_uppercase().into()),
    })
}
