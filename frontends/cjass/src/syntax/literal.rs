//! Validates literals, and normalizes them to a form that every patch of the game accepts.

use ecow::{EcoString, eco_format};
use purview_core::source::text::{encode, encoded_len, escaped_byte};
use smallvec::{SmallVec, smallvec};

use crate::preprocess::encoding_hint;

/// Longer string literals crash the game when a save is loaded.
const MAX_STRING_BYTES: usize = 1023;

/// The value of a decimal, octal or hexadecimal literal. It wraps at 32 bits, as in the game.
pub(crate) fn integer(text: &str) -> Option<i32> {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'$', ..] => (&text[1..], 16),
        [b'0', _, ..] => (&text[1..], 8),
        _ => (text, 10),
    };
    let append = |value: i32, digit: char| {
        Some(value.wrapping_mul(radix as i32).wrapping_add(digit.to_digit(radix)? as i32))
    };
    digits.chars().try_fold(0, append).filter(|_| !digits.is_empty())
}

pub(crate) fn is_real(text: &str) -> bool {
    let fraction = text.trim_start_matches(|it: char| it.is_ascii_digit()).strip_prefix('.');
    fraction.is_some_and(|it| it.bytes().all(|byte| byte == b'.' || byte.is_ascii_digit()))
}

pub(crate) fn integer_text(text: &str) -> Result<EcoString, String> {
    match (integer(text), text.strip_prefix('$').or(text.strip_prefix("0X"))) {
        (Some(_), Some(digits)) => Ok(eco_format!("0x{digits}")),
        (Some(_), None) => Ok(text.into()),
        (None, _) if text.bytes().all(|byte| byte.is_ascii_digit()) => {
            Err(format!("`{text}` starts with 0, so it is octal, and cannot have an 8 or a 9"))
        }
        (None, _) => Err(format!("`{text}` is not a valid JASS2 number")),
    }
}

/// Normalizes a rawcode. One with one or four plain characters is kept, and any other becomes a
/// number.
pub(crate) fn rawcode(text: &str) -> Result<EcoString, String> {
    let inner = &text[1..text.len() - 1];
    if matches!(inner.len(), 1 | 4)
        && inner.bytes().all(|byte| (b' '..=b'~').contains(&byte) && !matches!(byte, b'\\' | b'"'))
    {
        return Ok(text.into());
    }
    check_characters(inner, "rawcode")?;
    let bytes = bytes(text);
    if bytes.len() > 1 && inner.contains('\\') {
        return Err("an escape must be the only character of its rawcode".to_owned());
    }
    if !(1..=4).contains(&bytes.len()) {
        return Err(format!(
            "a rawcode has one to four characters, but this one has {}",
            bytes.len()
        ));
    }
    Ok(eco_format!("0x{:X}", bytes.iter().fold(0u32, |value, byte| value << 8 | u32::from(*byte))))
}

fn check_characters(inner: &str, kind: &str) -> Result<(), String> {
    if inner.contains('\0') {
        return Err(format!("a {kind} cannot contain a NUL byte"));
    }
    let mut rest = inner;
    while let Some((_, escaped)) = rest.split_once('\\') {
        let Some(code) = escaped.chars().next() else { break };
        if u8::try_from(code).ok().and_then(unescape).is_none() {
            return Err(match encoding_hint(inner) {
                "" => format!(
                    "`\\{code}` is not a JASS2 escape sequence; a backslash is written `\\\\`"
                ),
                cause => format!("this {kind} has an unknown escape sequence{cause}"),
            });
        }
        rest = &escaped[1..];
    }
    Ok(())
}

/// Whether the literal holds the byte 0xFF, which pjass refuses.
pub(crate) fn has_highest_byte(text: &str) -> bool {
    !text.is_ascii() && text.chars().any(|it| escaped_byte(it) == Some(0xFF))
}

/// The bytes of a string or rawcode, without its quotes and with escapes decoded.
pub(crate) fn bytes(quoted: &str) -> Vec<u8> {
    let (mut bytes, mut written) =
        (Vec::new(), encode(quoted[1..quoted.len() - 1].to_owned()).into_iter());
    while let Some(byte) = written.next() {
        bytes.push(if byte == b'\\' {
            written.next().map_or(byte, |code| unescape(code).unwrap_or(code))
        } else {
            byte
        });
    }
    bytes
}

fn unescape(code: u8) -> Option<u8> {
    Some(match code {
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'b' => 8,
        b'f' => 12,
        b'\\' | b'"' => code,
        _ => return None,
    })
}

/// Splits a string literal into literals that are short enough for the game, or returns an error.
pub(crate) fn string_parts(text: &str) -> Result<SmallVec<[EcoString; 1]>, String> {
    check_characters(&text[1..text.len() - 1], "string")?;
    if text.len() <= MAX_STRING_BYTES {
        return Ok(smallvec![text.into()]);
    }
    let (mut parts, mut part, mut length) = (SmallVec::new(), String::new(), 0);
    let mut characters = text[1..text.len() - 1].chars();
    while let Some(character) = characters.next() {
        let escaped = if character == '\\' { characters.next() } else { None };
        let size = encoded_len(character) + usize::from(escaped.is_some());
        if length + size > MAX_STRING_BYTES {
            parts.push(eco_format!("\"{}\"", std::mem::take(&mut part)));
            length = 0;
        }
        part.extend(std::iter::once(character).chain(escaped));
        length += size;
    }
    parts.push(eco_format!("\"{part}\""));
    Ok(parts)
}

/// Converts the string literal `quoted`, a cell of `//! loaddata`, to a literal of type
/// `type_name`.
pub(crate) fn table_cell(quoted: &str, type_name: &str) -> Option<EcoString> {
    let text = &quoted[1..quoted.len() - 1];
    let digits = text.strip_prefix('-').unwrap_or(text);
    let literal = match (type_name, text.to_ascii_lowercase().as_str()) {
        ("string", _) => quoted.into(),
        ("boolean", "true" | "1") => "true".into(),
        ("boolean", "false" | "0") => "false".into(),
        ("integer" | "real", _) if integer(digits).is_some() => text.into(),
        ("real", _) if is_real(digits) && digits.matches('.').count() == 1 && digits.len() > 1 => {
            text.into()
        }
        ("integer", _) if text.trim_matches('\'').len() == 4 && !digits.contains('.') => {
            rawcode(&format!("'{}'", text.trim_matches('\''))).ok()?
        }
        _ => return None,
    };
    Some(literal)
}
