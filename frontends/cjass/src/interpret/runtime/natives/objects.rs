//! Handle ids, players, locations and rects.

use purview_core::evaluate::Runtime;
use purview_core::support::ids::Id;

use super::{Call, Native};
use crate::interpret::runtime::value::Value;
use crate::interpret::runtime::world::{Object, Point, Unit};
use crate::interpret::runtime::{Result, threads};

const FIRST_HANDLE_ID: i32 = 0x10_0000;

pub(super) fn find(name: &str) -> Option<Native> {
    Some(match name {
        "DoNothing" | "InitBlizzard" => |_| Ok(Value::Nothing),
        "GetHandleId" => |call| match call.value(0)? {
            Value::Null => Ok(Value::Integer(0)),
            Value::Handle(handle) => Ok(Value::Integer(FIRST_HANDLE_ID + handle.index() as i32)),
            Value::Converted(_, number) => Ok(Value::Integer(number)),
            other => call.machine.unsupported(format_args!(
                "`GetHandleId` of {}",
                call.machine.runtime.describe(&other)
            )),
        },
        "Player" => |call| match call.integer(0)? {
            number if (0..call.patch().player_slots()).contains(&number) => {
                Ok(Value::Handle(call.world().player(number)))
            }
            number if call.patch().is_old => threads::crash(
                call.machine,
                format!("there is no player {number}, which crashes the game in the API's patch"),
            ),
            _ => Ok(Value::Null),
        },
        "GetLocalPlayer" => |call| Ok(Value::Handle(call.world().player(0))),
        "GetPlayerId" => |call| Ok(Value::Integer(player_number(call)?.unwrap_or(0))),
        "GetPlayerName" => |call| {
            player_number(call)?
                .map_or(Ok(Value::Null), |it| call.new_string(format!("Player {}", it + 1)))
        },
        "GetBJMaxPlayers" => |call| Ok(Value::Integer(call.patch().players())),
        "GetBJPlayerNeutralVictim" => |call| Ok(Value::Integer(call.patch().players() + 1)),
        "GetBJPlayerNeutralExtra" => |call| Ok(Value::Integer(call.patch().players() + 2)),
        "GetBJMaxPlayerSlots" => |call| Ok(Value::Integer(call.patch().player_slots())),
        "Location" => |call| call.create(Object::Location(call.point(0)?)),
        "MoveLocation" => |call| move_to(call, call.point(1)?),
        "GetLocationX" => |call| Ok(Value::Real(position(call, 0)?[0])),
        "GetLocationY" => |call| Ok(Value::Real(position(call, 0)?[1])),
        "Rect" => |call| call.create(Object::Rect([call.point(0)?, call.point(2)?])),
        "GetRectMinX" => |call| of_rect(call, |[low, _]| low[0]),
        "GetRectMinY" => |call| of_rect(call, |[low, _]| low[1]),
        "GetRectMaxX" => |call| of_rect(call, |[_, high]| high[0]),
        "GetRectMaxY" => |call| of_rect(call, |[_, high]| high[1]),
        "GetRectCenterX" => |call| of_rect(call, |[low, high]| low[0].midpoint(high[0])),
        "GetRectCenterY" => |call| of_rect(call, |[low, high]| low[1].midpoint(high[1])),
        "RemoveLocation" | "RemoveRect" => |call| call.destroy(),
        _ if is_enumeration(name) => {
            |call| Ok(Value::Converted(call.name.into(), call.integer(0)?))
        }
        _ => return None,
    })
}

/// The position of the location or unit that is the argument at `index`.
pub(super) fn position(call: &mut Call, index: usize) -> Result<Point> {
    Ok(match call.object(index)? {
        Some(Object::Location(position) | Object::Unit(Unit { position, .. })) => *position,
        _ => Point::default(),
    })
}

pub(super) fn move_to(call: &mut Call, target: Point) -> Result {
    if let Some(Object::Location(position) | Object::Unit(Unit { position, .. })) =
        call.object(0)?
    {
        *position = target;
    }
    Ok(Value::Nothing)
}

pub(super) fn corners(call: &mut Call, index: usize) -> Result<Option<[Point; 2]>> {
    Ok(if let Some(Object::Rect(corners)) = call.object(index)? { Some(*corners) } else { None })
}

fn of_rect(call: &mut Call, measure: fn([Point; 2]) -> f32) -> Result {
    Ok(Value::Real(corners(call, 0)?.map_or(0.0, measure)))
}

fn player_number(call: &mut Call) -> Result<Option<i32>> {
    Ok(if let Some(Object::Player(number)) = call.object(0)? { Some(*number) } else { None })
}

/// Events are excluded, since the runtime identifies them by name and not by number.
fn is_enumeration(name: &str) -> bool {
    let ty = name.strip_prefix("Convert").filter(|it| it.starts_with(char::is_uppercase));
    ty.is_some_and(|it| !it.ends_with("Event"))
}
