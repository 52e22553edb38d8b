//! Hashtables. Under each pair of keys there is a cell for each type; all handles share one.

use super::{Call, Native};
use crate::interpret::runtime::Result;
use crate::interpret::runtime::value::{Kind, Value};
use crate::interpret::runtime::world::Object;

const VERBS: [(&str, Native); 4] =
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

fn parse(name: &str) -> Option<(Native, Kind)> {
    let (native, noun) =
        VERBS.iter().find_map(|(verb, native)| Some((*native, name.strip_prefix(verb)?)))?;
    let kind = match noun {
        "Integer" => Kind::Integer,
        "Real" => Kind::Real,
        "Boolean" => Kind::Boolean,
        "Str" | "String" => Kind::Text,
        _ if noun.ends_with("Handle") => Kind::Reference,
        _ => return None,
    };
    Some((native, kind))
}

fn keys(call: &Call) -> Result<(i32, (i32, Kind))> {
    let kind = parse(call.name).map(|(_, kind)| kind).unwrap_or_default();
    Ok((call.integer(1)?, (call.integer(2)?, kind)))
}

fn save(call: &mut Call) -> Result {
    const CELL_BYTES: usize = 96;
    let ((parent, child), value) = (keys(call)?, call.value(3)?);
    let is_null_handle = child.1 == Kind::Reference && value == Value::Null;
    let (false, Some(Object::Hashtable(table))) = (is_null_handle, call.object(0)?) else {
        return Ok(Value::Boolean(false));
    };
    let is_new = table.entry(parent).or_default().insert(child, child.1.convert(value)).is_none();
    call.machine.allocate(usize::from(is_new) * CELL_BYTES).map(|()| Value::Boolean(true))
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
