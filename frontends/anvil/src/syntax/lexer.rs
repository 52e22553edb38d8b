//! A lexer that never fails, for error recovery and the editor. The grammar does not use it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A name, a keyword or a number.
    Word,
    /// A whole string, or the part of one after its last `${ }`.
    String,
    /// A part of a string that ends with `${`.
    StringBeforeCode,
    /// Any other single character, represented by its first byte.
    Punctuation(u8),
    /// A single-line string that is not closed on its line.
    UnclosedString,
    /// A block comment or a `"""` string that is still open at the end of the file.
    UnclosedMultiline,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

pub(crate) struct Lexer<'t> {
    text: &'t str,
    position: usize,
    /// For each enclosing `${ }`: the quote of its string, and the number of open braces in it.
    interpolations: Vec<(&'static [u8], usize)>,
}

impl<'t> Lexer<'t> {
    pub(crate) fn new(text: &'t str, offset: usize) -> Self {
        Self { text, position: offset, interpolations: Vec::new() }
    }

    /// Continues at `offset`. The skipped text must not contain a quote or a brace.
    pub(crate) fn seek(&mut self, offset: usize) {
        self.position = offset;
    }

    /// The number of `${ }` that enclose the current position.
    pub(crate) fn interpolation_depth(&self) -> usize {
        self.interpolations.len()
    }

    fn string(&mut self, quote: &'static [u8]) -> Kind {
        let (bytes, is_single_line) = (self.text.as_bytes(), quote.len() == 1);
        loop {
            match &bytes[self.position..] {
                [] if !is_single_line => return Kind::UnclosedMultiline,
                [] | [b'\n' | b'\r', ..] if is_single_line => {
                    self.interpolations.clear();
                    return Kind::UnclosedString;
                }
                [b'\\', next, ..] if !matches!(next, b'\n' | b'\r') => self.position += 2,
                [b'$', b'{', ..] if quote[0] == b'"' => {
                    self.position += 2;
                    self.interpolations.push((quote, 0));
                    return Kind::StringBeforeCode;
                }
                rest @ [b'"' | b'\'' | b'`', ..] if rest.starts_with(quote) => {
                    self.position += quote.len();
                    return Kind::String;
                }
                _ => self.position += 1,
            }
        }
    }

    fn punctuation(&mut self, byte: u8) -> Kind {
        self.position = self.text.ceil_char_boundary(self.position);
        match (byte, self.interpolations.last_mut()) {
            (b'}', Some(&mut (quote, 0))) => {
                self.interpolations.pop();
                return self.string(quote);
            }
            (b'}', Some((_, braces))) => *braces -= 1,
            (b'{', Some((_, braces))) => *braces += 1,
            _ => {}
        }
        Kind::Punctuation(byte)
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let start = skip_trivia(self.text, self.position);
        let rest = &self.text.as_bytes()[start..];
        let first = *rest.first()?;
        self.position = start + 1;
        let kind = match rest {
            [b'"', b'"', b'"', ..] => {
                self.position += 2;
                self.string(b"\"\"\"")
            }
            [b'"', ..] => self.string(b"\""),
            [b'\'', ..] => self.string(b"'"),
            [b'`', ..] => self.string(b"`"),
            [b'/', b'*', ..] => {
                self.position = self.text.len();
                Kind::UnclosedMultiline
            }
            _ => match word_at(self.text, start).len() {
                0 => self.punctuation(first),
                length => {
                    self.position = start + length;
                    Kind::Word
                }
            },
        };
        Some(Token { kind, start, end: self.position })
    }
}

/// Skips whitespace and comments, and returns the offset of the next token. An unclosed comment
/// counts as a token.
pub(crate) fn skip_trivia(text: &str, mut offset: usize) -> usize {
    loop {
        offset += match &text.as_bytes()[offset..] {
            [b' ' | b'\t'..=b'\r', ..] => 1,
            rest @ [b'/', b'/', ..] => {
                rest.iter().position(|it| matches!(it, b'\n' | b'\r')).unwrap_or(rest.len())
            }
            [b'/', b'*', ..] => match text[offset + 2..].find("*/") {
                Some(length) => length + 4,
                None => return offset,
            },
            _ => return offset,
        };
    }
}

/// Returns the word at `offset`, including a leading `$`, or an empty string if there is none.
pub(crate) fn word_at(text: &str, offset: usize) -> &str {
    let rest = &text[offset..];
    let letters = rest.strip_prefix('$').unwrap_or(rest);
    let ascii = letters.bytes().take_while(|it| it.is_ascii_alphanumeric() || *it == b'_').count();
    if letters.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return &rest[..rest.len() - letters.len() + ascii];
    }
    let is_name_character = |it| {
        matches!(it, 'a'..='z' | 'A'..='Z' | '0'..='9' | '_')
            || matches!(it, 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='\u{2FF}' | '\u{370}'..='\u{1FFF}')
    };
    &rest[..rest.len() - letters[ascii..].trim_start_matches(is_name_character).len()]
}
