//! Runs a file: its `@Main` adapter if it has one, or else its own sentences.

use super::heap::Value;
use super::{Machine, Result, definitions, fields, links, or_false, stop_at_unsupported, values};
use crate::lower::builtins::{Builtin, Type};

pub(super) fn start(machine: &mut Machine) -> Result<()> {
    let tables = machine.runtime.tables.clone();
    if let Some(unsupported_feature) = tables.unsupported_feature {
        return stop_at_unsupported(machine, unsupported_feature);
    }
    let class = tables.module.and_then(|it| machine.tree.of_construct(it));
    let Some(node) = class.and_then(|it| machine.tree.parent(it)) else {
        return machine.unsupported("a file whose title declares no object");
    };
    let returns_value =
        tables.module.and_then(|it| tables.classes.get(&it)).is_some_and(|it| it.returns_value);
    let value =
        or_false(machine.value(node).and_then(|module| evaluate(machine, module, returns_value)))?;
    if let Value::Row(_) = value {
        return machine.unsupported("a file whose value is a row");
    }
    match value {
        Value::Void => Ok(()),
        Value::False => machine.print("= false\n"),
        _ => match values::convert(machine, value, Type::String)? {
            Value::String(text) => machine.print(&format!("= {text}\n")),
            _ => Ok(()),
        },
    }
}

fn evaluate(machine: &mut Machine, module: Value, returns_value: bool) -> Result {
    let main = fields::adapter(machine, &module, Builtin::Main)?;
    let is_main = main.is_some();
    let object = links::dereference(machine, main.unwrap_or(module))?;
    let Value::Object(id) = object else { return values::value_of(machine, object) };
    Ok(match definitions::evaluate(machine, id)? {
        Value::Nothing if is_main => Value::Void,
        // A file without a title has the type of its self-assignments.
        Value::Nothing if returns_value && values::type_of(machine, &object).is_none() => {
            Value::False
        }
        Value::Nothing => definitions::default_value(machine, id),
        value => value,
    })
}
