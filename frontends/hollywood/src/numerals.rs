//! Numbers as text, and text as numbers.

use super::syntax::literal;

/// As in Lua 5.0. The manual does not say.
const SIGNIFICANT_DIGITS: usize = 14;

pub(super) fn plain(number: f64) -> String {
    // Adding zero turns -0 into 0.
    compact(number + 0.0, SIGNIFICANT_DIGITS)
}

/// C's `%g`.
pub(super) fn compact(number: f64, digits: usize) -> String {
    let digits = digits.max(1);
    let long = scientific(number, digits - 1);
    let Some((mantissa, exponent)) = long.split_once('e') else { return long };
    let trimmed = |text: &str| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text.to_owned(),
    };
    match exponent.parse::<isize>() {
        Ok(power @ -4..) if power < digits as isize => {
            trimmed(&fixed(number, (digits as isize - 1 - power) as usize))
        }
        _ => format!("{}e{exponent}", trimmed(mantissa)),
    }
}

/// C's `%e`.
pub(super) fn scientific(number: f64, decimals: usize) -> String {
    let text = format!("{number:.decimals$e}");
    match text.split_once('e').and_then(|it| Some((it.0, it.1.parse::<i32>().ok()?))) {
        Some((mantissa, power)) => format!("{mantissa}e{power:+03}"),
        None => text.to_ascii_lowercase(),
    }
}

/// C's `%f`.
pub(super) fn fixed(number: f64, decimals: usize) -> String {
    format!("{number:.decimals$}").to_ascii_lowercase()
}

/// A string that holds a number and nothing else but blanks.
pub(super) fn parse(text: &str) -> Option<f64> {
    let text = text.trim_ascii();
    match text.strip_prefix('-') {
        Some(rest) if !rest.starts_with(['-', '+']) => literal::number(rest).map(|it| -it),
        _ => literal::number(text),
    }
}

/// The number with which `text` starts, and its length.
pub(super) fn leading(text: &str) -> Option<(f64, usize)> {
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
