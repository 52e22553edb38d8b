//! Hashtables of integers.

use std::collections::HashMap;

use super::NativeResult;
use crate::jass::machine::Machine;
use crate::jass::value::{Stop, Value};
use crate::jass::world::Object;

pub fn call(machine: &mut Machine, name: &str, arguments: &[Value]) -> NativeResult {
    Ok(Some(match (name, arguments) {
        ("InitHashtable", []) => machine.world.create(Object::Hashtable(HashMap::new())),
        ("SaveInteger", [table, parent, child, value]) => {
            cells(machine, table)?.insert([parent, child].map(Value::integer), value.integer());
            Value::Null
        }
        ("LoadInteger", [table, parent, child]) => {
            let keys = [parent, child].map(Value::integer);
            Value::Integer(cells(machine, table)?.get(&keys).copied().unwrap_or(0))
        }
        _ => return Ok(None),
    }))
}

fn cells<'m>(
    machine: &'m mut Machine,
    table: &Value,
) -> Result<&'m mut HashMap<[i32; 2], i32>, Stop> {
    match machine.world.object(table) {
        Some(Object::Hashtable(cells)) => Ok(cells),
        _ => Err(Stop::Game("a native is given no hashtable".into())),
    }
}
