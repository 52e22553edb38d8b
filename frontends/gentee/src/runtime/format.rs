//! Formats and parses numbers as Windows' C library does.

use purview_frontend::numbers::Printf;

use super::value::Value;
use super::{Result, Vm, numbers, strings};
use crate::lower::types::{DOUBLE, FLOAT, INT, LONG, TypeId, UINT, ULONG};

const DEFAULT_PRECISION: usize = 6;
/// The size of the real implementation's buffer.
const MAX_WIDTH: usize = 512;

/// Formats a number as `"\( n )"` does.
pub(super) fn number(value: &Value) -> Option<String> {
    Some(match *value {
        Value::Integer(ULONG, bits) => bits.cast_unsigned().to_string(),
        Value::Integer(_, number) => number.to_string(),
        Value::Real(FLOAT, number) => Printf::Msvcrt.fixed(number, DEFAULT_PRECISION),
        Value::Real(_, number) => Printf::Msvcrt.general(number, DEFAULT_PRECISION),
        _ => return None,
    })
}

/// The number that `text` starts with, or 0.
pub(super) fn parse(text: &[u8], ty: TypeId) -> Option<Value> {
    let text = text.trim_ascii_start();
    let (is_negative, rest) = match text {
        [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    };
    if matches!(ty, FLOAT | DOUBLE) {
        return Some(numbers::real(ty, leading_real(rest) * if is_negative { -1.0 } else { 1.0 }));
    }
    let (radix, digits) = match rest {
        [b'0', b'x' | b'X', digits @ ..] if ty != LONG => (16, digits),
        // The library skips leading zeros, but not those after a sign.
        [b'0', ..] if ty != LONG && rest.len() < text.len() => (8, rest),
        _ => (10, rest),
    };
    let digits = digits.iter().map_while(|it| char::from(*it).to_digit(radix));
    let size =
        digits.fold(0_i128, |sum, it| sum.saturating_mul(radix.into()).saturating_add(it.into()));
    let signed = if is_negative { -size } else { size };
    let number = match ty {
        INT => signed.clamp(i32::MIN.into(), i32::MAX.into()),
        UINT if size > u32::MAX.into() => u32::MAX.into(),
        UINT | LONG => signed,
        _ => return None,
    };
    Some(numbers::integer(ty, number as i64))
}

/// Fills in the `%` fields of `pattern`.
pub(super) fn printf(vm: &mut Vm, mut pattern: &[u8], values: &[Value]) -> Result<Vec<u8>> {
    let (mut text, mut values) = (Vec::new(), values.iter());
    while let Some(start) = pattern.iter().position(|it| *it == b'%') {
        vm.step()?;
        text.extend(&pattern[..start]);
        let rest = &pattern[start + 1..];
        let length = rest.iter().take_while(|it| b"-.0123456789".contains(it)).count();
        let (options, letter) = (String::from_utf8_lossy(&rest[..length]), rest.get(length));
        pattern = rest.get(length + 1..).unwrap_or_default();
        if letter == Some(&b'%') {
            text.push(b'%');
            continue;
        }
        let Some(value) = values.next() else {
            return vm.error("the format has more fields than there are values");
        };
        let Some(field) = field(vm, &options, letter.copied(), value)? else {
            let letter = letter.map(|it| char::from(*it).to_string()).unwrap_or_default();
            return vm.unsupported(format_args!("the format `%{options}{letter}` for this value"));
        };
        vm.allocate(field.len())?;
        text.extend(field);
    }
    text.extend(pattern);
    Ok(text)
}

fn field(vm: &mut Vm, options: &str, letter: Option<u8>, value: &Value) -> Result<Option<Vec<u8>>> {
    let (width, precision) =
        options.split_once('.').map_or((options, None), |it| (it.0, Some(it.1)));
    let size = |it: &str| {
        if it.is_empty() { Some(0) } else { it.parse().ok().filter(|it| *it <= MAX_WIDTH) }
    };
    let (Some(min_width), Some(digits)) =
        (size(width.trim_start_matches('-')), precision.map_or(Some(DEFAULT_PRECISION), size))
    else {
        return Ok(None);
    };
    let mut field = match (letter, value, precision) {
        (Some(b'f'), Value::Real(DOUBLE, number), _) => {
            Printf::Msvcrt.fixed(*number, digits).into_bytes()
        }
        (Some(b'g'), Value::Real(DOUBLE, number), _) => {
            Printf::Msvcrt.general(*number, digits).into_bytes()
        }
        (Some(letter), &Value::Integer(ty, bits), None) if ty.is_word() => match letter {
            b'd' | b'i' => (bits as i32).to_string().into_bytes(),
            b'u' => (bits as u32).to_string().into_bytes(),
            b'x' => format!("{:x}", bits as u32).into_bytes(),
            b'X' => format!("{:X}", bits as u32).into_bytes(),
            b'c' => vec![bits as u8],
            _ => return Ok(None),
        },
        (Some(b's'), _, None) if strings::is_text(vm, value) => strings::bytes(vm, value)?,
        _ => return Ok(None),
    };
    let (at, filler) = match width.bytes().next() {
        Some(b'-') => (field.len(), b' '),
        Some(b'0') => (usize::from(field.starts_with(b"-")), b'0'),
        _ => (0, b' '),
    };
    field.splice(at..at, vec![filler; min_width.saturating_sub(field.len())]);
    Ok(Some(field))
}

fn leading_real(text: &[u8]) -> f64 {
    let digits_from =
        |at: usize| at + text[at..].iter().take_while(|it| it.is_ascii_digit()).count();
    let mut end = digits_from(0);
    if text.get(end) == Some(&b'.') {
        end = digits_from(end + 1);
    }
    if matches!(text.get(end), Some(b'e' | b'E')) {
        let start = end + 1 + usize::from(matches!(text.get(end + 1), Some(b'+' | b'-')));
        end = if digits_from(start) > start { digits_from(start) } else { end };
    }
    String::from_utf8_lossy(&text[..end]).parse().unwrap_or(0.0)
}
