//! Players, locations, units and items.

use super::NativeResult;
use crate::jass::machine::Machine;
use crate::jass::value::Value;
use crate::jass::world::{Object, Point, Unit};

/// The id that the game gives to its first handle.
const FIRST_HANDLE_ID: i32 = 0x10_0000;

pub fn call(machine: &mut Machine, name: &str, arguments: &[Value]) -> NativeResult {
    let world = &mut machine.world;
    Ok(Some(match (name, arguments) {
        ("GetHandleId", [Value::Handle(index)]) => Value::Integer(FIRST_HANDLE_ID + *index as i32),
        ("GetHandleId", [Value::Null]) => Value::Integer(0),
        ("Player", [id]) => Value::Player(id.integer()),
        ("GetLocalPlayer", []) => Value::Player(0),
        ("GetPlayerId", [Value::Player(id)]) => Value::Integer(*id),
        ("GetPlayerName", [Value::Player(id)]) => Value::Text(format!("Player {}", id + 1).into()),
        ("Location", [x, y]) => world.create(Object::Location(Point::new(x, y))),
        ("Rect", [left, bottom, right, top]) => {
            world.create(Object::Rect(Point::new(left, bottom), Point::new(right, top)))
        }
        ("CreateUnit", [owner, type_id, x, y, _]) => {
            let (type_id, position) = (type_id.integer(), Point::new(x, y));
            world.create(Object::Unit(Unit { owner: owner.clone(), type_id, position }))
        }
        ("GetUnitX" | "GetUnitY" | "GetLocationX" | "GetLocationY", [handle]) => {
            let point = match world.object(handle) {
                Some(Object::Unit(Unit { position, .. }) | Object::Location(position)) => *position,
                _ => Point::default(),
            };
            Value::Real(if name.ends_with('X') { point.x } else { point.y })
        }
        ("GetUnitTypeId" | "GetItemTypeId", [handle]) => match world.object(handle) {
            Some(Object::Unit(Unit { type_id, .. }) | Object::Item { type_id }) => {
                Value::Integer(*type_id)
            }
            _ => Value::Integer(0),
        },
        ("GetOwningPlayer", [unit]) => match world.object(unit) {
            Some(Object::Unit(unit)) => unit.owner.clone(),
            _ => Value::Null,
        },
        ("DestroyGroup", [handle]) => {
            world.destroy(handle);
            Value::Null
        }
        _ => return Ok(None),
    }))
}
