//! Calls of functions, commands and tables.

use purview_core::evaluate::{Interrupt, RuntimeErrorKind};
use purview_core::program::NodeId;

use super::value::expand_results;
use super::{Machine, Result, Value, charge_steps, fields};

/// Evaluates a call expression. For a method, `callee` holds both the function and its table.
pub(super) fn call_expression(
    machine: &mut Machine,
    callee: Value,
    arguments: Vec<Value>,
) -> Result {
    let mut arguments = expand_results(arguments);
    if let Value::Multiple(method) = &callee {
        arguments.splice(..0, method.iter().skip(1).cloned());
    }
    let callee = callee.first();
    if !callee.is_function() && !fields::metamethod(machine, &callee, "__call").is_function() {
        let operand_name = fields::operand_name(machine).unwrap_or("this".into());
        return machine.error(format!("{operand_name} is {}, not a function", callee.describe()));
    }
    call(machine, &callee, arguments)
}

/// Calls `callee`, and returns all its results.
pub(super) fn call(machine: &mut Machine, callee: &Value, mut arguments: Vec<Value>) -> Result {
    charge_steps(machine, arguments.len())?;
    match callee {
        Value::Function(closure) => machine.call(closure, arguments),
        Value::Command(command) => command.run(machine, arguments),
        _ => {
            let handler = fields::metamethod(machine, callee, "__call");
            if !handler.is_function() {
                return callee.type_error(machine, "a function");
            }
            arguments.insert(0, callee.clone());
            call(machine, &handler, arguments)
        }
    }
}

/// `?f()` returns the code for "no error", followed by the results.
pub(super) fn guarded(machine: &mut Machine, call: &[NodeId]) -> Result {
    let at = machine.at;
    match machine.sequence(call) {
        Ok(results) => Ok(Value::multiple(expand_results(vec![Value::Number(0.0), results]))),
        Err(Interrupt::Error(fault)) if fault.kind == RuntimeErrorKind::Error => {
            machine.at = at;
            machine.unsupported(format_args!("`?` on a call that fails: {}", fault.message))
        }
        other => other,
    }
}

/// One iteration of `For ... In`. `sources` holds the iterator, its state and the control value.
pub(super) fn iterate(machine: &mut Machine, sources: &mut [Value]) -> Result<Option<Vec<Value>>> {
    let [iterator, state, control] = sources else { return Ok(None) };
    if let Value::Table(_) = iterator {
        return machine.unsupported("a loop over a bare table, without `Pairs` or `IPairs`");
    }
    let results = call(machine, iterator, vec![state.clone(), control.clone()])?;
    *control = results.first();
    Ok((!control.is_nil()).then(|| expand_results(vec![results])))
}
