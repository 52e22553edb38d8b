//! Printing, strings, and conversions to and from strings. A string is a sequence of bytes.

use purview_core::source::text::decode;

use super::{Call, Native};
use crate::interpret::runtime::Result;
use crate::interpret::runtime::value::Value;
use crate::preprocess::library;

pub(super) fn find(name: &str) -> Option<Native> {
    Some(match name {
        "BJDebugMsg" => |call| print(call, 0),
        "DisplayTextToForce" => |call| print(call, 1),
        "DisplayTimedTextToForce" => |call| print(call, 2),
        "DisplayTextToPlayer" => |call| print(call, 3),
        "DisplayTimedTextToPlayer" => |call| print(call, 4),
        "I2S" => |call| call.new_string(call.integer(0)?.to_string()),
        "R2S" => |call| format_real(call, 0, 3),
        "R2SW" => |call| format_real(call, call.integer(1)?, call.integer(2)?),
        "S2I" => |call| Ok(Value::Integer(leading_integer(call)?)),
        "S2R" => |call| Ok(Value::Real(leading_real(call)?)),
        "StringLength" => |call| Ok(Value::Integer(call.text(0)?.len() as i32)),
        "SubString" => |call| substring(call, call.integer(1)?, call.integer(2)?),
        "SubStringBJ" => |call| substring(call, call.integer(1)?.wrapping_sub(1), call.integer(2)?),
        "StringCase" => |call| match (call.text(0)?, call.boolean(1)?) {
            (text, true) => call.new_string(text.to_ascii_uppercase()),
            (text, false) => call.new_string(text.to_ascii_lowercase()),
        },
        "StringHash" => |call| {
            let text = call.text(0)?;
            call.charge_steps(text.len()).map(|()| Value::Integer(hash(&text)))
        },
        "OrderId" => |call| Ok(Value::Integer(library::order_id(&call.text(0)?).unwrap_or(0))),
        _ => return None,
    })
}

fn print(call: &mut Call, index: usize) -> Result {
    let is_null = call.arguments.get(index) == Some(&Value::Null);
    let line = if is_null { "(null)".into() } else { decode(call.text(index)?.to_vec()) };
    call.machine.print(&(line + "\n")).map(|()| Value::Nothing)
}

fn format_real(call: &mut Call, width: i32, places: i32) -> Result {
    const MAX_WIDTH: i32 = 4096;
    if width.max(places) > MAX_WIDTH {
        return call.machine.unsupported(format_args!("`R2SW` with more than {MAX_WIDTH} places"));
    }
    // Adding zero turns negative zero into zero.
    let (number, width, places) =
        (call.real(0)? + 0.0, width.max(0) as usize, places.max(1) as usize);
    call.new_string(format!("{number:width$.places$}"))
}

/// Unlike a real, an integer may be preceded by whitespace.
fn leading_integer(call: &mut Call) -> Result<i32> {
    let whole = call.text(0)?;
    call.charge_steps(whole.len())?;
    let text = whole.trim_ascii_start();
    Ok(number(&text[..integer_end(text)]) as i32)
}

fn leading_real(call: &mut Call) -> Result<f32> {
    let text = call.text(0)?;
    call.charge_steps(text.len())?;
    let end = integer_end(&text);
    let end = if text.get(end) == Some(&b'.') { digits_end(&text, end + 1) } else { end };
    Ok(number(&text[..end]) as f32)
}

fn integer_end(text: &[u8]) -> usize {
    digits_end(text, usize::from(matches!(text.first(), Some(b'+' | b'-'))))
}

fn digits_end(text: &[u8], from: usize) -> usize {
    from + text[from..].iter().take_while(|it| it.is_ascii_digit()).count()
}

fn number(text: &[u8]) -> f64 {
    String::from_utf8_lossy(text).parse().unwrap_or(0.0)
}

fn substring(call: &mut Call, start: i32, end: i32) -> Result {
    let text = call.text(0)?;
    let end = if end < start { text.len() } else { text.len().min(end as usize) };
    call.new_string(
        usize::try_from(start).ok().and_then(|start| text.get(start..end)).unwrap_or_default(),
    )
}

/// The game's hash: Jenkins's `lookup2`, of the text in capitals and with backslashes for slashes.
fn hash(text: &[u8]) -> i32 {
    const GOLDEN_RATIO: u32 = 0x9e37_79b9;
    const SHIFTS: [u32; 9] = [13, 8, 13, 12, 16, 5, 3, 10, 15];
    if text.is_empty() {
        return 0;
    }
    let mut state = [GOLDEN_RATIO, GOLDEN_RATIO, 0];
    let (blocks, rest) = text.as_chunks::<12>();
    for block in blocks.iter().map(|it| &it[..]).chain([rest]) {
        // The last block reserves one byte for the length.
        let is_last = block.len() < 12;
        state[2] = state[2].wrapping_add(if is_last { text.len() as u32 } else { 0 });
        for (index, byte) in block.iter().enumerate() {
            let byte = if *byte == b'/' { b'\\' } else { byte.to_ascii_uppercase() };
            let index = index + usize::from(is_last && index >= 8);
            state[index / 4] = state[index / 4].wrapping_add(u32::from(byte) << (index % 4 * 8));
        }
        for (round, shift) in SHIFTS.into_iter().enumerate() {
            let [own, next, last] = [0, 1, 2].map(|it| state[(round + it) % 3]);
            let shifted = if round % 3 == 1 { last << shift } else { last >> shift };
            state[round % 3] = own.wrapping_sub(next).wrapping_sub(last) ^ shifted;
        }
    }
    state[2] as i32
}
