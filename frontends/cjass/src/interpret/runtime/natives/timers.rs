//! Timers, on a clock that starts when `main` ends and jumps from one expiry to the next.

use purview_core::evaluate::{RuntimeError, RuntimeErrorKind};

use super::{Call, Native, scan, triggers};
use crate::interpret::runtime::value::{Kind, Value};
use crate::interpret::runtime::world::{Alarm, Object};
use crate::interpret::runtime::{Machine, Result, threads};

/// A map's periodic timers run for ever, which is no error.
const MAX_EXPIRIES: usize = 10_000;

pub(super) fn find(name: &str) -> Option<Native> {
    Some(match name {
        "CreateTimer" => |call| call.create(Object::Timer(0.0, 0.0)),
        "GetExpiredTimer" => |call| call.response(Kind::Reference),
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
        "TimerGetRemaining" => |call| times(call).map(|(_, left)| Value::Real(left)),
        "TimerGetElapsed" => |call| times(call).map(|(timeout, left)| Value::Real(timeout - left)),
        "TriggerRegisterTimerEvent" => {
            |call| schedule(call, Value::Null).and_then(|()| call.create(Object::Handle))
        }
        _ => return None,
    })
}

pub(crate) fn expire_timers(machine: &mut Machine) -> Result<()> {
    for expiries in 0.. {
        scan(machine, machine.runtime.world.alarms.len())?;
        let world = &mut machine.runtime.world;
        let next = (0..world.alarms.len())
            .min_by(|a, b| world.alarms[*a].due.total_cmp(&world.alarms[*b].due));
        let Some(alarm) = next.map(|it| world.alarms.remove(it)) else { break };
        (world.seconds, machine.at) = (alarm.due, alarm.started_at);
        if expiries == MAX_EXPIRIES {
            let message = format!(
                "timers have expired {MAX_EXPIRIES} times, so the run ends with this one still running"
            );
            machine.record_recovered(RuntimeError {
                kind: RuntimeErrorKind::Limit,
                span: machine.at,
                message,
            });
            break;
        }
        let is_gone = matches!(world.object(&alarm.source), Some(Object::Destroyed));
        if let Some(period) = alarm.period.filter(|_| !is_gone) {
            world.alarms.push(Alarm { due: alarm.due + period, ..alarm.clone() });
        }
        triggers::fire(machine, &alarm.source)?;
        threads::responding(machine, &[("GetExpiredTimer", alarm.source)], |it| {
            threads::start(it, &alarm.callback)
        })?;
    }
    Ok(())
}

/// The arguments are the source, the timeout, and whether it repeats.
fn schedule(call: &mut Call, callback: Value) -> Result<()> {
    let (source, timeout, started_at) =
        (call.value(0)?, f64::from(call.real(1)?.max(0.0)), call.machine.at);
    let (due, period) = (call.world().seconds + timeout, call.boolean(2)?.then_some(timeout));
    call.world().alarms.push(Alarm { source, callback, due, period, started_at });
    Ok(())
}

/// The timeout, and what is left of it.
fn times(call: &mut Call) -> Result<(f32, f32)> {
    let (timer, running) = (call.value(0)?, call.world().alarms.len());
    call.scan(running)?;
    let Some(&mut Object::Timer(timeout, left)) = call.object(0)? else { return Ok((0.0, 0.0)) };
    let world = call.world();
    let alarm = world.alarms.iter().find(|it| it.source == timer);
    Ok((timeout, alarm.map_or(left, |it| (it.due - world.seconds) as f32)))
}

fn stop(call: &mut Call) -> Result {
    let (timer, (timeout, left)) = (call.value(0)?, times(call)?);
    if let Some(timer @ Object::Timer(..)) = call.object(0)? {
        *timer = Object::Timer(timeout, left);
    }
    call.world().alarms.retain(|it| it.source != timer);
    Ok(Value::Nothing)
}
