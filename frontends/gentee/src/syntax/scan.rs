//! Finds a file's blocks, which a grammar cannot: a `:` block ends with its physical line.
//!
//! The scan also blanks what the grammar should not see. Every byte keeps its offset.

use purview_frontend::limits::MAX_NESTING;
use purview_frontend::lines::line_end;
use purview_frontend::tokens::{Token, TokenKind};

use super::{first_word, is_name_byte, macro_length, starts_name};

/// Stands in the code for text whose fault the scan has reported.
pub(crate) const REPORTED: u8 = b'#';
const LONGEST_NAME: usize = 255;
/// Each quote that lacks its partner costs one more scan.
const MAX_RESCANS: usize = 8;

pub(crate) struct Scanned {
    pub(crate) code: String,
    pub(crate) marks: Vec<Mark>,
    pub(crate) problems: Vec<Problem>,
    /// Empty unless the scan was asked to record tokens.
    tokens: Vec<Token>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub(crate) kind: MarkKind,
    pub(crate) start: usize,
    /// Equal to `start` where a line end opens or closes the block.
    pub(crate) end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MarkKind {
    /// With the index of its closing mark.
    Open(Option<u32>),
    Close,
    Ifdef,
    /// A stretch of a `text` function that is not code.
    Text,
    /// An `ifdef` has taken it out.
    Erased,
}

pub(crate) enum Problem {
    Syntax(usize, &'static str),
    TooDeep(usize),
}

/// What is open at some point of the text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Frame {
    Block,
    /// With its closer, and the number of line ends that waited when it opened.
    Bracket(u8, usize),
    /// With its quote and its offset.
    Quoted(u8, usize),
    /// With the offset at which its current stretch starts.
    Text(usize),
    /// `\{ }`, which takes the place of its text until it ends.
    Piece,
}

#[derive(Default)]
pub(super) struct Scanner<'a> {
    pub(super) text: &'a str,
    pub(super) code: Vec<u8>,
    pub(super) at: usize,
    pub(super) frames: Vec<Frame>,
    pub(super) problems: Vec<Problem>,
    /// How many of the frames are literals. The code inside one has no blocks.
    pub(super) literals: usize,
    /// The quotes that an earlier scan found to have no partner.
    pub(super) unclosed: &'a [usize],
    /// The first literal that spans lines and seems to end at the start of another.
    pub(super) suspect: Option<usize>,
    /// The tokens so far, if they are being recorded.
    pub(super) tokens: Option<Vec<Token>>,
    marks: Vec<Mark>,
    open_marks: Vec<usize>,
    colons: usize,
    /// Line ends that do not count if the bracket around them is ever closed.
    waiting: Vec<usize>,
    is_text_header: bool,
    is_in_extern: bool,
}

pub(crate) fn scan(text: &str) -> Scanned {
    scan_with_retries(text, false)
}

/// Splits a file into tokens for the editor and the page.
pub(crate) fn tokens(text: &str) -> Vec<Token> {
    scan_with_retries(text, true).tokens
}

fn scan_with_retries(text: &str, records_tokens: bool) -> Scanned {
    let mut unclosed = Vec::new();
    loop {
        let code = text.as_bytes().to_vec();
        let tokens = records_tokens.then(Vec::new);
        let mut scanner = Scanner { text, code, tokens, unclosed: &unclosed, ..Scanner::default() };
        let open_quote = scanner.run();
        match open_quote {
            Some(quote) if unclosed.len() < MAX_RESCANS => {
                let suspect = scanner.suspect.unwrap_or(quote);
                unclosed.push(suspect);
            }
            _ => return scanner.finish(open_quote),
        }
    }
}

