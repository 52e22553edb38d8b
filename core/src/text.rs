//! Source is bytes, but parsers read `str`. This is the reversible mapping between the two.
//!
//! Each byte that is not part of valid UTF-8 becomes one private-use character, so it counts as
//! one column and comes out of a compiler exactly as it went in.

use std::borrow::Cow;
use std::ops::Range;

/// Gives the bytes of one unit of UTF-16.
type WriteUnit = fn(u16) -> [u8; 2];

const ESCAPE_BASE: u32 = 0x10_FF00;
/// The first byte of every escape character in UTF-8.
const ESCAPE_LEAD: u8 = 0xF4;

/// Turns a file's bytes into text. A byte order mark is dropped, and UTF-16 is transcoded.
pub fn decode(bytes: Vec<u8>) -> String {
    match bytes.as_slice() {
        [0xEF, 0xBB, 0xBF, rest @ ..] => escape_invalid(rest),
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        all if may_hold_escapes(all) => escape_invalid(all),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| escape_invalid(error.as_bytes())),
    }
}

/// Like [`decode`], but bytes that are not UTF-8 become the letters that they stand for.
///
/// They are read as Windows-1251 if they form words of their own, and as Latin-1 otherwise.
pub fn decode_letters(bytes: Vec<u8>) -> String {
    let has_mark =
        matches!(bytes.as_slice(), [0xEF, 0xBB, 0xBF, ..] | [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    if !has_mark && str::from_utf8(&bytes).is_ok() {
        return decode(bytes);
    }
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().bytes().filter(|it| *it >= 0xC0).count();
        invalid += chunk.invalid().len();
    }
    let page = code_page(&bytes);
    // Now and then, two letters of a code page happen to be valid UTF-8.
    if !has_mark && invalid > valid {
        return page.decode_without_bom_handling(&bytes).0.into_owned();
    }
    let letter = |byte| page.decode_without_bom_handling(&[byte]).0.chars().next();
    decode(bytes).chars().map(|it| escaped_byte(it).and_then(letter).unwrap_or(it)).collect()
}

fn code_page(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let is_letter = |byte: u8| byte >= 0xC0;
    let (mut among_their_own, mut among_ascii) = (0, 0);
    for &[first, second] in bytes.array_windows() {
        match (is_letter(first), is_letter(second)) {
            (true, true) => among_their_own += 1,
            (true, false) => among_ascii += usize::from(second.is_ascii_alphabetic()),
            (false, true) => among_ascii += usize::from(first.is_ascii_alphabetic()),
            (false, false) => {}
        }
    }
    if among_their_own > among_ascii {
        encoding_rs::WINDOWS_1251
    } else {
        encoding_rs::WINDOWS_1252
    }
}

/// Gives back the bytes that [`decode`] read.
pub fn encode(text: String) -> Vec<u8> {
    if !may_hold_escapes(text.as_bytes()) {
        return text.into_bytes();
    }
    let mut bytes = Vec::with_capacity(text.len());
    for character in text.chars() {
        match escaped_byte(character) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    bytes
}

/// Makes `edits` in the file that `text` was decoded from, and keeps every other byte.
///
/// The edits are ranges of `text`, in order and apart. Gives `None` if the file has other text.
pub fn edit(bytes: &[u8], text: &str, edits: &[(Range<usize>, &str)]) -> Option<Vec<u8>> {
    if decode(bytes.to_vec()) != text && decode_letters(bytes.to_vec()) != text {
        return None;
    }
    let (mut at, unit): (usize, Option<WriteUnit>) = match bytes {
        [0xEF, 0xBB, 0xBF, ..] => (3, None),
        [0xFF, 0xFE, ..] => (2, Some(u16::to_le_bytes)),
        [0xFE, 0xFF, ..] => (2, Some(u16::to_be_bytes)),
        _ => (0, None),
    };
    let is_code_page = text.chars().count() == bytes.len();
    let pass = |at: usize, stretch: &str| {
        stretch.chars().fold(at, |at, character| {
            let rest = bytes.get(at..).unwrap_or_default();
            let is_utf8 =
                !is_code_page && rest.starts_with(character.encode_utf8(&mut [0; 4]).as_bytes());
            at + match unit {
                Some(_) => 2 * character.len_utf16(),
                None if is_utf8 => encoded_len(character),
                None => 1,
            }
        })
    };
    let (mut edited, mut done) = (bytes[..at].to_vec(), 0);
    for (range, replacement) in edits {
        let start = pass(at, text.get(done..range.start)?);
        edited.extend_from_slice(bytes.get(at..start)?);
        match unit {
            Some(unit) => edited.extend(replacement.encode_utf16().flat_map(unit)),
            None => edited.extend_from_slice(replacement.as_bytes()),
        }
        (at, done) = (pass(start, text.get(range.clone())?), range.end);
    }
    edited.extend_from_slice(bytes.get(at..)?);
    Some(edited)
}

/// The text for a person to read, with U+FFFD for each byte that was not UTF-8.
pub fn displayable(text: &str) -> Cow<'_, str> {
    if may_hold_escapes(text.as_bytes()) {
        text.replace(|character| escaped_byte(character).is_some(), "\u{FFFD}").into()
    } else {
        text.into()
    }
}

/// Names the cause of a syntax error at `offset`, if that is a space which only looks like one.
pub fn false_space(text: &str, offset: usize) -> Option<String> {
    let rest = text.get(offset..)?;
    let found = rest.lines().next()?.chars().find(|it| it.is_whitespace() && !it.is_ascii())?;
    Some(format!("a no-break space (U+{:04X}) stands in for a plain space", u32::from(found)))
}

/// The byte that `character` stands for, if it is an escape.
pub fn escaped_byte(character: char) -> Option<u8> {
    u8::try_from(u32::from(character).checked_sub(ESCAPE_BASE)?).ok()
}

/// How many bytes `character` took in the file.
pub fn encoded_len(character: char) -> usize {
    escaped_byte(character).map_or(character.len_utf8(), |_| 1)
}

fn may_hold_escapes(bytes: &[u8]) -> bool {
    memchr::memchr(ESCAPE_LEAD, bytes).is_some()
}

fn escape_invalid(bytes: &[u8]) -> String {
    let escape = |byte: &u8| char::from_u32(ESCAPE_BASE + u32::from(*byte));
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if escaped_byte(character).is_some() {
                text.extend(
                    character.encode_utf8(&mut [0; 4]).as_bytes().iter().filter_map(escape),
                );
            } else {
                text.push(character);
            }
        }
        text.extend(chunk.invalid().iter().filter_map(escape));
    }
    text
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    escape_invalid(String::from_utf16_lossy(&units).as_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_bytes_survive_a_round_trip() {
        let every_byte: Vec<u8> = (0..=255).collect();
        let looks_like_an_escape = "a\u{10FF41}b".as_bytes().to_vec();
        let mixed = [b"\xCF\xF0\xE8 ".as_slice(), "мир".as_bytes()].concat();
        for bytes in [every_byte, looks_like_an_escape, mixed] {
            assert_eq!(encode(decode(bytes.clone())), bytes);
        }
    }

    #[test]
    fn an_invalid_byte_is_one_character() {
        assert_eq!(displayable(&decode(b"a\xFF\xFEb".to_vec())), "a\u{FFFD}\u{FFFD}b");
    }

    #[test]
    fn code_pages_give_their_letters() {
        for text in ["Привет, мир", "x = Сёла // Я"] {
            assert_eq!(decode_letters(encoding_rs::WINDOWS_1251.encode(text).0.into()), text);
        }
        for text in ["Größe = été + à", "é"] {
            assert_eq!(decode_letters(encoding_rs::WINDOWS_1252.encode(text).0.into()), text);
        }
        assert_eq!(decode_letters(["мир caf".as_bytes(), b"\xE9"].concat()), "мир café");
    }

    #[test]
    fn byte_order_marks_choose_the_encoding() {
        assert_eq!(decode(b"\xEF\xBB\xBFx".to_vec()), "x");
        assert_eq!(decode(b"\xFF\xFEx\x00\x4F\x04".to_vec()), "xя");
        assert_eq!(decode(b"\xFE\xFF\x00x\x04\x4F".to_vec()), "xя");
    }
}
