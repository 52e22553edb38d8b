//! The lexer. It splits text into tokens, and skips comments and line continuations.

use std::ops::Range;

use purview_core::source::text::escaped_byte;

use crate::preprocess::scan::{whitespace_length, word_length};

/// A token or a lexical error, as a range of the text.
pub(super) enum Lexeme {
    Token(Range<usize>),
    Newline(Range<usize>),
    /// `//!`, which starts a vJass directive.
    Directive(Range<usize>),
    Error(Range<usize>, String),
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    pub(super) position: usize,
    /// False for the game's API files, whose documentation comments do not nest.
    pub(super) comments_nest: bool,
}

#[inline]
fn is_two_byte_operator(first: u8, second: u8) -> bool {
    match second {
        b'=' => matches!(first, b'=' | b'!' | b'<' | b'>' | b'+' | b'-' | b'*' | b'/' | b'%'),
        b'&' | b'|' | b'+' | b'-' | b'#' => first == second,
        _ => false,
    }
}

/// Whether `rest` can follow a string literal. This detects a missing quote: strings may span
/// lines, so an unclosed one runs up to the opening quote of the next string, and `rest` is then
/// that string's content.
fn may_follow_string(rest: &str) -> bool {
    let rest = rest.trim_start_matches([' ', '\t']);
    let word = rest.split(|it: char| !it.is_ascii_alphanumeric()).next().unwrap_or_default();
    rest.is_empty()
        || rest.starts_with(|it| "\r\n)]},;+=!<>&/\\#`{".contains(it))
        || rest.starts_with("||")
        || matches!(word, "and" | "or" | "then")
}

