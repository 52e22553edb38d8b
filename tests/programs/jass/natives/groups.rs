//! Unit groups, which keep their units in the order added.

use super::{NativeResult, event_response, start, triggers, with_event_response};
use crate::jass::machine::Machine;
use crate::jass::value::{Stop, Value};
use crate::jass::world::{Object, Point, Unit};

pub fn call(machine: &mut Machine, name: &str, arguments: &[Value]) -> NativeResult {
    match (name, arguments) {
        ("CreateGroup", []) => return Ok(Some(machine.world.create(Object::Group(Vec::new())))),
        ("GetEnumUnit" | "GetFilterUnit", []) => return Ok(Some(event_response(machine, name))),
        ("FirstOfGroup", [group]) => {
            return Ok(Some(members(machine, group).into_iter().next().unwrap_or(Value::Null)));
        }
        ("CountUnitsInGroup", [group]) => {
            return Ok(Some(Value::Integer(members(machine, group).len() as i32)));
        }
        ("GroupClear", [group]) => edit(machine, group, Vec::clear),
        ("GroupAddUnit", [group, unit]) => add(machine, group, unit),
        ("GroupRemoveUnit", [group, unit]) => {
            edit(machine, group, |units| units.retain(|member| member != unit));
        }
        ("ForGroup", [group, callback]) => {
            for unit in members(machine, group) {
                with_event_response(machine, "GetEnumUnit", &unit, |machine| {
                    start(machine, callback)
                })?;
            }
        }
        ("GroupEnumUnitsOfPlayer", [group, owner, filter]) => {
            fill(machine, group, filter, |unit| unit.owner == *owner)?;
        }
        ("GroupEnumUnitsInRect", [group, rect, filter]) => {
            let Some(&mut Object::Rect(low, high)) = machine.world.object(rect) else {
                return Ok(None);
            };
            fill(machine, group, filter, |&Unit { position: Point { x, y }, .. }| {
                (low.x..=high.x).contains(&x) && (low.y..=high.y).contains(&y)
            })?;
        }
        ("GroupEnumUnitsInRangeOfLoc", [group, location, radius, filter]) => {
            let Some(&mut Object::Location(center)) = machine.world.object(location) else {
                return Ok(None);
            };
            fill(machine, group, filter, |unit| unit.position.distance(center) <= radius.real())?;
        }
        (
            "GroupEnumUnitsInRange" | "GroupEnumUnitsInRangeCounted",
            [group, x, y, radius, filter, limit @ ..],
        ) => {
            let center = Point::new(x, y);
            fill(machine, group, filter, |unit| unit.position.distance(center) <= radius.real())?;
            if let [limit] = limit {
                edit(machine, group, |units| units.truncate(limit.integer().max(0) as usize));
            }
        }
        _ => return Ok(None),
    }
    Ok(Some(Value::Null))
}

fn members(machine: &mut Machine, group: &Value) -> Vec<Value> {
    match machine.world.object(group) {
        Some(Object::Group(units)) => units.clone(),
        _ => Vec::new(),
    }
}

fn edit(machine: &mut Machine, group: &Value, change: impl FnOnce(&mut Vec<Value>)) {
    if let Some(Object::Group(units)) = machine.world.object(group) {
        change(units);
    }
}

fn add(machine: &mut Machine, group: &Value, unit: &Value) {
    edit(machine, group, |units| {
        if *unit != Value::Null && !units.contains(unit) {
            units.push(unit.clone());
        }
    });
}

fn fill(
    machine: &mut Machine,
    group: &Value,
    filter: &Value,
    is_wanted: impl Fn(&Unit) -> bool,
) -> Result<(), Stop> {
    edit(machine, group, Vec::clear);
    let wanted = machine.world.units().filter(|(_, unit)| is_wanted(unit));
    for unit in wanted.map(|(handle, _)| handle).collect::<Vec<_>>() {
        if with_event_response(machine, "GetFilterUnit", &unit, |machine| {
            triggers::condition_holds(machine, filter)
        })? {
            add(machine, group, &unit);
        }
    }
    Ok(())
}
