//! Predicts how AdicHelper evaluated an `#if`, by reproducing its behavior, bugs included.

/// Longer conditions get no prediction, which takes quadratic time.
const MAX_CONDITION_LENGTH: usize = 1000;

/// Returns AdicHelper's result for `condition`, which is expanded and has spaces only between
/// words. Returns `None` if AdicHelper hung on it, or it is too long.
pub(crate) fn evaluate(condition: &str) -> Option<bool> {
    if condition.len() > MAX_CONDITION_LENGTH {
        return None;
    }
    let mut text = condition.as_bytes().to_vec();
    let mut done = 0;
    while let Some(at) = text[done..].windows(2).position(|it| matches!(it, b"==" | b"!=")) {
        done = reduce_comparison(&mut text, done + at)?;
    }
    let mut text = truth_values(&text);
    loop {
        match text.as_slice() {
            b"0" => return Some(false),
            b"1" => return Some(true),
            _ => text = Some(simplify_once(&text)).filter(|it| it.len() < text.len())?,
        }
    }
}

/// The number of bytes before the first `closer` that has no matching `opener`.
fn distance_to_unmatched<'t>(
    mut bytes: impl Iterator<Item = &'t u8>,
    [opener, closer]: [u8; 2],
) -> Option<usize> {
    let mut depth = 0;
    bytes.position(|byte| {
        depth += i32::from(*byte == opener) - i32::from(*byte == closer);
        depth < 0
    })
}

/// The end of the parentheses around `start`. AdicHelper did not end an operand at an operator.
fn operand_end(text: &[u8], start: usize) -> usize {
    distance_to_unmatched(text[start..].iter(), *b"()").map_or(text.len(), |length| start + length)
}

/// Replaces the comparison at `at` by its result, and returns the offset after the replacement.
///
/// AdicHelper compared the operands backwards from their ends. The unmatched start of the right
/// operand stayed in the text, and comparisons inside it were not evaluated.
fn reduce_comparison(text: &mut Vec<u8>, at: usize) -> Option<usize> {
    let (wants_equal, start) = (text[at] == b'=', at + 2);
    let end = operand_end(text, start);
    let shared = text[..at]
        .iter()
        .rev()
        .zip(text[start..end].iter().rev())
        .take_while(|(left, right)| left == right)
        .count();
    let digit = |value| b'0' + u8::from(value);
    let rest = text[start..end - shared].to_vec();
    let (from, result) = match distance_to_unmatched(text[..at].iter().rev(), *b")(") {
        _ if rest.is_empty() => (at - shared, Some(digit(wants_equal))),
        Some(length) => (at - length, Some(digit(!wants_equal))),
        // Outside parentheses the result was lost.
        None => (0, None),
    };
    // Parentheses in the left operand stayed too, and could never be reduced.
    let hangs = text[from..at - shared].iter().any(|it| b"()".contains(it));
    let length = usize::from(result.is_some()) + rest.len();
    text.splice(from..end, result.into_iter().chain(rest));
    (!hangs).then_some(from + length)
}

/// Replaces each operand by `1` or `0`. A false operand extended to the end of its parentheses.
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

/// Reduces the text once from left to right. `&&` and `||` have the same precedence.
fn simplify_once(mut text: &[u8]) -> Vec<u8> {
    let mut result = Vec::new();
    loop {
        let (value, rest) = match text {
            [left @ (b'0' | b'1'), b'&', b'&', right @ (b'0' | b'1'), rest @ ..] => {
                (left & right, rest)
            }
            [left @ (b'0' | b'1'), b'|', b'|', right @ (b'0' | b'1'), rest @ ..] => {
                (left | right, rest)
            }
            [b'!', value @ (b'0' | b'1'), rest @ ..] => (value ^ 1, rest),
            [b'(', value @ (b'0' | b'1'), b')', rest @ ..] | [value, rest @ ..] => (*value, rest),
            [] => return result,
        };
        result.push(value);
        text = rest;
    }
}