/// A suffix for an error message, if a multi-byte encoding may have put a backslash into `text`.
pub(crate) fn encoding_hint(text: &str) -> &'static str {
    let ends_character =
        |(at, _): (usize, _)| text[..at].ends_with(|it| escaped_byte(it).is_some());
    if text.match_indices('\\').any(ends_character) {
        ": in the file's encoding (Shift JIS, GBK or Big5) a character ends with the byte of a backslash; \
         save the file as UTF-8"
    } else {
        ""
    }
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, position: 0, comments_nest: true }
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    pub(super) fn skip_line(&mut self) {
        let rest = &self.text.as_bytes()[self.position..];
        self.position += memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
    }

    /// The next character on the line, after whitespace and comments. `None` at the end of the
    /// line.
    pub(super) fn peek_on_line(&mut self) -> Option<char> {
        loop {
            self.skip_whitespace();
            let start = self.position;
            match (self.peek(0)?, self.peek(1)) {
                (b'\n' | b'\r', _) => return None,
                (b'/', Some(b'/')) => self.skip_line(),
                (b'/', Some(b'*')) if self.skip_block_comment() => {}
                (b'\\', _) if self.skip_continuation() => {}
                // An unclosed comment is left for `next` to report.
                (first, second) => {
                    self.position = start;
                    return self
                        .rest()
                        .chars()
                        .next()
                        .filter(|_| (first, second) != (b'/', Some(b'*')));
                }
            }
        }
    }

    /// Consumes `expected` if it is the next character on the line.
    pub(super) fn eat_on_line(&mut self, expected: char) -> bool {
        let is_next = self.peek_on_line() == Some(expected);
        self.position += if is_next { expected.len_utf8() } else { 0 };
        is_next
    }

    /// The next word of a directive. It may contain any character that is not a separator.
    pub(super) fn raw_word(&mut self) -> Option<Range<usize>> {
        self.peek_on_line()?;
        let start = self.position;
        self.skip_while(|byte| !b" \t\r\n(),\"/".contains(&byte));
        Some(start..self.position).filter(|it| !it.is_empty())
    }

    /// Skips to one of `stops`, or to the end of the line. Returns the skipped range, unless it
    /// holds only whitespace and comments.
    pub(super) fn skip_until(&mut self, stops: &[char]) -> Option<Range<usize>> {
        let mut skipped: Option<Range<usize>> = None;
        while let Some(next) = self.peek_on_line().filter(|it| !stops.contains(it)) {
            let start = skipped.map_or(self.position, |it| it.start);
            self.position += next.len_utf8();
            skipped = Some(start..self.position);
        }
        skipped
    }

    #[inline]
    fn peek(&self, ahead: usize) -> Option<u8> {
        self.text.as_bytes().get(self.position + ahead).copied()
    }

    #[inline]
    fn skip_while(&mut self, predicate: impl Fn(u8) -> bool) {
        let rest = &self.text.as_bytes()[self.position..];
        self.position += rest.iter().position(|byte| !predicate(*byte)).unwrap_or(rest.len());
    }

    #[inline]
    fn skip_whitespace(&mut self) {
        self.position += whitespace_length(&self.text.as_bytes()[self.position..]);
    }

    #[inline]
    fn skip_word(&mut self) {
        self.position += word_length(&self.text.as_bytes()[self.position..]);
    }

    fn skip_newline(&mut self) {
        let is_crlf = (self.peek(0), self.peek(1)) == (Some(b'\r'), Some(b'\n'));
        self.position += if is_crlf { 2 } else { 1 };
    }

    /// Returns false if the comment never ends.
    pub(super) fn skip_block_comment(&mut self) -> bool {
        let mut depth = 0;
        loop {
            match (self.peek(0), self.peek(1)) {
                (None, _) => return false,
                (Some(b'/'), Some(b'*')) if depth == 0 || self.comments_nest => {
                    depth += 1;
                    self.position += 2;
                }
                (Some(b'*'), Some(b'/')) => {
                    depth -= 1;
                    self.position += 2;
                    if depth == 0 {
                        return true;
                    }
                }
                _ => {
                    self.position += 1;
                    let rest = &self.text.as_bytes()[self.position..];
                    self.position += memchr::memchr2(b'/', b'*', rest).unwrap_or(rest.len());
                }
            }
        }
    }

    /// Skips a `\` that ends its line. Returns false if something else follows it.
    fn skip_continuation(&mut self) -> bool {
        let after = self.position + 1;
        self.position = after;
        self.skip_whitespace();
        if self.rest().starts_with("//") {
            self.skip_line();
        }
        match self.peek(0) {
            Some(b'\n' | b'\r') => self.skip_newline(),
            None => {}
            Some(_) => {
                self.position = after;
                return false;
            }
        }
        true
    }

    fn quoted(&mut self, quote: u8) -> Lexeme {
        let start = self.position;
        let bytes = self.text.as_bytes();
        let (mut end, mut has_line_break) = (start + 1, false);
        while let Some(&byte) = bytes.get(end) {
            if byte == quote {
                if has_line_break && !may_follow_string(&self.text[end + 1..]) {
                    break;
                }
                self.position = end + 1;
                return Lexeme::Token(start..self.position);
            }
            has_line_break |= matches!(byte, b'\n' | b'\r');
            if quote == b'\'' && has_line_break {
                break;
            }
            let escapes_next = byte == b'\\' && !matches!(bytes.get(end + 1), Some(b'\n' | b'\r'));
            end += if escapes_next { 2 } else { 1 };
        }
        self.skip_line();
        let what = if quote == b'"' { "string" } else { "rawcode" };
        let cause = encoding_hint(&self.text[start..self.position]);
        Lexeme::Error(start..self.position, format!("this {what} has no closing quote{cause}"))
    }

    fn number(&mut self) {
        let start = self.position;
        self.skip_word();
        let is_decimal = self.text[start..self.position].bytes().all(|it| it.is_ascii_digit());
        if is_decimal && self.peek(0) == Some(b'.') {
            self.position += 1;
            self.skip_while(|byte| byte.is_ascii_digit());
        } else if !is_decimal {
            self.split_off_keyword(start);
        }
    }

    /// Ends a number before a keyword that is attached to it, as in the `1then` of minified
    /// scripts.
    fn split_off_keyword(&mut self, start: usize) {
        let word = &self.text[start..self.position];
        let (digits, radix) = match ["0x", "0X", "$"].iter().find_map(|it| word.strip_prefix(it)) {
            Some(digits) => (digits, 16),
            None => (word, 10),
        };
        let rest = digits.trim_start_matches(|it: char| it.is_digit(radix));
        if rest.len() < digits.len() && matches!(rest, "then" | "and" | "or") {
            self.position -= rest.len();
        }
    }

    fn stray_character(&mut self) -> Option<Lexeme> {
        let start = self.position;
        let character = self.rest().chars().next()?;
        self.position += character.len_utf8();
        // Concatenated files may have a byte order mark, an end-of-file mark or a form feed
        // anywhere.
        if matches!(character, '\u{FEFF}' | '\u{1A}' | '\u{C}') {
            return None;
        }
        let code = u32::from(character);
        let message = match (escaped_byte(character), character) {
            (Some(byte), _) => format!("the byte 0x{byte:02X} can only be in a string or comment"),
            (_, '\0') => "stray NUL byte; if the file is UTF-16, save it as UTF-8".to_owned(),
            (_, '\u{A0}') => "found a no-break space (U+00A0) instead of a plain space".to_owned(),
            (_, '“' | '”' | '‘' | '’') => {
                format!("found the curly quote `{character}` instead of a straight quote")
            }
            _ if character.is_control() => format!("stray control character U+{code:04X}"),
            _ if character.is_whitespace() => format!("stray space character U+{code:04X}"),
            _ => format!("`{character}` (U+{code:04X}) can only be in a string or comment"),
        };
        self.skip_while(|byte| !byte.is_ascii());
        Some(Lexeme::Error(start..self.position, message))
    }
}

