//! Strings, and the conversion of values to them.

use std::rc::Rc;

use purview_core::evaluate::RuntimeErrorKind;
use purview_frontend::steps::charge_steps;

use super::formatter::Formatter;
use super::value::Value;
use super::{Machine, Result};

/// The memory that a string uses besides its characters.
const STRING_OVERHEAD_BYTES: usize = 32;
/// The limit for the text of one collection. Shared elements can make that text far larger than the
/// collection itself.
const MAX_TEXT_BYTES: usize = 16 << 20;

pub(super) fn concatenate(machine: &mut Machine, values: &[Value]) -> Result<String> {
    let mut joined = String::new();
    for value in values {
        let part = to_text(machine, value)?;
        machine.allocate(part.len())?;
        joined.push_str(&part);
    }
    Ok(joined)
}

pub(super) fn character(machine: &mut Machine, character: char) -> Result {
    machine.allocate(STRING_OVERHEAD_BYTES)?;
    Ok(Value::String(character.to_string().into()))
}

fn to_text(machine: &mut Machine, value: &Value) -> Result<Rc<str>> {
    match value {
        Value::String(text) => return Ok(text.clone()),
        Value::Function(_) | Value::Object(_) | Value::Class(_) => {
            return machine.unsupported(format_args!(
                "the conversion of {} to text",
                value.type_description()
            ));
        }
        _ => {}
    }
    let formatter = Formatter::of(value, MAX_TEXT_BYTES);
    if formatter.is_truncated() {
        let message = format!(
            "the text of {} exceeds {} MiB",
            value.type_description(),
            MAX_TEXT_BYTES >> 20
        );
        return machine.fail(RuntimeErrorKind::Limit, message);
    }
    charge_steps(machine, formatter.text.len())?;
    Ok(formatter.text.into())
}
