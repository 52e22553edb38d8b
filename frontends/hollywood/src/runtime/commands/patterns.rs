//! The commands that search by a pattern.

use ecow::EcoString;

use super::strings::{offset, position};
use super::{Call, Command, Library};
use crate::runtime::pattern::{Match, Pattern};
use crate::runtime::{Result, Value, calls, charge_steps, table};

pub(super) const LIBRARY: Library = &[
    ("PatternFindStr", |call| {
        let state = [Value::Text(call.text(0)?), Value::Text(call.text(1)?), Value::Number(0.0)];
        let state = table::from_items(call.machine, state)?;
        Ok(Value::multiple([Value::Command(&NEXT_MATCH), Value::Table(state), Value::Nil]))
    }),
    ("PatternFindStrDirect", |call| {
        let (text, Some(found)) = first_match(call)? else { return Ok(Value::Number(-1.0)) };
        let last = text[..found.whole.end].chars().count() as f64 - 1.0;
        let ends = [position(&text, Some(found.whole.start)), last.into()];
        Ok(Value::multiple(ends.into_iter().chain(captures(call, &text, &found)?)))
    }),
    ("PatternFindStrShort", |call| match first_match(call)? {
        (text, Some(found)) => captures_or_whole(call, &text, &found).map(Value::multiple),
        (_, None) => call.unsupported("without a match, for which the manual gives no result"),
    }),
    ("PatternReplaceStr", replace),
];

/// The iterator that `PatternFindStr` returns. Its state holds the text, the pattern and the byte
/// offset of the next search.
static NEXT_MATCH: Command = Command::new("PatternFindStr", |call| {
    let state = call.table(0)?;
    call.arguments = table::items(call.machine, state)?;
    let (text, pattern, from) = (call.text(0)?, pattern(call)?, call.size(2)?);
    charge_steps(call.machine, call.argument(1)?.byte_length())?;
    let Some(found) = pattern.find(call.machine, &text, from)? else { return Ok(Value::Nil) };
    table::set(
        call.machine,
        state,
        Value::Number(2.0),
        next_start(&pattern, &text, &found).into(),
    )?;
    captures_or_whole(call, &text, &found).map(Value::multiple)
});

fn pattern(call: &mut Call) -> Result<Pattern> {
    let text = call.text(1)?;
    Pattern::new(call.machine, &text)
}

/// Where the next match may start.
fn next_start(pattern: &Pattern, text: &str, found: &Match) -> usize {
    let end = found.whole.end + usize::from(found.whole.is_empty());
    if pattern.is_anchored() { text.len() + 1 } else { end }
}

fn first_match(call: &mut Call) -> Result<(EcoString, Option<Match>)> {
    let (text, pattern, start) = (call.text(0)?, pattern(call)?, call.size_or(2, 0)?);
    let found = pattern.find(call.machine, &text, offset(&text, start))?;
    Ok((text, found))
}

fn captures(call: &mut Call, text: &str, found: &Match) -> Result<Vec<Value>> {
    found.captures.iter().map(|it| call.new_text(&text[it.clone()])).collect()
}

fn captures_or_whole(call: &mut Call, text: &str, found: &Match) -> Result<Vec<Value>> {
    match found.captures[..] {
        [] => Ok(vec![call.new_text(&text[found.whole.clone()])?]),
        _ => captures(call, text, found),
    }
}

fn replace(call: &mut Call) -> Result {
    let (text, pattern, max_count) = (call.text(0)?, pattern(call)?, call.size_or(3, usize::MAX)?);
    let (mut result, mut count, mut copied, mut from) = (EcoString::new(), 0, 0, 0);
    while count < max_count
        && let Some(found) = pattern.find(call.machine, &text, from)?
    {
        call.append(&mut result, &text[copied..found.whole.start])?;
        append_replacement(call, &mut result, &text, &found)?;
        (count, copied, from) = (count + 1, found.whole.end, next_start(&pattern, &text, &found));
    }
    call.append(&mut result, &text[copied..])?;
    Ok(Value::multiple([Value::Text(result), count.into()]))
}

fn append_replacement(
    call: &mut Call,
    result: &mut EcoString,
    text: &str,
    found: &Match,
) -> Result<()> {
    let replacement = call.argument(2)?;
    if replacement.is_function() {
        let captures = captures_or_whole(call, text, found)?;
        return match calls::call(call.machine, &replacement, captures)?.first() {
            value @ (Value::Text(_) | Value::Number(_)) => {
                call.append(result, &value.text(call.machine)?)
            }
            _ => Ok(()),
        };
    }
    let template = call.text(2)?;
    let mut rest = template.as_str();
    while let Some((plain, after)) = rest.split_once('%') {
        let (escaped, after) = after.split_at(offset(after, 1));
        let capture = escaped.parse::<usize>().map(|it| found.captures.get(it.checked_sub(1)?));
        call.append(result, plain)?;
        match capture {
            Ok(Some(capture)) => call.append(result, &text[capture.clone()])?,
            Ok(None) => return call.error(&format!("has no capture for `%{escaped}`")),
            Err(_) => call.append(result, escaped)?,
        }
        rest = after;
    }
    call.append(result, rest)
}
