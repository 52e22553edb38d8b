//! Hashtables. Each pair of keys has a separate entry for each type, and all handles count as one
//! type.

use super::{Call, Native};
use crate::interpret::runtime::Result;
use crate::interpret::runtime::value::{Value, ValueType};
use crate::interpret::runtime::world::Object;

const OPERATIONS: [(&str, Native); 4] =
    [("Save", save), ("Load", load), ("HaveSaved", has), ("RemoveSaved", remove)];

pub(super) fn find(name: &str) -> Option<Native> {
    Some(match name {
        "InitHashtable" => |call| call.create(Object::Hashtable(Default::default())),
        "FlushParentHashtable" => |call| call.destroy(),
        "FlushChildHashtable" => |call| {
            let parent = call.integer(1)?;
            if let Some(Object::Hashtable(table)) = call.object(0)? {
                table.remove(&parent);
            }
            Ok(Value::Nothing)
        },
        _ => parse(name)?.0,
    })
}

fn parse(name: &str) -> Option<(Native, ValueType)> {
    let (native, type_name) = OPERATIONS
        .iter()
        .find_map(|(prefix, native)| Some((*native, name.strip_prefix(prefix)?)))?;
    let kind = match type_name {
        "Integer" => ValueType::Integer,
        "Real" => ValueType::Real,
        "Boolean" => ValueType::Boolean,
        "Str" | "String" => ValueType::String,
        _ if type_name.ends_with("Handle") => ValueType::Reference,
        _ => return None,
    };
    Some((native, kind))
}

fn keys(call: &Call) -> Result<(i32, (i32, ValueType))> {
    let kind = parse(call.name).map(|(_, kind)| kind).unwrap_or_default();
    Ok((call.integer(1)?, (call.integer(2)?, kind)))
}

fn save(call: &mut Call) -> Result {
    const ENTRY_BYTES: usize = 96;
    let ((parent, child), value) = (keys(call)?, call.value(3)?);
    let is_null_handle = child.1 == ValueType::Reference && value == Value::Null;
    let (false, Some(Object::Hashtable(table))) = (is_null_handle, call.object(0)?) else {
        return Ok(Value::Boolean(false));
    };
    let is_new = table.entry(parent).or_default().insert(child, child.1.convert(value)).is_none();
    call.machine.allocate(usize::from(is_new) * ENTRY_BYTES).map(|()| Value::Boolean(true))
}

fn saved(call: &mut Call) -> Result<Option<Value>> {
    let (parent, child) = keys(call)?;
    let Some(Object::Hashtable(table)) = call.object(0)? else { return Ok(None) };
    Ok(table.get(&parent).and_then(|it| it.get(&child)).cloned())
}

fn load(call: &mut Call) -> Result {
    let (_, (_, kind)) = keys(call)?;
    let is_alive =
        |it: &Value, call: &mut Call| !matches!(call.world().object(it), Some(Object::Destroyed));
    Ok(saved(call)?.filter(|it| is_alive(it, call)).unwrap_or(kind.zero()))
}

fn has(call: &mut Call) -> Result {
    Ok(Value::Boolean(saved(call)?.is_some()))
}

fn remove(call: &mut Call) -> Result {
    let (parent, child) = keys(call)?;
    if let Some(Object::Hashtable(table)) = call.object(0)? {
        table.get_mut(&parent).and_then(|it| it.remove(&child));
    }
    Ok(Value::Nothing)
}
