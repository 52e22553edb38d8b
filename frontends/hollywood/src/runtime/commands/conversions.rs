//! Commands that convert between numbers, strings, characters and bytes.

use ecow::{EcoString, eco_format};
use purview_frontend::numbers::Printf;

use super::{Call, Library, format};
use crate::runtime::table::Key;
use crate::runtime::{Machine, Result, Value, calls, fields, table};
use crate::syntax::numbers;
use crate::syntax::operator::bits;

pub(super) const LIBRARY: Library = &[
    ("ToString", |call| {
        let value = call.argument(0)?;
        to_display_string(call.machine, &value).map(Value::Text)
    }),
    ("ToNumber", to_number),
    ("Val", |call| {
        let (number, length) = numbers::parse_prefix(&call.text(0)?).unwrap_or_default();
        Ok(Value::multiple([number.into(), length.into()]))
    }),
    ("StrStr", |call| {
        let (number, decimals) = (call.number(0)?, call.size_or(1, 2)?);
        let decimals = if number.fract() == 0.0 { 0 } else { format::check_width(call, decimals)? };
        call.new_text(&Printf::Standard.fixed(number + 0.0, decimals))
    }),
    ("PadNum", |call| {
        let (number, length) = (call.size(0)?, call.size(1)?);
        let length = format::check_width(call, length)?;
        call.new_text(&format!("{number:0length$}"))
    }),
    ("HexStr", |call| Ok(Value::Text(eco_format!("${:X}", bits(call.number(0)?))))),
    ("BinStr", |call| {
        let (digits, width) = (format!("{:032b}", bits(call.number(0)?)), call.width(1)?);
        call.new_text(&digits[32 - width as usize..])
    }),
    ("FormatStr", format::format_string),
    ("Asc", |call| {
        let character = call.text(0)?.chars().nth(call.size_or(1, 0)?);
        Ok(character.map_or(0, |it| it as usize).into())
    }),
    ("Chr", |call| from_codes(call, &[call.argument(0)?])),
    ("ByteLen", |call| Ok(call.text(0)?.len().into())),
    ("ByteAsc", |call| match call.text(0)?.as_bytes().get(call.size_or(1, 0)?) {
        Some(byte) => Ok(usize::from(*byte).into()),
        None => call.unsupported("past the end of its string"),
    }),
    ("ByteChr", |call| match call.size(0)? {
        byte @ ..128 => Ok(Value::Text(char::from(byte as u8).into())),
        _ => call.unsupported("with a byte above 127"),
    }),
    ("StrToArray", |call| {
        let text = call.text(0)?;
        let codes = text.chars().chain(['\0']).map(|it| (it as usize).into());
        table::from_items(call.machine, codes).map(Value::Table)
    }),
    ("ArrayToStr", |call| {
        let codes = table::items(call.machine, call.table(0)?)?;
        from_codes(call, &codes)
    }),
];

/// Converts any value to a string, as `ToString` does.
pub(super) fn to_display_string(machine: &mut Machine, value: &Value) -> Result<EcoString> {
    let handler = fields::metamethod(machine, value, "__tostring");
    let kind = match value {
        _ if !handler.is_nil() => {
            return calls::call(machine, &handler, vec![value.clone()])?.first().text(machine);
        }
        Value::Nil => return Ok("Nil".into()),
        Value::Table(_) => "Table",
        Value::Function(_) | Value::Command(_) => "Function",
        _ => return value.text(machine),
    };
    machine.allocate(size_of::<(Key, u64, usize)>())?;
    let (index, _) = machine.runtime.printed_objects.insert_full(Key(value.clone()));
    Ok(eco_format!("{kind}: {:08x}", index + 1))
}

fn to_number(call: &mut Call) -> Result {
    let number = match (call.argument(0)?, call.size_or(1, 10)?) {
        (Value::Number(number), 10) => Some(number),
        (_, 10) => numbers::parse(&call.text(0)?),
        (_, base @ 2..=36) => {
            i64::from_str_radix(call.text(0)?.trim_ascii(), base as u32).ok().map(|it| it as f64)
        }
        _ => return call.error("needs a base from 2 to 36"),
    };
    Ok(number.map_or(Value::Nil, Value::Number))
}

/// The string ends before a code of 0.
fn from_codes(call: &mut Call, codes: &[Value]) -> Result {
    let mut text = String::new();
    for code in codes {
        match u32::try_from(code.number(call.machine)? as i64).ok().and_then(char::from_u32) {
            Some('\0') => break,
            Some(character) => text.push(character),
            None => return call.error(&format!("has no character for {}", code.describe())),
        }
    }
    call.new_text(&text)
}
