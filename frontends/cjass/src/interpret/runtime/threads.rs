//! The game's threads. Each runs immediately and to completion, and an error ends only its own
//! thread.

use purview_core::evaluate::{Interrupt, Runtime, RuntimeErrorKind};
use purview_core::source::span::Span;

use super::value::Value;
use super::{Game, Machine, Result, natives};

/// Runs a `code` value in a new thread. Returns nothing if the value is null or the thread fails.
pub(super) fn start(machine: &mut Machine, code: &Value) -> Result {
    if *code == Value::Null {
        return Ok(Value::Nothing);
    }
    let at = machine.at;
    machine.step()?;
    match Game::call(machine, code.clone(), Vec::new()) {
        Err(Interrupt::Error(mut error))
            if matches!(error.kind, RuntimeErrorKind::Error | RuntimeErrorKind::Unset)
                && !machine.runtime.has_crashed =>
        {
            error.message.push_str(", so its thread ends");
            machine.record_recovered(*error);
            machine.at = at;
            Ok(Value::Nothing)
        }
        result => result,
    }
}

/// Runs `main`, or else a test's initializers and its entry.
pub(super) fn start_program(machine: &mut Machine) -> Result<()> {
    let tables = machine.runtime.tables.clone();
    let Some(plan) = &tables.plan else { return start_named(machine, "main") };
    plan.initializers.iter().try_for_each(|it| start_named(machine, it))?;
    // Many systems finish their setup in a timer of no length.
    natives::advance(machine, 0.0)?;
    start_named(machine, &plan.entry)
}

/// Runs a function that the game itself calls.
fn start_named(machine: &mut Machine, name: &str) -> Result<()> {
    machine.at = Span::default();
    let function = entry_point(machine, name)?;
    let at = machine.at;
    start(machine, &function)?;
    machine.at = at;
    Ok(())
}

/// Runs `work` while the natives named in `responses` return the given values.
pub(super) fn with_responses<T>(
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
            format!("there is no function `{name}` that takes nothing, which crashes the game"),
        );
    };
    if machine.at == Span::default() {
        machine.at = machine.graph.program.declarations[function].span;
    }
    machine.read(function)
}

/// Raises an error that ends every thread.
pub(super) fn crash<T>(machine: &mut Machine, message: impl Into<String>) -> Result<T> {
    machine.runtime.has_crashed = true;
    machine.error(message)
}

/// Moves an error in generated code or in the API to the span of the call that led to it.
pub(super) fn attribute_to_call(mut result: Result, call: Span) -> Result {
    if let Err(Interrupt::Error(error)) = &mut result
        && error.span == Span::default()
    {
        error.span = call;
    }
    result
}

/// Where the run is, or else the user's call that led it into generated code or the API.
pub(super) fn written_place(machine: &Machine) -> Span {
    if machine.at == Span::default() { machine.runtime.written_call } else { machine.at }
}
