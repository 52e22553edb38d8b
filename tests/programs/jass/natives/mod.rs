//! Implements the natives of the game's API. Each module handles one group of them.

mod groups;
mod hashtables;
mod objects;
mod primitives;
mod timers;
mod triggers;

pub use timers::expire_timers;

use super::machine::Machine;
use super::value::{Stop, Value};

/// The result of a native, or `None` if it is not in this group.
type NativeResult = Result<Option<Value>, Stop>;

type NativeGroup = fn(&mut Machine, &str, &[Value]) -> NativeResult;

const NATIVE_GROUPS: [NativeGroup; 6] =
    [primitives::call, triggers::call, objects::call, groups::call, hashtables::call, timers::call];

pub fn call(machine: &mut Machine, name: &str, arguments: &[Value]) -> Result<Value, Stop> {
    for group in NATIVE_GROUPS {
        if let Some(result) = group(machine, name, arguments)? {
            return Ok(result);
        }
    }
    Err(Stop::Game(format!("the native `{name}` is not modelled")))
}

/// Runs a `code` value in a new thread. Null does nothing.
fn start(machine: &mut Machine, code: &Value) -> Result<Value, Stop> {
    match code {
        Value::Code(name) => machine.start_thread(name),
        _ => Ok(Value::Null),
    }
}

/// Makes the native `getter` return `event_response` while `work` runs.
fn with_event_response<T>(
    machine: &mut Machine,
    getter: &'static str,
    event_response: &Value,
    work: impl FnOnce(&mut Machine) -> T,
) -> T {
    let outer = machine.world.event_responses.insert(getter, event_response.clone());
    let result = work(machine);
    machine.world.event_responses.insert(getter, outer.unwrap_or(Value::Null));
    result
}

fn event_response(machine: &Machine, getter: &str) -> Value {
    machine.world.event_responses.get(getter).cloned().unwrap_or(Value::Null)
}
