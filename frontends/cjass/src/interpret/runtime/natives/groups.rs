//! Groups of units and forces of players. Both keep their members in the order added.

use indexmap::IndexSet;

use super::objects::{corners, position};
use super::{Call, Native, triggers};
use crate::interpret::runtime::value::{Value, ValueType};
use crate::interpret::runtime::world::{Handle, Object, Point, Unit};
use crate::interpret::runtime::{Result, threads};

const MEMBER_BYTES: usize = 24;

pub(super) fn find(name: &str) -> Option<Native> {
    Some(match name {
        "CreateGroup" => |call| call.create(Object::Group(IndexSet::new())),
        "CreateForce" => |call| call.create(Object::Force(IndexSet::new())),
        "GetPlayersAll" => |call| {
            let players = (0..call.patch().players()).map(|it| call.world().player(it)).collect();
            call.machine.allocate(call.patch().players() as usize * MEMBER_BYTES)?;
            call.create(Object::Force(players))
        },
        "DestroyGroup" | "DestroyForce" => |call| call.destroy(),
        "GroupClear" | "ForceClear" => |call| clear(call).map(|()| Value::Nothing),
        "GroupAddUnit" | "ForceAddPlayer" => {
            |call| add(call, 0, &call.value(1)?).map(Value::Boolean)
        }
        "GroupRemoveUnit" | "ForceRemovePlayer" => remove,
        "GroupAddGroup" => |call| {
            member_list(call)?.iter().try_for_each(|unit| add(call, 1, unit).map(drop))?;
            Ok(Value::Nothing)
        },
        "IsUnitInGroup" | "IsPlayerInForce" => |call| {
            let Value::Handle(member) = call.value(0)? else { return Ok(Value::Boolean(false)) };
            Ok(Value::Boolean(members(call, 1)?.is_some_and(|it| it.contains(&member))))
        },
        "FirstOfGroup" => |call| {
            Ok(members(call, 0)?
                .and_then(|it| it.first().copied())
                .map_or(Value::Null, Value::Handle))
        },
        "CountUnitsInGroup" | "BlzGroupGetSize" | "CountPlayersInForceBJ" => {
            |call| Ok(Value::Integer(members(call, 0)?.map_or(0, |it| it.len() as i32)))
        }
        "ForGroup" => |call| for_each(call, "GetEnumUnit"),
        "ForForce" => |call| for_each(call, "GetEnumPlayer"),
        "GetEnumUnit" | "GetEnumPlayer" | "GetFilterUnit" => {
            |call| call.response(ValueType::Reference)
        }
        "GroupEnumUnitsOfPlayer" => |call| {
            let owner = call.value(1)?;
            fill(call, 2, |unit| unit.owner == owner)
        },
        "GroupEnumUnitsInRect" | "GroupEnumUnitsInRectCounted" => |call| {
            let rect = corners(call, 1)?;
            let holds = |[low, high]: [Point; 2], at: Point| {
                (0..2).all(|it| (low[it]..=high[it]).contains(&at[it]))
            };
            fill(call, 2, |unit| rect.is_some_and(|it| holds(it, unit.position)))
        },
        "GroupEnumUnitsInRange" | "GroupEnumUnitsInRangeCounted" => {
            |call| fill_around(call, call.point(1)?, 3)
        }
        "GroupEnumUnitsInRangeOfLoc" | "GroupEnumUnitsInRangeOfLocCounted" => |call| {
            let center = position(call, 1)?;
            fill_around(call, center, 2)
        },
        _ => return None,
    })
}

fn members<'c>(call: &'c mut Call, index: usize) -> Result<Option<&'c mut IndexSet<Handle>>> {
    Ok(match call.object(index)? {
        Some(Object::Group(members) | Object::Force(members)) => Some(members),
        _ => None,
    })
}

fn member_list(call: &mut Call) -> Result<Vec<Value>> {
    let member_list: Vec<_> = members(call, 0)?
        .into_iter()
        .flat_map(|it| it.iter().copied().map(Value::Handle))
        .collect();
    call.charge_steps(member_list.len()).map(|()| member_list)
}

fn clear(call: &mut Call) -> Result<()> {
    members(call, 0).map(|it| it.into_iter().for_each(|members| *members = IndexSet::new()))
}

fn add(call: &mut Call, index: usize, member: &Value) -> Result<bool> {
    let Value::Handle(member) = member else { return Ok(false) };
    let is_new = members(call, index)?.is_some_and(|it| it.insert(*member));
    call.machine.allocate(usize::from(is_new) * MEMBER_BYTES).map(|()| is_new)
}

fn remove(call: &mut Call) -> Result {
    let (Value::Handle(member), Some(members)) = (call.value(1)?, members(call, 0)?) else {
        return Ok(Value::Boolean(false));
    };
    let (size, was_member) = (members.len(), members.shift_remove(&member));
    call.charge_steps(size).map(|()| Value::Boolean(was_member))
}

fn for_each(call: &mut Call, getter: &'static str) -> Result {
    let callback = call.value(1)?;
    for member in member_list(call)? {
        threads::with_responses(call.machine, &[(getter, member)], |it| {
            threads::start(it, &callback)
        })?;
    }
    Ok(Value::Nothing)
}

/// The argument at `radius` is followed by the filter.
fn fill_around(call: &mut Call, [x, y]: Point, radius: usize) -> Result {
    let distance = call.real(radius)?;
    fill(call, radius + 1, |unit| (unit.position[0] - x).hypot(unit.position[1] - y) <= distance)
}

/// The argument at `filter` may be followed by the maximum number of units.
fn fill(call: &mut Call, filter: usize, is_wanted: impl Fn(&Unit) -> bool) -> Result {
    let mut remaining =
        if call.name.ends_with("Counted") { call.integer(filter + 1)? } else { i32::MAX };
    let filter = call.value(filter)?;
    clear(call)?;
    for unit in call.world().units.clone().into_iter().map(Value::Handle) {
        call.machine.step()?;
        if remaining > 0
            && matches!(call.world().object(&unit), Some(Object::Unit(it)) if is_wanted(it))
            && triggers::accepts(call.machine, &filter, &unit)?
        {
            remaining -= i32::from(add(call, 0, &unit)?);
        }
    }
    Ok(Value::Nothing)
}
