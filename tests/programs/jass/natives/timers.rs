//! Timers, on a clock that starts when `main` ends and jumps from one expiry to the next.

use super::{NativeResult, event_response, start, with_event_response};
use crate::jass::machine::Machine;
use crate::jass::value::{Stop, Value};
use crate::jass::world::{Object, RunningTimer};

pub fn call(machine: &mut Machine, name: &str, arguments: &[Value]) -> NativeResult {
    let world = &mut machine.world;
    match (name, arguments) {
        ("CreateTimer", []) => return Ok(Some(world.create(Object::Plain))),
        ("GetExpiredTimer", []) => return Ok(Some(event_response(machine, name))),
        ("PauseTimer", [timer]) => world.running_timers.retain(|running| running.timer != *timer),
        ("TimerStart", [timer, delay, repeats, callback]) => {
            world.running_timers.retain(|running| running.timer != *timer);
            if let Some(Object::Plain) = world.object(timer) {
                world.running_timers.push(RunningTimer {
                    timer: timer.clone(),
                    due: world.seconds + delay.real(),
                    period: repeats.is_true().then(|| delay.real()),
                    callback: callback.clone(),
                });
            }
        }
        _ => return Ok(None),
    }
    Ok(Some(Value::Null))
}

/// Runs until no timer is left, so a periodic one that nothing stops reaches the step limit.
pub fn expire_timers(machine: &mut Machine) -> Result<(), Stop> {
    while !machine.world.running_timers.is_empty() {
        machine.step()?;
        let world = &mut machine.world;
        world.running_timers.sort_by(|a, b| a.due.total_cmp(&b.due));
        let running = world.running_timers.remove(0);
        let (timer, callback) = (running.timer.clone(), running.callback.clone());
        world.seconds = running.due;
        if let Some(period) = running.period {
            world.running_timers.push(RunningTimer { due: running.due + period, ..running });
        }
        with_event_response(machine, "GetExpiredTimer", &timer, |machine| {
            start(machine, &callback)
        })?;
    }
    Ok(())
}