impl Scanner<'_> {
    /// Gives the quote of a literal that the text ends in.
    fn run(&mut self) -> Option<usize> {
        self.launcher_options();
        while self.at < self.code.len() {
            // The limit protects the parser, which never sees the result of a scan for tokens.
            if self.frames.len() + self.colons > MAX_NESTING && self.tokens.is_none() {
                self.problems = vec![Problem::TooDeep(self.at - 1)];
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

    fn finish(mut self, open_quote: Option<usize>) -> Scanned {
        let end = self.code.len();
        if let Some(quote) = open_quote {
            self.reject(quote, end, "this quote is never closed");
        }
        for frame in std::mem::take(&mut self.frames) {
            if let Frame::Text(start) = frame {
                self.mark(MarkKind::Text, start, end);
                self.close_block(end, end);
            }
        }
        self.close_colons(end);
        // Only whole characters were replaced, so nothing is lost.
        let code = String::from_utf8(self.code)
            .unwrap_or_else(|it| String::from_utf8_lossy(it.as_bytes()).into_owned());
        Scanned {
            code,
            marks: self.marks,
            problems: self.problems,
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
            (b'}', _) if self.literals > 0 => self.close_bracket(byte),
            (b'}', _) => self.close_brace(at),
            (b'{', _) if self.literals == 0 => {
                self.frames.push(Frame::Block);
                self.open_block(at, at + 1);
            }
            (b':', _) if self.literals == 0 => {
                self.colons += 1;
                self.open_block(at, at + 1);
            }
            // The compiler drops each character that it has no use for.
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
            _ if word.len() > LONGEST_NAME && word.chars().count() > LONGEST_NAME => {
                self.reject(start, self.at, "a name has at most 255 characters");
            }
            _ if self.literals > 0 => {}
            "ifdef" => self.mark(MarkKind::Ifdef, start, self.at),
            "extern" => self.is_in_extern = true,
            // Anywhere else the word is a mistake, which should not turn the rest into text.
            "text" if !self.is_in_extern => {
                let before = self.code[..start].iter().rfind(|it| **it != b' ');
                self.is_text_header |= matches!(before, None | Some(b'\n' | b'{' | b'}' | b':'))
                    && starts_name(self.text[self.at..].trim_start_matches([' ', '\t']));
            }
            _ => {}
        }
    }

    fn physical_line_end(&mut self, at: usize) {
        if self.literals > 0 {
            self.code[at] = b' ';
            return;
        }
        self.logical_line_end(at);
        if std::mem::take(&mut self.is_text_header) {
            self.open_block(at, at);
            self.open_text();
        } else {
            self.close_colons(at);
        }
    }

    fn logical_line_end(&mut self, at: usize) {
        self.code[at] = b'\n';
        self.waiting.push(at);
    }

    fn close_colons(&mut self, at: usize) {
        for _ in 0..std::mem::take(&mut self.colons) {
            self.close_block(at, at);
        }
    }

    pub(super) fn open_bracket(&mut self, closer: u8) {
        self.frames.push(Frame::Bracket(closer, self.waiting.len()));
    }

    fn close_bracket(&mut self, closer: u8) {
        if let Some(&Frame::Bracket(expected, first)) = self.frames.last()
            && expected == closer
        {
            self.frames.pop();
            for line_end in self.waiting.drain(first.min(self.waiting.len())..) {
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
            Some(Frame::Piece) => {
                self.code[at] = b'\n';
                self.close_colons(at);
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
        self.open_marks.push(self.marks.len());
        self.mark(MarkKind::Open(None), start, end);
    }

    pub(super) fn close_block(&mut self, start: usize, end: usize) {
        if let Some(opener) = self.open_marks.pop() {
            self.marks[opener].kind = MarkKind::Open(Some(self.marks.len() as u32));
        }
        self.is_in_extern = false;
        self.mark(MarkKind::Close, start, end);
    }

    pub(super) fn mark(&mut self, kind: MarkKind, start: usize, end: usize) {
        self.marks.push(Mark { kind, start, end });
    }

    /// Blanks `start..end`, and goes on after it.
    pub(super) fn blank(&mut self, start: usize, end: usize) {
        self.code[start..end].fill(b' ');
        self.at = end;
    }

    pub(super) fn reject(&mut self, start: usize, end: usize, message: &'static str) {
        self.problems.push(Problem::Syntax(start, message));
        self.blank(start, end);
        self.code[start] = REPORTED;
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
