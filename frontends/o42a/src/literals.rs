//! The values that numbers and strings spell.

use super::code::Literal;

pub(super) const NO_CHARACTER: &str = "an escape in this string is the code of no character";

pub(super) fn number(written: &str, is_negative: bool) -> Literal {
    let digits = plain(written);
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
        .map_or(Literal::Invalid("this is no integer of 64 bits"), Literal::Integer)
}

/// A number without its spaces, and with the signs that Rust reads.
pub(super) fn plain(number: &str) -> String {
    let usual = |it: char| match it {
        ',' => '.',
        '−' => '-',
        _ => it.to_ascii_lowercase(),
    };
    number.chars().filter(|it| !it.is_whitespace()).map(usual).collect()
}

/// `written` has its quotes. `None` if an escape is the code of no character.
pub(super) fn string(written: &str) -> Option<String> {
    if written.contains(['\n', '\r']) {
        return Some(text_block(written));
    }
    let quote = written.chars().next()?;
    let (mut text, mut rest) = (String::new(), written.chars());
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

fn text_block(written: &str) -> String {
    let written = written.replace("\r\n", "\n");
    let mut lines: Vec<&str> = written.split(['\n', '\r']).skip(1).map(str::trim_end).collect();
    lines.pop();
    lines.join("\n")
}
