//! Threads. Each runs at once and to its end, and one that fails does not end its starter.

use purview_core::evaluate::{Interrupt, Runtime, RuntimeErrorKind};
use purview_core::source::span::Span;

use super::value::Value;
use super::{Game, Machine, Result};

/// Runs a `code` value. It gives nothing if that is null, or if the thread dies.
pub(super) fn start(machine: &mut Machine, code: &Value) -> Result {
    if *code == Value::Null {
        return Ok(Value::Nothing);
    }
    let at = machine.at;
    machine.step()?;
    match Game::call(machine, code.clone(), Vec::new()) {
        Err(Interrupt::Error(mut fault))
            if matches!(fault.kind, RuntimeErrorKind::Error | RuntimeErrorKind::Unset)
                && !machine.runtime.has_crashed =>
        {
            fault.message.push_str(", so its thread ends");
            machine.record_recovered(*fault);
            machine.at = at;
            Ok(Value::Nothing)
        }
        result => result,
    }
}

/// Runs `work` while the natives named in `responses` give those values.
pub(super) fn responding<T>(
    machine: &mut Machine,
    responses: &[(&'static str, Value)],
    work: impl FnOnce(&mut Machine) -> T,
) -> T {
    let outer = machine.runtime.world.responses.len();
    machine.runtime.world.responses.extend_from_slice(responses);
    let result = work(machine);
    machine.runtime.world.responses.truncate(outer);
    result
}

/// The function that `ExecuteFunc` or the game finds under `name`.
pub(super) fn entry_point(machine: &mut Machine, name: &str) -> Result {
    let Some(&function) = machine.runtime.tables.entry_points.get(name) else {
        return crash(
            machine,
            format!("no function `{name}` takes nothing, which crashes the game"),
        );
    };
    if machine.at == Span::default() || name == "main" {
        machine.at = machine.graph.program.declarations[function].span;
    }
    machine.read(function)
}

/// An error that ends every thread.
pub(super) fn crash<T>(machine: &mut Machine, message: impl Into<String>) -> Result<T> {
    machine.runtime.has_crashed = true;
    machine.error(message)
}

/// Puts a fault in generated code, or in the API's, at the call that led there.
pub(super) fn blame(mut result: Result, call: Span) -> Result {
    if let Err(Interrupt::Error(fault)) = &mut result
        && fault.span == Span::default()
    {
        fault.span = call;
    }
    result
}
