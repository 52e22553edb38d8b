//! How a file's brackets nest, found before the parser may recurse into them.

use purview_frontend::limits::MAX_NESTING;

use super::lexer::{Kind, Token, Tokens};

/// Gives how many `}` the text lacks, or else the token that nests too deep.
pub(crate) fn missing_braces(text: &str) -> Result<usize, Token> {
    let (mut tokens, mut open) = (Tokens::new(text, 0), Vec::new());
    while let Some(token) = tokens.next() {
        match token.kind {
            Kind::Sign(b'?') if text[token.end..].starts_with('=') => {}
            Kind::Sign(sign @ (b'(' | b'[' | b'{' | b'?')) => open.push(sign),
            Kind::Sign(b':') => _ = open.pop_if(|it| *it == b'?'),
            Kind::Sign(b')' | b']') => _ = open.pop_if(|it| *it != b'{'),
            Kind::Sign(b'}') => while open.pop().is_some_and(|it| it != b'{') {},
            _ => {}
        }
        if open.len() + tokens.strings_open() > MAX_NESTING {
            return Err(token);
        }
    }
    Ok(open.iter().filter(|it| **it == b'{').count())
}

/// The indentation of the token at `at`, if it is the first of its line.
pub(crate) fn indentation(text: &str, at: usize) -> Option<usize> {
    let before = text[..at].trim_end_matches([' ', '\t']);
    (before.is_empty() || before.ends_with(['\n', '\r'])).then_some(at - before.len())
}

/// The indentation of the line that holds `at`, unless that line is very long.
pub(crate) fn line_indentation(text: &str, at: usize) -> Option<usize> {
    const LONGEST_LINE: usize = 400;
    let before = &text.as_bytes()[at.saturating_sub(LONGEST_LINE)..at];
    let line = before.rsplit(|it| matches!(it, b'\n' | b'\r')).next()?;
    (line.len() < LONGEST_LINE)
        .then(|| line.iter().take_while(|it| matches!(it, b' ' | b'\t')).count())
}
