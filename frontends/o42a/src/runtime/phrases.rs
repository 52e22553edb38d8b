//! The phrases of built-in objects: `Print`, items, substrings, and numbers from strings.

use purview_core::program::NodeId;
use purview_frontend::steps::charge_steps;

use super::heap::Value;
use super::{Machine, Result, links, operand, or_false, text, values};
use crate::lower::builtins::{Builtin, Native, Type};
use crate::lower::opcodes::Part;

pub(super) fn part(
    machine: &mut Machine,
    phrase: NodeId,
    part: &Part,
    operands: &[NodeId],
) -> Result {
    let prefix = operand(machine, phrase)?;
    let prefix = links::dereference(machine, prefix)?;
    match (&prefix, part, operands) {
        (Value::Printed { is_true: false } | Value::False, ..) => return Ok(prefix),
        (Value::Printed { .. } | Value::Builtin(Builtin::Native(Native::Print)), ..) => {
            return print(machine, part, operands).map(|is_true| Value::Printed { is_true });
        }
        (
            Value::Builtin(Builtin::Type(number @ (Type::Integer | Type::Float))),
            Part::String,
            [input],
        ) => {
            return match operand(machine, *input)? {
                Value::String(input) => text::number(machine, *number, &input),
                _ => Ok(Value::False),
            };
        }
        _ => {}
    }
    let inner = values::unwrap_kept(machine, prefix.clone())?;
    if let Value::Object(id) = inner
        && machine.runtime.heap.object(id).has_clauses
    {
        return machine.unsupported("a phrase that needs a user-defined clause");
    }
    let is_indexed =
        matches!(values::type_of(machine, &inner), None | Some(Type::String | Type::Row));
    match (part, operands) {
        (Part::Arguments, [_]) | (Part::Interval { .. }, _) if is_indexed => {
            let container = values::value_of(machine, prefix)?;
            select(machine, container, part, operands)
        }
        _ => machine.unsupported("this part of a phrase"),
    }
}

/// Prints one part of a phrase, and returns whether all of it was printed.
fn print(machine: &mut Machine, part: &Part, operands: &[NodeId]) -> Result<bool> {
    match part {
        Part::Name(name) if &**name == "nl" => machine.print("\n")?,
        Part::Name(name) => return machine.error(format!("`Print` has no clause `{name}`")),
        Part::Interval { .. } => return machine.error("`Print` does not accept an interval"),
        Part::String | Part::Arguments => {}
    }
    for &node in operands {
        let object = or_false(operand(machine, node))?;
        let Value::String(text) = values::value_as(machine, object, Some(Type::String))? else {
            return Ok(false);
        };
        machine.print(&text)?;
    }
    Ok(true)
}

/// Indexes or slices a row or a string. An index that is out of range yields false.
fn select(machine: &mut Machine, container: Value, part: &Part, operands: &[NodeId]) -> Result {
    let mut indices = Vec::new();
    for &node in operands {
        let object = or_false(operand(machine, node))?;
        match values::value_as(machine, object, Some(Type::Integer))? {
            Value::Integer(index @ 0..) => {
                indices.push(usize::try_from(index).unwrap_or(usize::MAX - 1))
            }
            _ => return Ok(Value::False),
        }
    }
    match (container, part, indices.as_slice()) {
        (Value::False, ..) => Ok(Value::False),
        (Value::Row(id), Part::Arguments, &[index]) => {
            let is_in_range = index < machine.runtime.heap.rows[id].items.len();
            Ok(if is_in_range { Value::Item(id, index) } else { Value::False })
        }
        (Value::String(text), Part::Arguments, &[index]) => {
            substring(machine, &text, index, Some(index + 1))
        }
        (Value::String(text), Part::Interval { has_start: true }, [start, end @ ..]) => {
            substring(machine, &text, *start, end.first().copied())
        }
        (Value::String(text), _, end) => substring(machine, &text, 0, end.first().copied()),
        _ => machine.unsupported("this part of a phrase"),
    }
}

fn substring(machine: &mut Machine, text: &str, start: usize, end: Option<usize>) -> Result {
    charge_steps(machine, text.len())?;
    let offset = |index| text.char_indices().map(|(it, _)| it).chain([text.len()]).nth(index);
    let bounds = offset(start).zip(end.map_or(Some(text.len()), offset));
    let Some(part) = bounds.and_then(|(start, end)| text.get(start..end)) else {
        return Ok(Value::False);
    };
    machine.allocate(part.len())?;
    Ok(Value::String(part.into()))
}
