//! Calls of functions, commands and tables.

use purview_core::evaluate::{Interrupt, RuntimeErrorKind};
use purview_core::program::NodeId;

use super::value::spread;
use super::{Machine, Result, Value, fields, work};

/// A call in the script. The callee of a method comes with its table.
pub(super) fn written(machine: &mut Machine, callee: Value, arguments: Vec<Value>) -> Result {
    let mut arguments = spread(arguments);
    if let Value::Several(method) = &callee {
        arguments.splice(..0, method.iter().skip(1).cloned());
    }
    let callee = callee.first();
    if !callee.is_function() && !fields::metamethod(machine, &callee, "__call").is_function() {
        let subject = fields::subject(machine).unwrap_or("this".into());
        return machine.error(format!("{subject} is {}, not a function", callee.described()));
    }
    call(machine, &callee, arguments)
}

/// Gives all the results.
pub(super) fn call(machine: &mut Machine, callee: &Value, mut arguments: Vec<Value>) -> Result {
    work(machine, arguments.len())?;
    match callee {
        Value::Function(closure) => machine.call(closure, arguments),
        Value::Command(command) => command.run(machine, arguments),
        _ => {
            let handler = fields::metamethod(machine, callee, "__call");
            if !handler.is_function() {
                return callee.refuse(machine, "a function");
            }
            arguments.insert(0, callee.clone());
            call(machine, &handler, arguments)
        }
    }
}

/// `?f()` gives the code for "no error", then the results.
pub(super) fn guarded(machine: &mut Machine, call: &[NodeId]) -> Result {
    let at = machine.at;
    match machine.sequence(call) {
        Ok(results) => Ok(Value::several(spread(vec![Value::Number(0.0), results]))),
        Err(Interrupt::Error(fault)) if fault.kind == RuntimeErrorKind::Error => {
            machine.at = at;
            machine.unsupported(format_args!("`?` on a call that fails: {}", fault.message))
        }
        other => other,
    }
}

/// One pass of `For ... In`. `sources` are the iterator, its state and its last first result.
pub(super) fn iterate(machine: &mut Machine, sources: &mut [Value]) -> Result<Option<Vec<Value>>> {
    let [iterator, state, control] = sources else { return Ok(None) };
    if let Value::Table(_) = iterator {
        return machine.unsupported("a loop over a bare table, without `Pairs` or `IPairs`");
    }
    let results = call(machine, iterator, vec![state.clone(), control.clone()])?;
    *control = results.first();
    Ok((!control.is_nil()).then(|| spread(vec![results])))
}
