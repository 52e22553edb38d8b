//! The game's functions and constants. Each submodule looks up its own natives by name.

mod call;
mod groups;
mod hashtables;
mod numbers;
mod objects;
mod strings;
mod stubs;
mod testing;
mod timers;
mod triggers;
mod units;

use self::call::Call;
pub(super) use self::stubs::report_stubs;
pub(super) use self::timers::{advance, expire_timers};
use super::value::Value;
use super::{Machine, Patch, Result};
use crate::ir::intrinsics;

pub(crate) type Native = fn(&mut Call) -> Result;

pub(super) fn find(name: &str) -> Option<Native> {
    let families = [
        strings::find,
        numbers::find,
        hashtables::find,
        groups::find,
        triggers::find,
        timers::find,
        objects::find,
        units::find,
        testing::find,
    ];
    families.iter().find_map(|find| find(name))
}

pub(super) fn constant(name: &str, patch: Patch) -> Option<Value> {
    use std::f32::consts::{E, PI};
    Some(match name {
        "TRUE" | "FALSE" => Value::Boolean(name == "TRUE"),
        "JASS_MAX_ARRAY_SIZE" => Value::Integer(patch.limits.array_length),
        "bj_MAX_PLAYERS" | "PLAYER_NEUTRAL_AGGRESSIVE" => Value::Integer(patch.players()),
        "PLAYER_NEUTRAL_PASSIVE" => Value::Integer(patch.player_slots() - 1),
        "bj_MAX_PLAYER_SLOTS" => Value::Integer(patch.player_slots()),
        // The game defines these to five decimal places.
        "bj_PI" => Value::Real((PI * 1e5).round() / 1e5),
        "bj_E" => Value::Real((E * 1e5).round() / 1e5),
        _ if name.starts_with("EVENT_") => Value::Event(name.into()),
        _ => return None,
    })
}

/// Whether the runtime implements this function or variable of the game without `--api`.
pub(crate) fn provides(name: &str) -> bool {
    find(name).is_some() || constant(name, Patch::of(&Default::default())).is_some()
}

pub(super) fn call(
    machine: &mut Machine,
    name: &str,
    native: Option<Native>,
    arguments: Vec<Value>,
) -> Result {
    let tables = &machine.runtime.tables;
    let is_test = tables.plan.is_some() || !tables.stubs.is_empty();
    match native {
        Some(native) => native(&mut Call { machine, name, arguments }),
        None if is_test && name != intrinsics::UNCHECKED => {
            stubs::call(&mut Call { machine, name, arguments })
        }
        None => missing(machine, name),
    }
}

pub(super) fn missing<T>(machine: &Machine, name: &str) -> Result<T> {
    if name == intrinsics::UNCHECKED {
        return machine
            .unsupported("a function that is only valid because of its pjass annotation");
    }
    machine.unsupported(format_args!("`{name}`, which only the game provides"))
}

/// Charges steps for work that is proportional to the size of a collection or a string.
fn charge_steps(machine: &mut Machine, items: usize) -> Result<()> {
    const ITEMS_PER_STEP: usize = 16;
    (0..items / ITEMS_PER_STEP).try_for_each(|_| machine.step())
}
