//! Triggers, their conditions and events, and `ExecuteFunc`.

use purview_core::evaluate::RuntimeErrorKind;
use purview_core::source::text::decode;

use super::{Call, Native};
use crate::interpret::runtime::value::{Value, ValueType};
use crate::interpret::runtime::world::{BoolExpr, Object, Subscription, Trigger};
use crate::interpret::runtime::{Machine, Result, threads};

pub(super) fn find(name: &str) -> Option<Native> {
    Some(match name {
        "ExecuteFunc" => |call| {
            let name = decode(call.text(0)?.to_vec());
            let function = threads::entry_point(call.machine, &name)?;
            threads::start(call.machine, &function).map(|_| Value::Nothing)
        },
        "Condition" | "Filter" => condition,
        "And" => {
            |call| call.create(Object::BoolExpr(BoolExpr::And(call.value(0)?, call.value(1)?)))
        }
        "Or" => |call| call.create(Object::BoolExpr(BoolExpr::Or(call.value(0)?, call.value(1)?))),
        "Not" => |call| call.create(Object::BoolExpr(BoolExpr::Not(call.value(0)?))),
        "DestroyBoolExpr" | "DestroyCondition" | "DestroyFilter" | "DestroyTrigger" => {
            |call| call.destroy()
        }
        "CreateTrigger" => |call| call.create(Object::Trigger(Trigger::default())),
        "TriggerAddCondition" | "TriggerAddAction" => |call| {
            let entry = (call.create(Object::Handle)?, call.value(1)?);
            entries(call)?.into_iter().for_each(|it| it.push(entry.clone()));
            Ok(entry.0)
        },
        "TriggerRemoveCondition" | "TriggerRemoveAction" => |call| {
            let (removed, Some(entries)) = (call.value(1)?, entries(call)?) else {
                return Ok(Value::Nothing);
            };
            entries.retain(|(handle, _)| *handle != removed);
            let size = entries.len();
            call.charge_steps(size).map(|()| Value::Nothing)
        },
        "TriggerClearConditions" | "TriggerClearActions" => |call| {
            entries(call)?.into_iter().for_each(Vec::clear);
            Ok(Value::Nothing)
        },
        "EnableTrigger" | "DisableTrigger" => |call| {
            let is_disabled = call.name == "DisableTrigger";
            if let Some(Object::Trigger(trigger)) = call.object(0)? {
                trigger.is_disabled = is_disabled;
            }
            Ok(Value::Nothing)
        },
        "IsTriggerEnabled" => |call| Ok(Value::Boolean(is_enabled(call.object(0)?))),
        "TriggerEvaluate" => |call| evaluate(call.machine, &call.value(0)?).map(Value::Boolean),
        "TriggerExecute" => |call| execute(call.machine, &call.value(0)?).map(|()| Value::Nothing),
        "GetTriggeringTrigger" | "GetTriggerEventId" => |call| call.response(ValueType::Reference),
        "TriggerRegisterAnyUnitEventBJ" => |call| subscribe(call, 1, None, Value::Null),
        "TriggerRegisterPlayerUnitEvent" => {
            |call| subscribe(call, 2, Some(call.value(1)?), call.value(3)?)
        }
        "TriggerRegisterUnitEvent" => |call| subscribe(call, 2, Some(call.value(1)?), Value::Null),
        // There is no player input, so these events never occur.
        "TriggerRegisterGameEvent"
        | "TriggerRegisterPlayerEvent"
        | "TriggerRegisterPlayerChatEvent" => |call| call.create(Object::Handle),
        _ => return None,
    })
}

/// Whether `filter` accepts `unit`.
pub(super) fn accepts(machine: &mut Machine, filter: &Value, unit: &Value) -> Result<bool> {
    threads::with_responses(machine, &[("GetFilterUnit", unit.clone())], |it| {
        test_condition(it, filter, 0)
    })
}

