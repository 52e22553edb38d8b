//! Strings, and the conversion of values to them.

use std::rc::Rc;

use purview_core::evaluate::RuntimeErrorKind;
use purview_frontend::steps::charge_steps;

use super::notation::Notation;
use super::value::Value;
use super::{Machine, Result};

/// What a string takes besides its characters.
const STRING_BYTES: usize = 32;
/// The text of one collection. Shared parts can make it far larger than the collection itself.
const MAX_WRITTEN: usize = 16 << 20;

pub(super) fn join(machine: &mut Machine, values: &[Value]) -> Result<String> {
    let mut joined = String::new();
    for value in values {
        let part = text_of(machine, value)?;
        machine.allocate(part.len())?;
        joined.push_str(&part);
    }
    Ok(joined)
}

pub(super) fn letter(machine: &mut Machine, letter: char) -> Result {
    machine.allocate(STRING_BYTES)?;
    Ok(Value::Text(letter.to_string().into()))
}

fn text_of(machine: &mut Machine, value: &Value) -> Result<Rc<str>> {
    match value {
        Value::Text(text) => return Ok(text.clone()),
        Value::Function(_) | Value::Object(_) | Value::Class(_) => {
            return machine.unsupported(format_args!("the conversion of {} to text", value.noun()));
        }
        _ => {}
    }
    let notation = Notation::of(value, MAX_WRITTEN);
    if notation.is_cut() {
        let message = format!("the text of {} passes {} MiB", value.noun(), MAX_WRITTEN >> 20);
        return machine.fail(RuntimeErrorKind::Limit, message);
    }
    charge_steps(machine, notation.text.len())?;
    Ok(notation.text.into())
}
