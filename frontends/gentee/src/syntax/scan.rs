//! Finds a file's blocks. The grammar cannot, because a `:` block ends with its physical line.
//!
//! The scanner also replaces comments and other ignored text with spaces, so every byte keeps its
//! offset.

use purview_frontend::limits::MAX_NESTING;
use purview_frontend::lines::line_end;
use purview_frontend::tokens::{Token, TokenKind};

use super::{first_word, is_name_byte, macro_length, starts_name};

/// Replaces text whose error the scanner has already reported.
pub(crate) const ERROR_PLACEHOLDER: u8 = b'#';
const MAX_NAME_LENGTH: usize = 255;
/// Each unclosed quote costs one more scan of the file.
const MAX_RESCANS: usize = 8;

pub(crate) struct ScannedFile {
    pub(crate) code: String,
    pub(crate) markers: Vec<Marker>,
    pub(crate) errors: Vec<ScanError>,
    /// Empty unless the scan was asked to record tokens.
    tokens: Vec<Token>,
}

/// A position at which the parser must stop, such as a brace.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Marker {
    pub(crate) kind: MarkerKind,
    pub(crate) start: usize,
    /// Equal to `start` where a line end opens or closes the block.
    pub(crate) end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MarkerKind {
    /// The start of a block, with the index of its closing marker.
    Open(Option<u32>),
    Close,
    Ifdef,
    /// Literal text in a `text` function.
    Text,
    /// A marker that an `ifdef` has removed.
    Erased,
}

pub(crate) enum ScanError {
    Syntax(usize, &'static str),
    TooDeep(usize),
}

/// A construct that is open at the scanner's position.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Frame {
    Block,
    /// Holds the closing byte, and the number of pending line ends when the bracket opened.
    Bracket(u8, usize),
    /// A string or binary literal, with its quote character and its start offset.
    Quoted(u8, usize),
    /// The body of a `text` function, with the start offset of the current run of text.
    Text(usize),
    /// `\{ }` in a `text` function. It replaces the `Text` frame until it ends.
    EmbeddedCode,
}

#[derive(Default)]
pub(super) struct Scanner<'a> {
    pub(super) text: &'a str,
    pub(super) code: Vec<u8>,
    pub(super) at: usize,
    pub(super) frames: Vec<Frame>,
    pub(super) errors: Vec<ScanError>,
    /// The number of frames that are literals. Code inside a literal has no blocks.
    pub(super) literal_depth: usize,
    /// The quotes that an earlier scan found to be unclosed.
    pub(super) unclosed_quotes: &'a [usize],
    /// The first multi-line literal that seems to end at the opening quote of another.
    pub(super) suspect_quote: Option<usize>,
    /// The tokens so far, if they are being recorded.
    pub(super) tokens: Option<Vec<Token>>,
    markers: Vec<Marker>,
    open_markers: Vec<usize>,
    open_colon_blocks: usize,
    /// Line ends that become spaces if the bracket around them is ever closed.
    pending_line_ends: Vec<usize>,
    is_text_header: bool,
    is_in_extern: bool,
}

pub(crate) fn scan(text: &str) -> ScannedFile {
    scan_with_retries(text, false)
}

/// Splits a file into tokens for the editor and the page.
pub(crate) fn tokens(text: &str) -> Vec<Token> {
    scan_with_retries(text, true).tokens
}

fn scan_with_retries(text: &str, records_tokens: bool) -> ScannedFile {
    let mut unclosed_quotes = Vec::new();
    loop {
        let code = text.as_bytes().to_vec();
        let tokens = records_tokens.then(Vec::new);
        let mut scanner =
            Scanner { text, code, tokens, unclosed_quotes: &unclosed_quotes, ..Scanner::default() };
        let open_quote = scanner.run();
        match open_quote {
            Some(quote) if unclosed_quotes.len() < MAX_RESCANS => {
                let suspect_quote = scanner.suspect_quote.unwrap_or(quote);
                unclosed_quotes.push(suspect_quote);
            }
            _ => return scanner.finish(open_quote),
        }
    }
}

