//! Decodes number, string and character literals.

use std::borrow::Cow;
use std::ops::Range;

/// An error in a literal. A range is relative to the start of the literal.
pub(crate) enum LiteralError {
    Unclosed,
    EmptyCharacter,
    UnknownEscape(Range<usize>),
    CodeTooLarge(Range<usize>),
}

pub(crate) fn number(text: &str) -> Option<f64> {
    match ["$", "0x", "0X"].into_iter().find_map(|mark| text.strip_prefix(mark)) {
        Some(digits) => u64::from_str_radix(digits, 16).ok().map(|it| it as f64),
        None => text.parse().ok().filter(|it: &f64| it.is_finite()),
    }
}

/// Decodes a string, a long string or a character literal. `literal` includes the quotes.
pub(crate) fn string(literal: &str) -> Result<Cow<'_, str>, LiteralError> {
    if let Some(rest) = literal.strip_prefix("[[") {
        let text = rest.strip_suffix("]]").ok_or(LiteralError::Unclosed)?.replace('\r', "");
        return Ok(text.strip_prefix('\n').unwrap_or(&text).to_owned().into());
    }
    let quote = if literal.starts_with('\'') { '\'' } else { '"' };
    let inside =
        literal.get(1..).and_then(|it| it.strip_suffix(quote)).ok_or(LiteralError::Unclosed)?;
    if quote == '\'' && inside.is_empty() {
        return Err(LiteralError::EmptyCharacter);
    } else if !inside.contains('\\') {
        return Ok(inside.into());
    }
    let (mut text, mut rest) = (String::new(), inside);
    while let Some((plain, after)) = rest.split_once('\\') {
        let (character, length) = escape(after, inside.len() - after.len())?;
        text.push_str(plain);
        text.push(character);
        rest = &after[length..];
    }
    Ok((text + rest).into())
}

/// Decodes the escape after the backslash at `start`. Returns its character and its length.
fn escape(after: &str, start: usize) -> Result<(char, usize), LiteralError> {
    // If nothing follows, the backslash has escaped the closing quote.
    let character = match after.chars().next().ok_or(LiteralError::Unclosed)? {
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0C',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0B',
        '\r' if after.starts_with("\r\n") => return Ok(('\n', 2)),
        'n' | '\n' | '\r' => '\n',
        same @ ('\\' | '"' | '\'' | '?' | '[' | ']') => same,
        '0'..='9' => {
            let length = after.bytes().take(3).take_while(u8::is_ascii_digit).count();
            let too_large = |_| LiteralError::CodeTooLarge(start..start + 1 + length);
            return Ok((after[..length].parse::<u8>().map_err(too_large)?.into(), length));
        }
        other => return Err(LiteralError::UnknownEscape(start..start + 1 + other.len_utf8())),
    };
    Ok((character, 1))
}
