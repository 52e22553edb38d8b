//! Escapes a user's text for a terminal or for Markdown.

use purview_core::source::text::displayable;

/// The user's text, with control characters replaced.
pub(crate) fn printable(text: &str) -> String {
    displayable(text).replace(|it: char| it.is_control() && it != '\t', "\u{FFFD}")
}

/// A user's text, with a backslash before each character that Markdown would interpret.
pub(crate) fn markdown_text(text: &str) -> String {
    let escape = |it: char| r"\`*_[]<>|&~#".contains(it).then_some('\\').into_iter().chain([it]);
    text.replace(char::is_control, " ").chars().flat_map(escape).collect()
}