/// Fires a trigger as an event does: if it is enabled and its conditions hold, its actions run.
pub(super) fn fire(machine: &mut Machine, trigger: &Value) -> Result<()> {
    if is_enabled(machine.runtime.world.object(trigger)) && evaluate(machine, trigger)? {
        execute(machine, trigger)?;
    }
    Ok(())
}

fn is_enabled(trigger: Option<&mut Object>) -> bool {
    matches!(trigger, Some(Object::Trigger(Trigger { is_disabled: false, .. })))
}

fn condition(call: &mut Call) -> Result {
    let (code, known) = (call.value(0)?, call.world().conditions.len());
    call.charge_steps(known)?;
    let world = call.world();
    let same =
        world.conditions.iter().rfind(|(it, _)| *it == code).map(|(_, it)| Value::Handle(*it));
    if let Some(same) = same.filter(|it| matches!(world.object(it), Some(Object::BoolExpr(_)))) {
        return Ok(same);
    }
    let handle = world.objects.next_id();
    world.conditions.push((code.clone(), handle));
    call.create(Object::BoolExpr(BoolExpr::Code(code)))
}

/// Returns the trigger's conditions or its actions, depending on the native's name.
fn entries<'c>(call: &'c mut Call) -> Result<Option<&'c mut Vec<(Value, Value)>>> {
    let is_condition = call.name.contains("Condition");
    Ok(match call.object(0)? {
        Some(Object::Trigger(it)) => {
            Some(if is_condition { &mut it.conditions } else { &mut it.actions })
        }
        _ => None,
    })
}

/// A null condition is true, and one whose thread fails is false.
fn test_condition(machine: &mut Machine, condition: &Value, depth: usize) -> Result<bool> {
    const MAX_DEPTH: usize = 64;
    machine.step()?;
    if depth > MAX_DEPTH {
        return machine
            .fail(RuntimeErrorKind::Limit, format!("conditions nest more than {MAX_DEPTH} deep"));
    }
    let test = match (condition, machine.runtime.world.object(condition)) {
        (_, Some(Object::BoolExpr(test))) => test.clone(),
        (Value::Code(_), _) => BoolExpr::Code(condition.clone()),
        _ => return Ok(true),
    };
    Ok(match test {
        BoolExpr::Code(code) => threads::start(machine, &code)? == Value::Boolean(true),
        BoolExpr::And(left, right) => {
            test_condition(machine, &left, depth + 1)?
                && test_condition(machine, &right, depth + 1)?
        }
        BoolExpr::Or(left, right) => {
            test_condition(machine, &left, depth + 1)?
                || test_condition(machine, &right, depth + 1)?
        }
        BoolExpr::Not(inner) => !test_condition(machine, &inner, depth + 1)?,
    })
}

/// Every condition runs, even after one has failed.
fn evaluate(machine: &mut Machine, trigger: &Value) -> Result<bool> {
    let Some(Object::Trigger(found)) = machine.runtime.world.object(trigger) else {
        return Ok(false);
    };
    let conditions = found.conditions.clone();
    threads::with_responses(machine, &[("GetTriggeringTrigger", trigger.clone())], |machine| {
        conditions
            .iter()
            .try_fold(true, |all, (_, condition)| Ok(test_condition(machine, condition, 0)? && all))
    })
}

fn execute(machine: &mut Machine, trigger: &Value) -> Result<()> {
    let Some(Object::Trigger(found)) = machine.runtime.world.object(trigger) else { return Ok(()) };
    let actions = found.actions.clone();
    threads::with_responses(machine, &[("GetTriggeringTrigger", trigger.clone())], |machine| {
        actions.iter().try_for_each(|(_, action)| threads::start(machine, action).map(drop))
    })
}

fn subscribe(call: &mut Call, event: usize, subject: Option<Value>, filter: Value) -> Result {
    let (trigger, Value::Event(event)) = (call.value(0)?, call.value(event)?) else {
        return call.machine.unsupported("an event that is not given by its name");
    };
    call.world().subscriptions.push(Subscription { trigger, event, subject, filter });
    call.create(Object::Handle)
}