impl Iterator for Lexer<'_> {
    type Item = Lexeme;

    #[inline(always)]
    fn next(&mut self) -> Option<Lexeme> {
        loop {
            self.position += usize::from(self.peek(0) == Some(b' '));
            let start = self.position;
            let error = |end, message: &str| Some(Lexeme::Error(start..end, message.to_owned()));
            match (self.peek(0)?, self.peek(1).unwrap_or(0)) {
                (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => self.skip_word(),
                (b'(' | b')' | b',' | b'[' | b']' | b'{' | b'}' | b';', _) => self.position += 1,
                (b' ' | b'\t', _) => {
                    self.skip_whitespace();
                    continue;
                }
                (b'\n' | b'\r', _) => {
                    self.skip_newline();
                    return Some(Lexeme::Newline(start..start));
                }
                (b'0'..=b'9', _) | (b'.', b'0'..=b'9') => self.number(),
                (quote @ (b'"' | b'\''), _) => return Some(self.quoted(quote)),
                (b'/', b'/') if self.peek(2) == Some(b'!') => {
                    self.position += 3;
                    return Some(Lexeme::Directive(start..self.position));
                }
                (b'/', b'/') => {
                    self.skip_line();
                    continue;
                }
                (b'/', b'*') if self.skip_block_comment() => continue,
                (b'/', b'*') => return error(start + 2, "this comment has no closing `*/`"),
                (b'*', b'/') if !matches!(self.peek(2), Some(b'*')) => {
                    self.position += 2;
                    return error(start + 2, "this `*/` closes no comment");
                }
                (b'\\', _) if self.skip_continuation() => continue,
                (b'\\', _) => return error(start + 1, "a `\\` must be the last thing on its line"),
                (b'#', b'a'..=b'z') | (b'$', b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z') => {
                    self.position += 1;
                    self.skip_word();
                    self.split_off_keyword(start);
                }
                (first @ b'!'..=b'~', second) => {
                    self.position += if is_two_byte_operator(first, second) { 2 } else { 1 };
                }
                _ => match self.stray_character() {
                    None => continue,
                    error => return error,
                },
            }
            return Some(Lexeme::Token(start..self.position));
        }
    }
}
