//! The phrases of built-in objects: `Print`, items, substrings, and numbers from strings.

use purview_core::program::NodeId;
use purview_frontend::steps::charge_steps;

use super::heap::Value;
use super::{Result, Run, links, operand, or_false, text, values};
use crate::code::Part;
use crate::library::{Builtin, Native, Type};

pub(super) fn part(run: &mut Run, phrase: NodeId, part: &Part, operands: &[NodeId]) -> Result {
    let prefix = operand(run, phrase)?;
    let prefix = links::dereference(run, prefix)?;
    match (&prefix, part, operands) {
        (Value::Printed { is_true: false } | Value::False, ..) => return Ok(prefix),
        (Value::Printed { .. } | Value::Builtin(Builtin::Native(Native::Print)), ..) => {
            return print(run, part, operands).map(|is_true| Value::Printed { is_true });
        }
        (
            Value::Builtin(Builtin::Type(number @ (Type::Integer | Type::Float))),
            Part::Text,
            [input],
        ) => {
            return match operand(run, *input)? {
                Value::Text(input) => text::number(run, *number, &input),
                _ => Ok(Value::False),
            };
        }
        _ => {}
    }
    let inner = values::unkept(run, prefix.clone())?;
    if let Value::Object(id) = inner
        && run.runtime.heap.object(id).has_clauses
    {
        return run.unsupported("a phrase that needs a clause of the program's own");
    }
    let is_indexed = matches!(values::type_of(run, &inner), None | Some(Type::Text | Type::Row));
    match (part, operands) {
        (Part::Arguments, [_]) | (Part::Interval { .. }, _) if is_indexed => {
            let whole = values::value_of(run, prefix)?;
            select(run, whole, part, operands)
        }
        _ => run.unsupported("this part of a phrase"),
    }
}

/// Whether all of the part was printed.
fn print(run: &mut Run, part: &Part, operands: &[NodeId]) -> Result<bool> {
    match part {
        Part::Name(name) if &**name == "nl" => run.print("\n")?,
        Part::Name(name) => return run.error(format!("`Print` has no clause `{name}`")),
        Part::Interval { .. } => return run.error("`Print` takes no interval"),
        Part::Text | Part::Arguments => {}
    }
    for &node in operands {
        let object = or_false(operand(run, node))?;
        let Value::Text(text) = values::value_as(run, object, Some(Type::Text))? else {
            return Ok(false);
        };
        run.print(&text)?;
    }
    Ok(true)
}

/// What is out of range is false.
fn select(run: &mut Run, whole: Value, part: &Part, operands: &[NodeId]) -> Result {
    let mut indices = Vec::new();
    for &node in operands {
        let object = or_false(operand(run, node))?;
        match values::value_as(run, object, Some(Type::Integer))? {
            Value::Integer(index @ 0..) => {
                indices.push(usize::try_from(index).unwrap_or(usize::MAX - 1))
            }
            _ => return Ok(Value::False),
        }
    }
    match (whole, part, indices.as_slice()) {
        (Value::False, ..) => Ok(Value::False),
        (Value::Row(id), Part::Arguments, &[index]) => {
            let is_in_range = index < run.runtime.heap.rows[id].items.len();
            Ok(if is_in_range { Value::Item(id, index) } else { Value::False })
        }
        (Value::Text(text), Part::Arguments, &[index]) => {
            substring(run, &text, index, Some(index + 1))
        }
        (Value::Text(text), Part::Interval { has_start: true }, [start, end @ ..]) => {
            substring(run, &text, *start, end.first().copied())
        }
        (Value::Text(text), _, end) => substring(run, &text, 0, end.first().copied()),
        _ => run.unsupported("this part of a phrase"),
    }
}

fn substring(run: &mut Run, text: &str, start: usize, end: Option<usize>) -> Result {
    charge_steps(run, text.len())?;
    let offset = |index| text.char_indices().map(|(it, _)| it).chain([text.len()]).nth(index);
    let bounds = offset(start).zip(end.map_or(Some(text.len()), offset));
    let Some(part) = bounds.and_then(|(start, end)| text.get(start..end)) else {
        return Ok(Value::False);
    };
    run.allocate(part.len())?;
    Ok(Value::Text(part.into()))
}
