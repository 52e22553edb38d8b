//! The lexer. Its tokens are coarse, but enough to see what starts a statement, to measure nesting,
//! and to skip text after an error.

use purview_frontend::limits::MAX_NESTING;
use purview_frontend::lines::line_end;

use super::keyword::Keyword;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    /// `@` and the word after it.
    Directive,
    Opening,
    Closing,
    String,
    /// A `/*` with no `*/`. It extends to the end of the text.
    UnclosedComment,
    Other,
    End,
}

impl Token {
    pub(crate) fn text(self, text: &str) -> &str {
        &text[self.start..self.end]
    }

    pub(crate) fn keyword(self, text: &str) -> Option<Keyword> {
        (self.kind == Kind::Word).then(|| self.text(text).parse().ok()).flatten()
    }

    /// 1 for `Function`, -1 for `EndFunction`, and otherwise 0.
    pub(crate) fn function_depth_change(self, text: &str) -> isize {
        let is = |word: &str| isize::from(self.text(text).eq_ignore_ascii_case(word));
        is("function") - is("endfunction")
    }
}

/// The first token at or after `position`.
pub(crate) fn next(text: &str, position: usize) -> Token {
    let (bytes, start) = (text.as_bytes(), skip_space(text, position));
    let run = |from: usize, takes: fn(&u8) -> bool| {
        from + bytes[from..].iter().take_while(|byte| takes(byte)).count()
    };
    let word_end = || {
        run(start + 1, |byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | b'!'))
    };
    let (kind, end) = match bytes[start..] {
        [] => (Kind::End, start),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => (Kind::Word, word_end()),
        [b'@', ..] => (Kind::Directive, word_end()),
        [b'.', b'.', ..] => (Kind::Other, start + 2),
        [b'.' | b'#' | b'$', ..] => (Kind::Other, word_end()),
        [b'0'..=b'9', ..] => (Kind::Other, run(start, |byte| matches!(byte, b'0'..=b'9' | b'.'))),
        [b'[', b'[', ..] => {
            (Kind::String, text[start..].find("]]").map_or(text.len(), |at| start + at + 2))
        }
        [quote @ (b'"' | b'\''), ..] => (Kind::String, string_end(bytes, start + 1, quote)),
        [b'/', b'*', ..] => (Kind::UnclosedComment, text.len()),
        [b'(' | b'[' | b'{', ..] => (Kind::Opening, start + 1),
        [b')' | b']' | b'}', ..] => (Kind::Closing, start + 1),
        _ => (Kind::Other, text.ceil_char_boundary(start + 1)),
    };
    Token { kind, start, end }
}

/// The tokens from `position` on, without the `End` token.
pub(crate) fn from(text: &str, position: usize) -> impl Iterator<Item = Token> {
    std::iter::successors(Some(next(text, position)), |token| Some(next(text, token.end)))
        .take_while(|token| token.kind != Kind::End)
}

/// The first bracket or function that exceeds the nesting limit. The parser recurses on both.
pub(crate) fn first_too_deep(text: &str) -> Option<Token> {
    let (mut brackets, mut functions) = (0_usize, 0_usize);
    from(text, 0).find(|token| {
        match token.kind {
            Kind::Opening => brackets += 1,
            Kind::Closing => brackets = brackets.saturating_sub(1),
            Kind::Word => {
                functions = functions.saturating_add_signed(token.function_depth_change(text))
            }
            _ => {}
        }
        brackets.max(functions) > MAX_NESTING
    })
}

/// Where the `#!` line at the start of a file ends, or 0 if there is none.
pub(crate) fn shebang_end(text: &str) -> usize {
    if text.starts_with("#!") { line_end(text, 0) } else { 0 }
}

pub(crate) fn has_line_break(text: &str) -> bool {
    line_end(text, 0) < text.len()
}

/// Whether only whitespace comes before `position` on its line.
pub(crate) fn starts_line(text: &str, position: usize) -> bool {
    let before = text[..position].trim_end_matches([' ', '\t']);
    before.is_empty() || before.ends_with(['\n', '\r'])
}

fn skip_space(text: &str, mut position: usize) -> usize {
    loop {
        position = match text.as_bytes()[position..] {
            [b' ' | b'\t'..=b'\r', ..] => position + 1,
            [b';', ..] => line_end(text, position),
            [b'/', b'*', ..] => match text[position + 2..].find("*/") {
                Some(length) => position + length + 4,
                None => return position,
            },
            _ => return position,
        };
    }
}

fn string_end(bytes: &[u8], mut position: usize, quote: u8) -> usize {
    loop {
        position += match bytes[position..] {
            [] | [b'\n' | b'\r', ..] => return position,
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', _, ..] => 2,
            [byte, ..] if byte == quote => return position + 1,
            _ => 1,
        };
    }
}
