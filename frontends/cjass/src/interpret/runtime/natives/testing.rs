//! The natives of `purview_test.j`, which only a run has.

use purview_core::evaluate::{Runtime, RuntimeErrorKind};

use super::{Call, Native, timers, units};
use crate::interpret::runtime::Result;
use crate::interpret::runtime::value::Value;

/// The game's own `==` is as tolerant.
const TOLERANCE: f32 = 0.001;
const SPELL_STAGES: [&str; 5] = ["CHANNEL", "CAST", "EFFECT", "FINISH", "ENDCAST"];

pub(super) fn find(name: &str) -> Option<Native> {
    Some(match name {
        "Assert" => |call| if call.boolean(0)? { Ok(Value::Nothing) } else { fail(call, 1, "") },
        "AssertInteger" => |call| compare(call, call.integer(0)? == call.integer(1)?),
        "AssertReal" => |call| compare(call, (call.real(0)? - call.real(1)?).abs() <= TOLERANCE),
        "AssertString" => |call| compare(call, call.text(0)? == call.text(1)?),
        "SimulateTime" => {
            |call| timers::advance(call.machine, call.real(0)?).map(|()| Value::Nothing)
        }
        "SimulateSpell" => cast,
        _ => return None,
    })
}

fn compare(call: &mut Call, are_equal: bool) -> Result {
    if are_equal {
        return Ok(Value::Nothing);
    }
    let [actual, expected] =
        [call.value(0)?, call.value(1)?].map(|it| call.machine.runtime.describe(&it));
    fail(call, 2, &format!(": expected {expected}, but got {actual}"))
}

/// The argument at `what` says what was asserted.
fn fail(call: &mut Call, what: usize, detail: &str) -> Result {
    let what = call.machine.runtime.describe(&call.value(what)?);
    let message = format!("the assertion {what} fails{detail}");
    let error = call.machine.new_error(RuntimeErrorKind::Assertion, message);
    call.machine.record_recovered(error);
    Ok(Value::Nothing)
}

fn cast(call: &mut Call) -> Result {
    let details = [
        ("GetSpellAbilityUnit", call.value(0)?),
        ("GetSpellAbilityId", Value::Integer(call.integer(1)?)),
        ("GetSpellTargetUnit", call.value(2)?),
        ("GetSpellTargetX", Value::Real(call.real(3)?)),
        ("GetSpellTargetY", Value::Real(call.real(4)?)),
    ];
    if !units::is_unit(call)? {
        return call.machine.error("`SimulateSpell` needs a unit as its caster");
    }
    for stage in SPELL_STAGES {
        units::raise(call, &format!("EVENT_PLAYER_UNIT_SPELL_{stage}"), &details)?;
    }
    Ok(Value::Nothing)
}
