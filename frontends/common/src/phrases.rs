//! Phrases that messages share.

/// "no arguments", "1 argument", "2 arguments".
pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

/// "a", "a or b", "a, b or c".
pub fn alternatives(items: &[String]) -> String {
    series(items, "or")
}

/// "a", "a and b", "a, b and c", where `conjunction` is "and".
pub fn series(items: &[String], conjunction: &str) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [first @ .., last] => format!("{} {conjunction} {last}", first.join(", ")),
    }
}

/// Puts a token in backticks, and truncates it if it is long.
pub fn quoted(token: &str) -> String {
    const MAX_BYTES: usize = 40;
    format!("`{}`", &token[..token.floor_char_boundary(MAX_BYTES)])
}
