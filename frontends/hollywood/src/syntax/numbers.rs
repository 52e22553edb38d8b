//! Converts between numbers and strings.

use purview_frontend::numbers::Printf;

use super::literal;

/// The manual does not specify this, so it follows Lua 5.0.
const SIGNIFICANT_DIGITS: usize = 14;

pub(crate) fn to_text(number: f64) -> String {
    // Adding zero turns -0 into 0.
    Printf::Standard.general(number + 0.0, SIGNIFICANT_DIGITS)
}

/// Parses a string that contains only a number and optional whitespace.
pub(crate) fn parse(text: &str) -> Option<f64> {
    let text = text.trim_ascii();
    match text.strip_prefix('-') {
        Some(rest) if !rest.starts_with(['-', '+']) => literal::number(rest).map(|it| -it),
        _ => literal::number(text),
    }
}

/// The number with which `text` starts, and its length.
pub(crate) fn parse_prefix(text: &str) -> Option<(f64, usize)> {
    let digits_end = |start: usize, radix| {
        start + text[start..].chars().take_while(|it| it.is_digit(radix)).count()
    };
    let sign_end = |start: usize| start + usize::from(text[start..].starts_with(['-', '+']));
    if let Some((_, radix)) = [('$', 16), ('%', 2)].into_iter().find(|it| text.starts_with(it.0)) {
        let end = digits_end(1, radix);
        return Some((u64::from_str_radix(&text[1..end], radix).ok()? as f64, end));
    }
    let mut end = digits_end(sign_end(text.len() - text.trim_ascii_start().len()), 10);
    if text[end..].starts_with('.') {
        end = digits_end(end + 1, 10);
    }
    let exponent_end =
        text[end..].starts_with(['e', 'E']).then(|| digits_end(sign_end(end + 1), 10));
    exponent_end.into_iter().chain([end]).find_map(|end| Some((parse(&text[..end])?, end)))
}
