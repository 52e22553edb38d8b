//! Formats values as text, and parses numbers.

use purview_frontend::steps::charge_steps;

use super::heap::{Heap, Value};
use super::{Machine, Result};
use crate::lower::builtins::{Builtin, Type};
use crate::lower::literals;

/// Formats a float with the fewest digits that identify it. Very large and very small values get an
/// exponent.
pub(super) fn float(number: f64) -> String {
    let with_point =
        |digits: &str| format!("{digits}{}", if digits.contains('.') { "" } else { ".0" });
    if !number.is_finite() {
        return number.to_string().replace("inf", "Infinity");
    } else if number == 0.0 || (1e-3..1e7).contains(&number.abs()) {
        return with_point(&number.to_string());
    }
    let scientific = format!("{number:e}");
    let (digits, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    format!("{}E{exponent}", with_point(digits))
}

/// Parses a number. Returns false if `input` is not a number of this type.
pub(super) fn number(machine: &mut Machine, number_type: Type, input: &str) -> Result {
    charge_steps(machine, input.len())?;
    let digits = literals::normalize_number(input);
    let parsed = match number_type {
        Type::Integer => digits.parse().ok().map(Value::Integer),
        _ => digits.parse().ok().filter(|it: &f64| it.is_finite()).map(Value::Float),
    };
    Ok(parsed.unwrap_or(Value::False))
}

/// Describes a value without evaluating anything, so only what is already computed is shown.
pub(super) fn describe(heap: &Heap, value: &Value) -> String {
    const MAX_LEVELS: usize = 4;
    describe_within(heap, value, MAX_LEVELS)
}

fn describe_within(heap: &Heap, value: &Value, levels: usize) -> String {
    const MAX_ITEMS: usize = 8;
    const MAX_CHARACTERS: usize = 100;
    let Some(levels) = levels.checked_sub(1) else { return "…".into() };
    let inner = |it: &Value| describe_within(heap, it, levels);
    match value {
        Value::Nothing => "nothing".into(),
        Value::False | Value::Printed { is_true: false } => "false".into(),
        Value::Void | Value::Printed { .. } => "void".into(),
        Value::Integer(it) => it.to_string(),
        Value::Float(it) => float(*it),
        Value::String(it) => format!("{:?}", it.chars().take(MAX_CHARACTERS).collect::<String>()),
        Value::Row(id) => {
            let items = &heap.rows[*id].items;
            let shown: Vec<_> = items.iter().take(MAX_ITEMS).map(inner).collect();
            format!("[{}{}]", shown.join(", "), if items.len() > MAX_ITEMS { ", …" } else { "" })
        }
        Value::Item(row, index) => inner(&heap.rows[*row].items[*index]),
        Value::Link(id) => match &heap.links[*id] {
            link if link.is_variable => inner(link.target.as_ref().unwrap_or(&link.source)),
            link if matches!(link.source, Value::Thunk(_)) => "a link".into(),
            link => inner(&link.source),
        },
        Value::Kept(id) => match &heap.kept[*id] {
            kept if matches!(kept.value, None | Some(Value::Void)) => inner(&kept.object),
            kept => inner(kept.value.as_ref().unwrap_or(&kept.object)),
        },
        Value::Thunk(_) => "an expression".into(),
        Value::Object(_) => "an object".into(),
        Value::Builtin(Builtin::Type(it)) => format!("{} without a value", it.with_article()),
        Value::Builtin(_) => "a built-in object".into(),
    }
}
