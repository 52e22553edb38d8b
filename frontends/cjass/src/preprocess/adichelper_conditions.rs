//! Predicts which way AdicHelper took an `#if`.

/// The prediction takes time with the square of the length.
const LONGEST: usize = 1000;

/// `condition` is expanded, and has spaces only between words. `None` where AdicHelper hung.
pub(crate) fn verdict(condition: &str) -> Option<bool> {
    if condition.len() > LONGEST {
        return None;
    }
    let mut text = condition.as_bytes().to_vec();
    let mut done = 0;
    while let Some(at) = text[done..].windows(2).position(|it| matches!(it, b"==" | b"!=")) {
        done = compare(&mut text, done + at)?;
    }
    let mut text = truth_values(&text);
    loop {
        match text.as_slice() {
            b"0" => return Some(false),
            b"1" => return Some(true),
            _ => text = Some(simplified(&text)).filter(|it| it.len() < text.len())?,
        }
    }
}

/// How far `bytes` go before a `closer` that no `opener` among them matches.
fn unmatched<'t>(
    mut bytes: impl Iterator<Item = &'t u8>,
    [opener, closer]: [u8; 2],
) -> Option<usize> {
    let mut depth = 0;
    bytes.position(|byte| {
        depth += i32::from(*byte == opener) - i32::from(*byte == closer);
        depth < 0
    })
}

/// The end of the parentheses around `start`. No operator ended an operand sooner.
fn operand_end(text: &[u8], start: usize) -> usize {
    unmatched(text[start..].iter(), *b"()").map_or(text.len(), |length| start + length)
}

/// The operands were compared from their ends, and what was left of them stayed in the text,
/// with any comparison in it undone. Returns where that ends.
fn compare(text: &mut Vec<u8>, at: usize) -> Option<usize> {
    let (wants_equal, start) = (text[at] == b'=', at + 2);
    let end = operand_end(text, start);
    let shared = text[..at]
        .iter()
        .rev()
        .zip(text[start..end].iter().rev())
        .take_while(|(one, two)| one == two)
        .count();
    let digit = |holds| b'0' + u8::from(holds);
    let rest = text[start..end - shared].to_vec();
    let (from, result) = match unmatched(text[..at].iter().rev(), *b")(") {
        _ if rest.is_empty() => (at - shared, Some(digit(wants_equal))),
        Some(length) => (at - length, Some(digit(!wants_equal))),
        // Outside parentheses the result was lost.
        None => (0, None),
    };
    // Parentheses on the left stayed too, and nothing could reduce them.
    let hangs = text[from..at - shared].iter().any(|it| b"()".contains(it));
    let length = usize::from(result.is_some()) + rest.len();
    text.splice(from..end, result.into_iter().chain(rest));
    (!hangs).then_some(from + length)
}

/// The text with `1` or `0` for each operand. A false one took the rest of its parentheses with it.
fn truth_values(text: &[u8]) -> Vec<u8> {
    let (mut values, mut at) = (Vec::new(), 0);
    while at < text.len() {
        let (value, length) = match &text[at..] {
            [b'1' | b'(' | b')' | b'!', ..] => (&text[at..=at], 1),
            [b'&', b'&', ..] | [b'|', b'|', ..] => (&text[at..at + 2], 2),
            [b' ', ..] => (&b""[..], 1),
            [b't', b'r', b'u', b'e', rest @ ..]
                if rest.first().is_none_or(|it| !it.is_ascii_alphanumeric() && *it != b'_') =>
            {
                (&b"1"[..], 4)
            }
            _ => (&b"0"[..], operand_end(text, at) - at),
        };
        values.extend(value);
        at += length;
    }
    values
}

/// One pass from left to right, in which `&&` and `||` are equally strong.
fn simplified(mut text: &[u8]) -> Vec<u8> {
    let mut result = Vec::new();
    loop {
        let (value, rest) = match text {
            [one @ (b'0' | b'1'), b'&', b'&', two @ (b'0' | b'1'), rest @ ..] => (one & two, rest),
            [one @ (b'0' | b'1'), b'|', b'|', two @ (b'0' | b'1'), rest @ ..] => (one | two, rest),
            [b'!', value @ (b'0' | b'1'), rest @ ..] => (value ^ 1, rest),
            [b'(', value @ (b'0' | b'1'), b')', rest @ ..] | [value, rest @ ..] => (*value, rest),
            [] => return result,
        };
        result.push(value);
        text = rest;
    }
}
