//! A rough split into tokens that never fails, for text that the grammar has not accepted.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A name, a keyword or a number.
    Word,
    /// A string, or its last part.
    Text,
    /// A part of a string that ends with `${`.
    TextBeforeCode,
    /// One character. Those beyond ASCII give their first byte.
    Sign(u8),
    UnclosedString,
    /// A comment, or a string of several lines, that runs to the end of the file.
    Endless,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

pub(crate) struct Tokens<'t> {
    text: &'t str,
    at: usize,
    /// For each string whose code is being read: its quote, and the braces open in that code.
    strings: Vec<(&'static [u8], usize)>,
}

impl<'t> Tokens<'t> {
    pub(crate) fn new(text: &'t str, at: usize) -> Self {
        Self { text, at, strings: Vec::new() }
    }

    /// Continues from `offset`, which must be in the same stretch of code as the last token.
    pub(crate) fn seek(&mut self, offset: usize) {
        self.at = offset;
    }

    /// How many strings hold the code that is being read.
    pub(crate) fn strings_open(&self) -> usize {
        self.strings.len()
    }

    fn string(&mut self, quote: &'static [u8]) -> Kind {
        let (bytes, is_one_line) = (self.text.as_bytes(), quote.len() == 1);
        loop {
            match &bytes[self.at..] {
                [] if !is_one_line => return Kind::Endless,
                [] | [b'\n' | b'\r', ..] if is_one_line => {
                    self.strings.clear();
                    return Kind::UnclosedString;
                }
                [b'\\', next, ..] if !matches!(next, b'\n' | b'\r') => self.at += 2,
                [b'$', b'{', ..] if quote[0] == b'"' => {
                    self.at += 2;
                    self.strings.push((quote, 0));
                    return Kind::TextBeforeCode;
                }
                rest @ [b'"' | b'\'' | b'`', ..] if rest.starts_with(quote) => {
                    self.at += quote.len();
                    return Kind::Text;
                }
                _ => self.at += 1,
            }
        }
    }

    fn sign(&mut self, sign: u8) -> Kind {
        self.at = self.text.ceil_char_boundary(self.at);
        match (sign, self.strings.last_mut()) {
            (b'}', Some(&mut (quote, 0))) => {
                self.strings.pop();
                return self.string(quote);
            }
            (b'}', Some((_, braces))) => *braces -= 1,
            (b'{', Some((_, braces))) => *braces += 1,
            _ => {}
        }
        Kind::Sign(sign)
    }
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let start = skip_blanks(self.text, self.at);
        let rest = &self.text.as_bytes()[start..];
        let first = *rest.first()?;
        self.at = start + 1;
        let kind = match rest {
            [b'"', b'"', b'"', ..] => {
                self.at += 2;
                self.string(b"\"\"\"")
            }
            [b'"', ..] => self.string(b"\""),
            [b'\'', ..] => self.string(b"'"),
            [b'`', ..] => self.string(b"`"),
            [b'/', b'*', ..] => {
                self.at = self.text.len();
                Kind::Endless
            }
            _ => match word_at(self.text, start).len() {
                0 => self.sign(first),
                length => {
                    self.at = start + length;
                    Kind::Word
                }
            },
        };
        Some(Token { kind, start, end: self.at })
    }
}

/// Where the next token starts. A comment that is never closed counts as one.
pub(crate) fn skip_blanks(text: &str, mut at: usize) -> usize {
    loop {
        at += match &text.as_bytes()[at..] {
            [b' ' | b'\t'..=b'\r', ..] => 1,
            rest @ [b'/', b'/', ..] => {
                rest.iter().position(|it| matches!(it, b'\n' | b'\r')).unwrap_or(rest.len())
            }
            [b'/', b'*', ..] => match text[at + 2..].find("*/") {
                Some(length) => length + 4,
                None => return at,
            },
            _ => return at,
        };
    }
}

/// The word that starts at `at`, with its `$`. It is empty if there is none.
pub(crate) fn word_at(text: &str, at: usize) -> &str {
    let rest = &text[at..];
    let letters = rest.strip_prefix('$').unwrap_or(rest);
    let ascii = letters.bytes().take_while(|it| it.is_ascii_alphanumeric() || *it == b'_').count();
    if letters.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return &rest[..rest.len() - letters.len() + ascii];
    }
    let is_letter = |it| {
        matches!(it, 'a'..='z' | 'A'..='Z' | '0'..='9' | '_')
            || matches!(it, 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='\u{2FF}' | '\u{370}'..='\u{1FFF}')
    };
    &rest[..rest.len() - letters[ascii..].trim_start_matches(is_letter).len()]
}
