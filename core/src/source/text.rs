//! Source is bytes, but parsers read `str`. This is the reversible mapping between the two.
//!
//! Each byte that is not part of valid UTF-8 becomes one private-use character, so it counts as
//! one column and comes out of a compiler exactly as it went in.

use std::borrow::Cow;
use std::ops::Range;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;

/// A browser passes only Unicode, and the tables of the code pages would add a tenth to its download.
pub const HAS_CODE_PAGES: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

const ESCAPE_BASE: u32 = 0x10_FF00;
/// The first byte of every escape character in UTF-8.
const ESCAPE_LEAD: u8 = 0xF4;

/// Turns a file's bytes into text. A byte order mark is dropped, and UTF-16 is transcoded.
pub fn decode(bytes: Vec<u8>) -> String {
    match bytes.as_slice() {
        [0xEF, 0xBB, 0xBF, rest @ ..] => escape_invalid(rest),
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        all if may_contain_escapes(all) => escape_invalid(all),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| escape_invalid(error.as_bytes())),
    }
}

/// Like [`decode`], but detects a legacy code page and converts its characters to Unicode.
pub fn decode_with_code_page(bytes: Vec<u8>) -> String {
    match detect_code_page(&bytes) {
        Some(page) => page.decode_without_bom_handling(&bytes).0.into_owned(),
        None => decode(bytes),
    }
}

/// Guesses the legacy code page of a file, or returns `None` if it is Unicode.
fn detect_code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    (HAS_CODE_PAGES && Encoding::for_bom(bytes).is_none() && str::from_utf8(bytes).is_err()).then(
        || {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(bytes, true);
            detector.guess(None, Utf8Detection::Deny)
        },
    )
}

/// Converts text back to bytes, restoring those that [`decode`] escaped.
pub fn encode(text: String) -> Vec<u8> {
    if !may_contain_escapes(text.as_bytes()) {
        return text.into_bytes();
    }
    let (mut bytes, mut copied) = (Vec::with_capacity(text.len()), 0);
    for (range, byte) in escapes(&text) {
        bytes.extend_from_slice(&text.as_bytes()[copied..range.start]);
        bytes.push(byte);
        copied = range.end;
    }
    bytes.extend_from_slice(&text.as_bytes()[copied..]);
    bytes
}

/// Applies `edits` to the file that `text` was decoded from, and keeps every other byte.
///
/// The edits are sorted, disjoint ranges of `text`. Returns `None` if `bytes` does not decode to
/// `text`, or if its encoding cannot represent a character of an edit.
pub fn edit(bytes: &[u8], text: &str, edits: &[(Range<usize>, &str)]) -> Option<Vec<u8>> {
    let (mut edited, mut copied) = (String::new(), 0);
    for (range, replacement) in edits {
        edited.extend([text.get(copied..range.start)?, replacement]);
        copied = range.end;
    }
    edited.push_str(text.get(copied..)?);
    if encode_like(bytes, text)? == bytes {
        return encode_like(bytes, &edited);
    }
    let page = detect_code_page(bytes)?;
    let (new, _, is_lossy) = page.encode(&edited);
    (page.encode(text).0 == bytes && !is_lossy).then(|| new.into_owned())
}

/// Encodes `text` in the encoding that the byte order mark of `file` indicates, with that mark.
fn encode_like(file: &[u8], text: &str) -> Option<Vec<u8>> {
    let bom = &file[..Encoding::for_bom(file).map_or(0, |(_, length)| length)];
    let bytes = encode(text.into());
    let unit = match bom {
        [0xFF, 0xFE] => u16::to_le_bytes,
        [0xFE, 0xFF] => u16::to_be_bytes,
        _ => return Some([bom, &bytes].concat()),
    };
    let units = str::from_utf8(&bytes).ok()?.encode_utf16().flat_map(unit);
    Some(bom.iter().copied().chain(units).collect())
}

/// The text for display, with U+FFFD for each byte that was not UTF-8.
pub fn displayable(text: &str) -> Cow<'_, str> {
    if may_contain_escapes(text.as_bytes()) {
        text.replace(|character| escaped_byte(character).is_some(), "\u{FFFD}").into()
    } else {
        text.into()
    }
}

/// Describes the first non-ASCII whitespace in the line from `offset` on, which is the likely cause
/// of a syntax error there.
pub fn describe_lookalike_space(text: &str, offset: usize) -> Option<String> {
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

fn may_contain_escapes(bytes: &[u8]) -> bool {
    memchr::memchr(ESCAPE_LEAD, bytes).is_some()
}

/// The range of each escape character in `text`, with the byte that it stands for.
fn escapes(text: &str) -> impl Iterator<Item = (Range<usize>, u8)> {
    memchr::memchr_iter(ESCAPE_LEAD, text.as_bytes()).filter_map(|start| {
        let character = text[start..].chars().next()?;
        Some((start..start + character.len_utf8(), escaped_byte(character)?))
    })
}

fn escape_invalid(mut bytes: &[u8]) -> String {
    let escape = |byte: &u8| char::from_u32(ESCAPE_BASE + u32::from(*byte));
    let mut text = String::with_capacity(bytes.len() + bytes.len() / 8);
    while !bytes.is_empty() {
        // This is several times as fast as `utf8_chunks`.
        let (valid, rest) = bytes.split_at(Encoding::utf8_valid_up_to(bytes));
        let (valid, mut copied) = (str::from_utf8(valid).unwrap_or_default(), 0);
        for (range, _) in escapes(valid) {
            text.push_str(&valid[copied..range.start]);
            copied = range.end;
            text.extend(valid.as_bytes()[range].iter().filter_map(escape));
        }
        text.push_str(&valid[copied..]);
        text.extend(rest.first().and_then(escape));
        bytes = rest.get(1..).unwrap_or_default();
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
    fn code_pages_are_decoded_and_can_be_edited() {
        for (page, words) in [
            (encoding_rs::WINDOWS_1251, "Привет, мир"),
            (encoding_rs::WINDOWS_1252, "Größe und Länge"),
            (encoding_rs::WINDOWS_1250, "Zażółć gęślą jaźń"),
            (encoding_rs::GBK, "英雄已经升级了"),
            (encoding_rs::EUC_KR, "영웅의 레벨이 올랐습니다"),
            (encoding_rs::SHIFT_JIS, "これは表示のテストです"),
        ] {
            let text = format!("a = \"{words}\" + b");
            let bytes = page.encode(&text).0;
            assert_eq!(decode_with_code_page(bytes.to_vec()), text);
            let last = text.len() - 1..text.len();
            let edited = edit(&bytes, &text, &[(last.clone(), words)]).expect("an edit");
            assert_eq!(edited, *page.encode(&text.replace('b', words)).0);
            assert_eq!(edit(&bytes, &text, &[(last, "\u{E5E5}")]), None);
        }
    }

    #[test]
    fn byte_order_marks_choose_the_encoding() {
        assert_eq!(decode(b"\xEF\xBB\xBFx".to_vec()), "x");
        assert_eq!(decode(b"\xFF\xFEx\x00\x4F\x04".to_vec()), "xя");
        assert_eq!(decode(b"\xFE\xFF\x00x\x04\x4F".to_vec()), "xя");
    }
}
