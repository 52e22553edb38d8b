//! Finds line ends. A line ends in a line feed, a carriage return or both.

/// The end of the line that contains `position`, before its line break.
#[inline]
pub fn line_end(text: &str, position: usize) -> usize {
    let rest = &text.as_bytes()[position..];
    position + rest.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len())
}
