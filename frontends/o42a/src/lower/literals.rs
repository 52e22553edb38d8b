//! Decodes number and string literals.

use super::opcodes::Literal;

pub(crate) const INVALID_ESCAPE: &str = "an escape in this string is not a valid character code";

pub(super) fn number(source_text: &str, is_negative: bool) -> Literal {
    let digits = normalize_number(source_text);
    let (radix, digits) = match digits.split_at_checked(2) {
        Some(("0x", rest)) => (16, rest),
        Some(("0b", rest)) => (2, rest),
        _ => (10, digits.as_str()),
    };
    let signed = format!("{}{digits}", if is_negative { "-" } else { "" });
    if radix == 10 && digits.contains(['.', 'e']) {
        let float = signed.parse().ok().filter(|it: &f64| it.is_finite());
        return float
            .map_or(Literal::Invalid("this number is too large for a float"), Literal::Float);
    }
    i64::from_str_radix(&signed, radix)
        .map_or(Literal::Invalid("this is not a valid 64-bit integer"), Literal::Integer)
}

/// Removes the spaces from a number, and converts it to the notation that Rust parses.
pub(crate) fn normalize_number(number: &str) -> String {
    let normalize = |it: char| match it {
        ',' => '.',
        '−' => '-',
        _ => it.to_ascii_lowercase(),
    };
    number.chars().filter(|it| !it.is_whitespace()).map(normalize).collect()
}

/// Decodes a string literal, including its quotes. Returns `None` if an escape is not a valid
/// character code.
pub(super) fn string(source_text: &str) -> Option<String> {
    if source_text.contains(['\n', '\r']) {
        return Some(text_block(source_text));
    }
    let quote = source_text.chars().next()?;
    let (mut text, mut rest) = (String::new(), source_text.chars());
    while let Some(character) = rest.next() {
        if character != '\\' {
            text.extend((character != quote).then_some(character));
            continue;
        }
        text.push(match rest.next()? {
            'n' => '\n',
            't' => '\t',
            'r' => '\r',
            first if first.is_ascii_hexdigit() => {
                let others = rest.by_ref().take_while(|it| *it != '\\');
                let code: String = std::iter::once(first).chain(others).collect();
                char::from_u32(u32::from_str_radix(&code, 16).ok()?)?
            }
            other => other,
        });
    }
    Some(text)
}

fn text_block(source_text: &str) -> String {
    let source_text = source_text.replace("\r\n", "\n");
    let mut lines: Vec<&str> = source_text.split(['\n', '\r']).skip(1).map(str::trim_end).collect();
    lines.pop();
    lines.join("\n")
}
