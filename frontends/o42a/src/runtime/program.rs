//! Runs a file: its `@Main` adapter if it has one, and else its own sentences.

use super::heap::Value;
use super::{Result, Run, definitions, fields, links, or_false, refuse, values};
use crate::library::{Builtin, Type};

pub(super) fn start(run: &mut Run) -> Result<()> {
    let table = run.runtime.table.clone();
    if let Some(refusal) = table.refusal {
        return refuse(run, refusal);
    }
    let class = table.module.and_then(|it| run.tree.of_construct(it));
    let Some(node) = class.and_then(|it| run.tree.parent(it)) else {
        return run.unsupported("a file whose title declares no object");
    };
    let gives_value =
        table.module.and_then(|it| table.classes.get(&it)).is_some_and(|it| it.gives_value);
    let value = or_false(run.value(node).and_then(|module| evaluate(run, module, gives_value)))?;
    if let Value::Row(_) = value {
        return run.unsupported("a file whose value is a row");
    }
    match value {
        Value::Void => Ok(()),
        Value::False => run.print("= false\n"),
        _ => match values::convert(run, value, Type::Text)? {
            Value::Text(text) => run.print(&format!("= {text}\n")),
            _ => Ok(()),
        },
    }
}

fn evaluate(run: &mut Run, module: Value, gives_value: bool) -> Result {
    let main = fields::adapter(run, &module, Builtin::Main)?;
    let is_main = main.is_some();
    let object = links::dereference(run, main.unwrap_or(module))?;
    let Value::Object(id) = object else { return values::value_of(run, object) };
    Ok(match definitions::evaluate(run, id)? {
        Value::Nothing if is_main => Value::Void,
        // A file without a title has the type of its self-assignments.
        Value::Nothing if gives_value && values::type_of(run, &object).is_none() => Value::False,
        Value::Nothing => definitions::default_value(run, id),
        value => value,
    })
}
