//! Timers, on a clock that jumps from one expiry to the next. It stands still until `main` ends, or
//! a test moves it.

use std::mem::take;

use purview_core::evaluate::{RuntimeError, RuntimeErrorKind};

use super::{Call, Native, charge_steps, triggers};
use crate::interpret::runtime::value::{Value, ValueType};
use crate::interpret::runtime::world::{Object, PendingTimer};
use crate::interpret::runtime::{Machine, Result, threads};

/// Periodic timers may run forever without being an error, so the run stops after this many
/// expiries.
const MAX_EXPIRIES: usize = 10_000;
/// The game repeats a timer about this often at most.
const MIN_PERIOD: f64 = 0.0001;

pub(super) fn find(name: &str) -> Option<Native> {
    Some(match name {
        "CreateTimer" => |call| call.create(Object::Timer(0.0, 0.0)),
        "GetExpiredTimer" => |call| call.response(ValueType::Reference),
        "TimerStart" => |call| {
            let timeout = call.real(1)?;
            stop(call)?;
            if let Some(timer @ Object::Timer(..)) = call.object(0)? {
                *timer = Object::Timer(timeout, 0.0);
                schedule(call, call.value(3)?)?;
            }
            Ok(Value::Nothing)
        },
        "PauseTimer" => stop,
        "DestroyTimer" => |call| stop(call).and_then(|_| call.destroy()),
        "TimerGetTimeout" => |call| times(call).map(|(timeout, _)| Value::Real(timeout)),
        "TimerGetRemaining" => |call| times(call).map(|(_, remaining)| Value::Real(remaining)),
        "TimerGetElapsed" => {
            |call| times(call).map(|(timeout, remaining)| Value::Real(timeout - remaining))
        }
        "TriggerRegisterTimerEvent" => {
            |call| schedule(call, Value::Null).and_then(|()| call.create(Object::Handle))
        }
        _ => return None,
    })
}

pub(crate) fn expire_timers(machine: &mut Machine) -> Result<()> {
    for expiries in 0.. {
        let Some(pending) = take_next(machine, f64::INFINITY)? else { break };
        if expiries == MAX_EXPIRIES {
            let message = format!(
                "timers have expired {MAX_EXPIRIES} times, so the run ends with this one still running"
            );
            machine.record_recovered(RuntimeError::new(
                RuntimeErrorKind::Limit,
                machine.at,
                message,
            ));
            break;
        }
        expire(machine, pending)?;
    }
    Ok(())
}

/// Moves the clock on. The timers do not see the event that the caller may be handling.
pub(crate) fn advance(machine: &mut Machine, seconds: f32) -> Result<()> {
    // Ten periods of 0.1 are a little more than 1, as 32-bit reals.
    const ROUNDING: f64 = 1.0 + 1e-6;
    let (at, world) = (machine.at, &mut machine.runtime.world);
    let (end, responses) =
        (world.seconds + f64::from(seconds.max(0.0)), take(&mut world.responses));
    let mut expire_all = || {
        while let Some(pending) = take_next(machine, end * ROUNDING)? {
            machine.step()?;
            expire(machine, pending)?;
        }
        Ok(())
    };
    let result = expire_all();
    let world = &mut machine.runtime.world;
    (world.seconds, world.responses, machine.at) = (world.seconds.max(end), responses, at);
    result
}

/// Moves the clock to the next timer, if that is due by `end`.
fn take_next(machine: &mut Machine, end: f64) -> Result<Option<PendingTimer>> {
    charge_steps(machine, machine.runtime.world.pending_timers.len())?;
    let world = &mut machine.runtime.world;
    let timers = &mut world.pending_timers;
    let next = (0..timers.len()).min_by(|a, b| timers[*a].due.total_cmp(&timers[*b].due));
    let pending = next.filter(|it| timers[*it].due <= end).map(|it| timers.remove(it));
    pending.iter().for_each(|it| (world.seconds, machine.at) = (it.due, it.started_at));
    Ok(pending)
}

fn expire(machine: &mut Machine, pending: PendingTimer) -> Result<()> {
    let world = &mut machine.runtime.world;
    let is_destroyed = matches!(world.object(&pending.source), Some(Object::Destroyed));
    if let Some(period) = pending.period.filter(|_| !is_destroyed) {
        let due = pending.due + period.max(MIN_PERIOD);
        world.pending_timers.push(PendingTimer { due, ..pending.clone() });
    }
    triggers::fire(machine, &pending.source)?;
    threads::with_responses(machine, &[("GetExpiredTimer", pending.source)], |it| {
        threads::start(it, &pending.callback).map(drop)
    })
}

/// The native's arguments are the timer or trigger, the timeout, and whether it repeats.
fn schedule(call: &mut Call, callback: Value) -> Result<()> {
    let (source, timeout, started_at) =
        (call.value(0)?, f64::from(call.real(1)?.max(0.0)), threads::written_place(call.machine));
    let (due, period) = (call.world().seconds + timeout, call.boolean(2)?.then_some(timeout));
    call.world().pending_timers.push(PendingTimer { source, callback, due, period, started_at });
    Ok(())
}

/// Returns the timer's timeout and its remaining time.
fn times(call: &mut Call) -> Result<(f32, f32)> {
    let (timer, running) = (call.value(0)?, call.world().pending_timers.len());
    call.charge_steps(running)?;
    let Some(&mut Object::Timer(timeout, remaining)) = call.object(0)? else {
        return Ok((0.0, 0.0));
    };
    let world = call.world();
    let pending = world.pending_timers.iter().find(|it| it.source == timer);
    Ok((timeout, pending.map_or(remaining, |it| (it.due - world.seconds) as f32)))
}

fn stop(call: &mut Call) -> Result {
    let (timer, (timeout, remaining)) = (call.value(0)?, times(call)?);
    if let Some(timer @ Object::Timer(..)) = call.object(0)? {
        *timer = Object::Timer(timeout, remaining);
    }
    call.world().pending_timers.retain(|it| it.source != timer);
    Ok(Value::Nothing)
}
