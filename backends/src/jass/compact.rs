//! Drops the white space that printed JASS2 does not need.
//!
//! A space goes only where minified maps have gone without one for all patches of the game. So one
//! stays in `"a" then` and `1. or`, although pjass would do without it.

/// Removes indentation, blank lines and optional spaces.
pub(super) fn compact(text: &str) -> String {
    let (mut compacted, mut rest) = (String::with_capacity(text.len()), text);
    while !rest.is_empty() {
        let (piece, after) = rest.split_at(piece_length(rest));
        let is_needed = match (compacted.bytes().next_back(), piece, after.bytes().next()) {
            (None | Some(b'\n'), " " | "\n", _) => false,
            (Some(before), " ", Some(after)) => would_join(before, after),
            _ => true,
        };
        compacted.push_str(if is_needed { piece } else { "" });
        rest = after;
    }
    compacted
}

fn would_join(before: u8, after: u8) -> bool {
    let is_in_word = |it: u8| it.is_ascii_alphanumeric() || matches!(it, b'_' | b'.' | b'\'');
    // cJass has `--`, and the script may be compiled again.
    (is_in_word(before) || before == b'"') && is_in_word(after) || [before, after] == *b"--"
}

/// The length of the first piece of printed text: a space, a line break, a literal in quotes, a
/// comment, or a run of anything else.
pub(super) fn piece_length(text: &str) -> usize {
    let end = match text.as_bytes() {
        [b' ' | b'\n', ..] => Some(1),
        [b'/', b'/', ..] => text.find('\n'),
        [quote @ (b'"' | b'\''), inside @ ..] => {
            let mut is_escaped = false;
            let is_end = |it: &u8| {
                let was_escaped = std::mem::replace(&mut is_escaped, false);
                is_escaped = !was_escaped && *it == b'\\';
                !was_escaped && it == quote
            };
            inside.iter().position(is_end).map(|it| it + 2)
        }
        _ => text.find([' ', '\n', '"', '\'']),
    };
    end.unwrap_or(text.len())
}
