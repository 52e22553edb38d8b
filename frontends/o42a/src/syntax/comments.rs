//! Finds comments without parsing, as the grammar leaves no pairs for them.

use std::ops::Range;

/// The stretches of `text` that are comments.
pub fn comments(text: &str) -> Vec<Range<usize>> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(skipped) = text[at..].find(['~', '"', '\'']) {
        let start = at + skipped;
        let sign = char::from(text.as_bytes()[start]);
        let rest = text[start..].trim_start_matches(sign);
        let (after, count) = (text.len() - rest.len(), text.len() - rest.len() - start);
        let is_fence = count >= 3
            && rest.trim_start_matches(is_blank).starts_with(is_line_end)
            && (sign != '~' || starts_line(&text[..start]));
        at = match sign {
            _ if is_fence => block_end(text, after, sign),
            '~' if count >= 2 => inline_end(text, after),
            '"' | '\'' if count % 2 == 1 => string_end(text, after, sign),
            _ => after,
        };
        found.extend((sign == '~' && count >= 2).then_some(start..at));
    }
    found
}

fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() && !is_line_end(character)
}

fn starts_line(before: &str) -> bool {
    before.trim_end_matches(is_blank).chars().next_back().is_none_or(is_line_end)
}

/// Just past the next line that is only a fence of `sign`.
fn block_end(text: &str, mut at: usize, sign: char) -> usize {
    for line in text[at..].split_inclusive(is_line_end) {
        at += line.len();
        if line.trim().len() >= 3 && line.trim().chars().all(|it| it == sign) {
            break;
        }
    }
    at
}

fn inline_end(text: &str, at: usize) -> usize {
    let ends =
        |it: &usize| matches!(text.as_bytes()[*it..], [b'~', b'~', ..] | [b'\n' | b'\r', ..]);
    let end = (at..text.len()).find(ends).unwrap_or(text.len());
    text.len() - text[end..].trim_start_matches('~').len()
}

fn string_end(text: &str, mut at: usize, quote: char) -> usize {
    let bytes = text.as_bytes();
    loop {
        at += match &bytes[at..] {
            [] | [b'\n' | b'\r', ..] => return at,
            // A character's code stands between two backslashes.
            [b'\\', code @ ..] => {
                let digits = code.iter().take_while(|it| it.is_ascii_hexdigit()).count();
                let is_closed =
                    matches!(code.get(digits), Some(b'\\')) || matches!(code, [b'"' | b'\'', ..]);
                1 + digits + usize::from(is_closed)
            }
            [byte, ..] if char::from(*byte) == quote => return at + 1,
            _ => 1,
        };
    }
}
