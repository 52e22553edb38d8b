//! Triggers, conditions, `ExecuteFunc`, and the few natives that raise an event.

use super::{NativeResult, event_response, start, with_event_response};
use crate::jass::machine::Machine;
use crate::jass::value::{Stop, Value};
use crate::jass::world::{Object, Subscription};

pub fn call(machine: &mut Machine, name: &str, arguments: &[Value]) -> NativeResult {
    let world = &mut machine.world;
    Ok(Some(match (name, arguments) {
        ("ExecuteFunc", [name]) => machine.start_thread(&String::from_utf8_lossy(name.bytes()))?,
        ("Condition" | "Filter", [code]) => world.create(Object::Condition(code.clone())),
        ("CreateTrigger", []) => {
            world.create(Object::Trigger { conditions: Vec::new(), actions: Vec::new() })
        }
        ("TriggerAddCondition" | "TriggerAddAction", [trigger, added]) => {
            if let Some(Object::Trigger { conditions, actions }) = world.object(trigger) {
                let list = if name == "TriggerAddCondition" { conditions } else { actions };
                list.push(added.clone());
            }
            world.create(Object::Plain)
        }
        ("TriggerEvaluate", [trigger]) => Value::Boolean(evaluate(machine, trigger)?),
        ("TriggerExecute", [trigger]) => execute(machine, trigger)?,
        ("TriggerRegisterGameEvent" | "TriggerRegisterAnyUnitEventBJ", [trigger, event]) => {
            subscribe(machine, trigger, event, None)
        }
        ("TriggerRegisterPlayerUnitEvent", [trigger, owner, event, _]) => {
            subscribe(machine, trigger, event, Some(owner.clone()))
        }
        ("GetTriggerUnit" | "GetIssuedOrderId" | "GetLearnedSkill" | "GetManipulatedItem", []) => {
            event_response(machine, name)
        }
        ("KillUnit", [unit]) => raise(machine, "EVENT_PLAYER_UNIT_DEATH", unit)?,
        ("IssueImmediateOrderById", [unit, order]) => {
            let raise =
                |machine: &mut Machine| raise(machine, "EVENT_PLAYER_UNIT_ISSUED_ORDER", unit);
            with_event_response(machine, "GetIssuedOrderId", order, raise)?;
            Value::Boolean(true)
        }
        ("SelectHeroSkill", [unit, skill]) => {
            let raise = |machine: &mut Machine| raise(machine, "EVENT_PLAYER_HERO_SKILL", unit);
            with_event_response(machine, "GetLearnedSkill", skill, raise)?
        }
        ("UnitAddItemById", [unit, type_id]) => {
            let item = world.create(Object::Item { type_id: type_id.integer() });
            let raise =
                |machine: &mut Machine| raise(machine, "EVENT_PLAYER_UNIT_PICKUP_ITEM", unit);
            with_event_response(machine, "GetManipulatedItem", &item, raise)?;
            item
        }
        _ => return Ok(None),
    }))
}

/// A null condition is true. A condition whose thread dies, or that returns nothing, is false.
pub fn condition_holds(machine: &mut Machine, condition: &Value) -> Result<bool, Stop> {
    let Some(Object::Condition(code)) = machine.world.object(condition) else { return Ok(true) };
    let code = code.clone();
    Ok(start(machine, &code)?.is_true())
}

/// Runs every condition, even after one has failed.
fn evaluate(machine: &mut Machine, trigger: &Value) -> Result<bool, Stop> {
    let Some(Object::Trigger { conditions, .. }) = machine.world.object(trigger) else {
        return Ok(false);
    };
    let mut all_hold = true;
    for condition in conditions.clone() {
        all_hold &= condition_holds(machine, &condition)?;
    }
    Ok(all_hold)
}

fn execute(machine: &mut Machine, trigger: &Value) -> Result<Value, Stop> {
    if let Some(Object::Trigger { actions, .. }) = machine.world.object(trigger) {
        for action in actions.clone() {
            start(machine, &action)?;
        }
    }
    Ok(Value::Null)
}

fn subscribe(machine: &mut Machine, trigger: &Value, event: &Value, owner: Option<Value>) -> Value {
    let subscription = Subscription { trigger: trigger.clone(), event: event.clone(), owner };
    machine.world.subscriptions.push(subscription);
    machine.world.create(Object::Plain)
}

fn raise(machine: &mut Machine, event: &str, unit: &Value) -> Result<Value, Stop> {
    let Some(Object::Unit(actor)) = machine.world.object(unit) else { return Ok(Value::Null) };
    let (event, owner) = (Value::Event(event.into()), actor.owner.clone());
    let listeners = machine.world.subscriptions.iter().filter(|subscription| {
        subscription.event == event && subscription.owner.as_ref().is_none_or(|only| *only == owner)
    });
    let triggers: Vec<_> = listeners.map(|subscription| subscription.trigger.clone()).collect();
    with_event_response(machine, "GetTriggerUnit", unit, |machine| {
        for trigger in &triggers {
            if evaluate(machine, trigger)? {
                execute(machine, trigger)?;
            }
        }
        Ok(Value::Null)
    })
}
