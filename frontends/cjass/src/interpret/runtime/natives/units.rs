//! Units and items, as plain objects without any map data, and the events that they raise.

use super::objects::{move_to, position};
use super::{Call, Native, triggers};
use crate::interpret::runtime::value::{Value, ValueType};
use crate::interpret::runtime::world::{Object, Point, Unit};
use crate::interpret::runtime::{Result, threads};

pub(super) fn find(name: &str) -> Option<Native> {
    Some(match name {
        "CreateUnit" => |call| create(call, call.point(2)?),
        "CreateUnitAtLoc" => |call| position(call, 2).and_then(|at| create(call, at)),
        "RemoveUnit" => |call| call.destroy(),
        "GetUnitTypeId" => |call| Ok(Value::Integer(unit(call)?.map_or(0, |it| it.type_id))),
        "GetOwningPlayer" => |call| Ok(unit(call)?.map_or(Value::Null, |it| it.owner.clone())),
        "GetUnitX" => |call| Ok(Value::Real(position(call, 0)?[0])),
        "GetUnitY" => |call| Ok(Value::Real(position(call, 0)?[1])),
        "GetUnitLoc" => |call| position(call, 0).and_then(|at| call.create(Object::Location(at))),
        "SetUnitX" => |call| position(call, 0).and_then(|[_, y]| move_to(call, [call.real(1)?, y])),
        "SetUnitY" => |call| position(call, 0).and_then(|[x, _]| move_to(call, [x, call.real(1)?])),
        "SetUnitPosition" => |call| move_to(call, call.point(1)?),
        "GetUnitUserData" => |call| Ok(Value::Integer(unit(call)?.map_or(0, |it| it.user_data))),
        "SetUnitUserData" => |call| {
            let data = call.integer(1)?;
            unit(call)?.into_iter().for_each(|it| it.user_data = data);
            Ok(Value::Nothing)
        },
        "UnitAlive" => |call| Ok(Value::Boolean(unit(call)?.is_some_and(|it| !it.is_dead))),
        "KillUnit" => |call| {
            if unit(call)?.is_some_and(|it| !std::mem::replace(&mut it.is_dead, true)) {
                raise(call, "EVENT_PLAYER_UNIT_DEATH", &[("GetDyingUnit", call.value(0)?)])?;
            }
            Ok(Value::Nothing)
        },
        "IssueImmediateOrderById" => |call| {
            raise(call, "EVENT_PLAYER_UNIT_ISSUED_ORDER", &[("GetIssuedOrderId", call.value(1)?)])
                .map(Value::Boolean)
        },
        "SelectHeroSkill" => |call| {
            raise(call, "EVENT_PLAYER_HERO_SKILL", &[("GetLearnedSkill", call.value(1)?)])
                .map(|_| Value::Nothing)
        },
        "UnitAddItemById" => |call| {
            let item = call.create(Object::Item(call.integer(1)?))?;
            raise(call, "EVENT_PLAYER_UNIT_PICKUP_ITEM", &[("GetManipulatedItem", item.clone())])
                .map(|_| item)
        },
        "GetItemTypeId" => |call| {
            Ok(Value::Integer(if let Some(Object::Item(id)) = call.object(0)? { *id } else { 0 }))
        },
        "GetTriggerUnit"
        | "GetTriggerPlayer"
        | "GetDyingUnit"
        | "GetManipulatedItem"
        | "GetSpellAbilityUnit"
        | "GetSpellTargetUnit" => |call| call.response(ValueType::Reference),
        "GetIssuedOrderId" | "GetLearnedSkill" | "GetSpellAbilityId" => {
            |call| call.response(ValueType::Integer)
        }
        "GetSpellTargetX" | "GetSpellTargetY" => |call| call.response(ValueType::Real),
        "GetSpellTargetLoc" => |call| {
            let responses = &call.world().responses;
            let along = |axis| responses.iter().rfind(|it| it.0 == axis)?.1.as_real();
            match along("GetSpellTargetX").zip(along("GetSpellTargetY")) {
                Some(point) => call.create(Object::Location(point.into())),
                None => Ok(Value::Null),
            }
        },
        _ => return None,
    })
}

pub(super) fn is_unit(call: &mut Call) -> Result<bool> {
    Ok(unit(call)?.is_some())
}

fn unit<'c>(call: &'c mut Call) -> Result<Option<&'c mut Unit>> {
    Ok(if let Some(Object::Unit(unit)) = call.object(0)? { Some(unit) } else { None })
}

fn create(call: &mut Call, position: Point) -> Result {
    let unit = Unit {
        owner: call.value(0)?,
        type_id: call.integer(1)?,
        position,
        user_data: 0,
        is_dead: false,
    };
    let world = call.world();
    world.units.push(world.objects.next_id());
    call.create(Object::Unit(unit))
}

/// Fires the triggers registered for `event` on the first argument. Returns whether that is a unit.
pub(super) fn raise(
    call: &mut Call,
    event: &str,
    details: &[(&'static str, Value)],
) -> Result<bool> {
    let (actor, Some(owner)) = (call.value(0)?, unit(call)?.map(|it| it.owner.clone())) else {
        return Ok(false);
    };
    let stem = event.trim_start_matches("EVENT_PLAYER_").trim_start_matches("UNIT_");
    let of_one_unit = format!("EVENT_UNIT_{stem}");
    for it in call.world().subscriptions.clone() {
        call.machine.step()?;
        let is_wanted = (it.event == event || it.event == of_one_unit)
            && it.subject.is_none_or(|only| only == owner || only == actor);
        if !is_wanted {
            continue;
        }
        let common = [
            ("GetTriggerUnit", actor.clone()),
            ("GetTriggerPlayer", owner.clone()),
            ("GetTriggerEventId", Value::Event(it.event)),
        ];
        threads::with_responses(call.machine, &[details, &common].concat(), |machine| {
            match triggers::accepts(machine, &it.filter, &actor)? {
                true => triggers::fire(machine, &it.trigger),
                false => Ok(()),
            }
        })?;
    }
    Ok(true)
}
