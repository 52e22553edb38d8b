//! Measures bracket nesting and indentation. Nesting is checked before parsing, as pest recurses.

use purview_frontend::limits::MAX_NESTING;

use super::lexer::{Kind, Lexer, Token};

/// Returns the number of missing `}`, or the first token that is nested too deeply.
pub(crate) fn missing_braces(text: &str) -> Result<usize, Token> {
    let (mut tokens, mut open) = (Lexer::new(text, 0), Vec::new());
    while let Some(token) = tokens.next() {
        match token.kind {
            Kind::Punctuation(b'?') if text[token.end..].starts_with('=') => {}
            Kind::Punctuation(byte @ (b'(' | b'[' | b'{' | b'?')) => open.push(byte),
            Kind::Punctuation(b':') => _ = open.pop_if(|it| *it == b'?'),
            Kind::Punctuation(b')' | b']') => _ = open.pop_if(|it| *it != b'{'),
            Kind::Punctuation(b'}') => while open.pop().is_some_and(|it| it != b'{') {},
            _ => {}
        }
        if open.len() + tokens.interpolation_depth() > MAX_NESTING {
            return Err(token);
        }
    }
    Ok(open.iter().filter(|it| **it == b'{').count())
}

/// The indentation of the token at `offset`, if that token is the first on its line.
pub(crate) fn indentation(text: &str, offset: usize) -> Option<usize> {
    let before = text[..offset].trim_end_matches([' ', '\t']);
    (before.is_empty() || before.ends_with(['\n', '\r'])).then_some(offset - before.len())
}

/// The indentation of the line that contains `offset`, or `None` if that line is very long.
pub(crate) fn line_indentation(text: &str, offset: usize) -> Option<usize> {
    const MAX_LINE_BYTES: usize = 400;
    let before = &text.as_bytes()[offset.saturating_sub(MAX_LINE_BYTES)..offset];
    let line = before.rsplit(|it| matches!(it, b'\n' | b'\r')).next()?;
    (line.len() < MAX_LINE_BYTES)
        .then(|| line.iter().take_while(|it| matches!(it, b' ' | b'\t')).count())
}