impl Scanner<'_> {
    /// Returns the offset of the opening quote if the text ends inside a literal.
    fn run(&mut self) -> Option<usize> {
        self.launcher_options();
        while self.at < self.code.len() {
            // The limit protects the parser, which never sees the result of a scan for tokens.
            if self.frames.len() + self.open_colon_blocks > MAX_NESTING && self.tokens.is_none() {
                self.errors = vec![ScanError::TooDeep(self.at - 1)];
                return None;
            }
            let from = self.at;
            match self.frames.last() {
                Some(&Frame::Quoted(quote, start)) => self.quoted(quote, start),
                Some(&Frame::Text(start)) => self.text_body(start),
                _ => {
                    self.token();
                    self.record_code(from, self.at);
                    continue;
                }
            }
            self.record_literal_text(from, self.at);
        }
        self.frames.iter().find_map(|frame| match frame {
            Frame::Quoted(_, start) => Some(*start),
            _ => None,
        })
    }

    fn finish(mut self, open_quote: Option<usize>) -> ScannedFile {
        let end = self.code.len();
        if let Some(quote) = open_quote {
            self.reject(quote, end, "this quote is never closed");
        }
        for frame in std::mem::take(&mut self.frames) {
            if let Frame::Text(start) = frame {
                self.push_marker(MarkerKind::Text, start, end);
                self.close_block(end, end);
            }
        }
        self.close_colon_blocks(end);
        // Only whole characters were replaced, so the code is still valid UTF-8.
        let code = String::from_utf8(self.code)
            .unwrap_or_else(|it| String::from_utf8_lossy(it.as_bytes()).into_owned());
        ScannedFile {
            code,
            markers: self.markers,
            errors: self.errors,
            tokens: self.tokens.unwrap_or_default(),
        }
    }

    fn launcher_options(&mut self) {
        while self.code.get(self.at) == Some(&b'#') {
            let end = line_end(self.text, self.at);
            self.record(TokenKind::Other, self.at, end);
            self.blank(self.at, self.after_line_end(end));
        }
    }

    fn token(&mut self) {
        let at = self.at;
        let (byte, next) = (self.code[at], self.code.get(at + 1).copied());
        self.at += 1;
        match (byte, next) {
            (b' ', _) => {
                self.at += self.code[self.at..].iter().take_while(|it| **it == b' ').count()
            }
            _ if is_name_byte(byte) => self.word(at),
            (b'\r', Some(b'\n')) => {
                self.at += 1;
                self.code[at + 1] = b' ';
                self.physical_line_end(at);
            }
            (b'\n' | b'\r', _) => self.physical_line_end(at),
            (b';', _) => self.logical_line_end(at),
            (b'/', Some(b'/')) => self.comment(at, line_end(self.text, at)),
            (b'/', Some(b'*')) => match self.find(at + 2, "*/") {
                Some(end) => self.comment(at, end),
                None => {
                    self.record(TokenKind::Comment, at, self.code.len());
                    self.reject(at, self.code.len(), "this comment is never closed");
                }
            },
            (b'\\', Some(b'\r' | b'\n')) => self.blank(at, self.after_line_end(at + 1)),
            (b'"' | b'\'', _) => {
                self.open_quote(byte, at);
                self.record(TokenKind::String, at, self.at);
            }
            (b'$', Some(b'"')) => {
                self.path(at);
                self.record_path(at, self.at);
            }
            (b'$', _) if let Some(length) = macro_length(&self.text[at..]) => self.at = at + length,
            (b'(', _) => self.open_bracket(b')'),
            (b'[', _) => self.open_bracket(b']'),
            (b'%', Some(b'{')) => {
                self.at += 1;
                self.open_bracket(b'}');
            }
            (b')' | b']', _) => self.close_bracket(byte),
            (b'}', _) if self.literal_depth > 0 => self.close_bracket(byte),
            (b'}', _) => self.close_brace(at),
            (b'{', _) if self.literal_depth == 0 => {
                self.frames.push(Frame::Block);
                self.open_block(at, at + 1);
            }
            (b':', _) if self.literal_depth == 0 => {
                self.open_colon_blocks += 1;
                self.open_block(at, at + 1);
            }
            // The real compiler ignores characters that have no meaning.
            (..b' ' | b'#' | b'`' | b'\\' | b'$' | 0x7F, _) => self.code[at] = b' ',
            _ => {}
        }
    }

    fn comment(&mut self, start: usize, end: usize) {
        self.record(TokenKind::Comment, start, end);
        self.blank(start, end);
    }

    fn word(&mut self, start: usize) {
        let word = first_word(&self.text[start..]);
        self.at = start + word.len();
        match word {
            _ if word.len() > MAX_NAME_LENGTH && word.chars().count() > MAX_NAME_LENGTH => {
                self.reject(start, self.at, "a name has at most 255 characters");
            }
            _ if self.literal_depth > 0 => {}
            "ifdef" => self.push_marker(MarkerKind::Ifdef, start, self.at),
            "extern" => self.is_in_extern = true,
            // `text` only starts a function at the start of a statement. Elsewhere it is a mistake,
            // which should not turn the rest of the file into literal text.
            "text" if !self.is_in_extern => {
                let before = self.code[..start].iter().rfind(|it| **it != b' ');
                self.is_text_header |= matches!(before, None | Some(b'\n' | b'{' | b'}' | b':'))
                    && starts_name(self.text[self.at..].trim_start_matches([' ', '\t']));
            }
            _ => {}
        }
    }

    fn physical_line_end(&mut self, at: usize) {
        if self.literal_depth > 0 {
            self.code[at] = b' ';
            return;
        }
        self.logical_line_end(at);
        if std::mem::take(&mut self.is_text_header) {
            self.open_block(at, at);
            self.open_text();
        } else {
            self.close_colon_blocks(at);
        }
    }

    fn logical_line_end(&mut self, at: usize) {
        self.code[at] = b'\n';
        self.pending_line_ends.push(at);
    }

    fn close_colon_blocks(&mut self, at: usize) {
        for _ in 0..std::mem::take(&mut self.open_colon_blocks) {
            self.close_block(at, at);
        }
    }

    pub(super) fn open_bracket(&mut self, closer: u8) {
        self.frames.push(Frame::Bracket(closer, self.pending_line_ends.len()));
    }

    fn close_bracket(&mut self, closer: u8) {
        if let Some(&Frame::Bracket(expected, first)) = self.frames.last()
            && expected == closer
        {
            self.frames.pop();
            for line_end in self.pending_line_ends.drain(first.min(self.pending_line_ends.len())..)
            {
                self.code[line_end] = b' ';
            }
        }
    }

    fn close_brace(&mut self, at: usize) {
        while let Some(Frame::Bracket(b')' | b']', _)) = self.frames.last() {
            self.frames.pop();
        }
        match self.frames.last() {
            Some(Frame::Bracket(..)) => self.close_bracket(b'}'),
            Some(Frame::EmbeddedCode) => {
                self.code[at] = b'\n';
                self.close_colon_blocks(at);
                self.frames.pop();
                self.open_text();
            }
            _ => {
                self.frames.pop();
                self.close_block(at, at + 1);
            }
        }
    }

    fn open_block(&mut self, start: usize, end: usize) {
        self.open_markers.push(self.markers.len());
        self.push_marker(MarkerKind::Open(None), start, end);
    }

    pub(super) fn close_block(&mut self, start: usize, end: usize) {
        if let Some(opener) = self.open_markers.pop() {
            self.markers[opener].kind = MarkerKind::Open(Some(self.markers.len() as u32));
        }
        self.is_in_extern = false;
        self.push_marker(MarkerKind::Close, start, end);
    }

    pub(super) fn push_marker(&mut self, kind: MarkerKind, start: usize, end: usize) {
        self.markers.push(Marker { kind, start, end });
    }

    /// Replaces `start..end` with spaces, and moves past it.
    pub(super) fn blank(&mut self, start: usize, end: usize) {
        self.code[start..end].fill(b' ');
        self.at = end;
    }

    pub(super) fn reject(&mut self, start: usize, end: usize, message: &'static str) {
        self.errors.push(ScanError::Syntax(start, message));
        self.blank(start, end);
        self.code[start] = ERROR_PLACEHOLDER;
    }

    /// The offset just after the next `needle`.
    pub(super) fn find(&self, from: usize, needle: &str) -> Option<usize> {
        Some(from + self.text.get(from..)?.find(needle)? + needle.len())
    }

    pub(super) fn after_line_end(&self, at: usize) -> usize {
        let length = if self.text[at..].starts_with("\r\n") { 2 } else { 1 };
        (at + length).min(self.text.len())
    }
}
