//! Scans strings, binary data and the bodies of `text` functions.

use purview_frontend::lines::line_end;
use purview_frontend::tokens::TokenKind;

use super::scan::{Frame, MarkerKind, Scanner};
use super::{is_name_byte, macro_length};

impl Scanner<'_> {
    pub(super) fn open_quote(&mut self, quote: u8, at: usize) {
        let mut following = self.text[at + 1..].chars();
        if self.unclosed_quotes.contains(&at) {
            self.reject_line(at);
        } else if let (b'\'', Some(only), Some('\'')) = (quote, following.next(), following.next())
        {
            self.at = at + only.len_utf8() + 2;
            if only.is_ascii_control() {
                self.code[at + 1] = b' ';
            }
        } else {
            self.frames.push(Frame::Quoted(quote, at));
            self.literal_depth += 1;
        }
    }

    /// Scans a `$"..."` string, which has no backslash escapes.
    pub(super) fn path(&mut self, start: usize) {
        let mut end = start + 1;
        while self.code.get(end) == Some(&b'"') {
            let Some(after_quote) = self.find(end + 1, "\"") else {
                return self.reject_line(start);
            };
            end = after_quote;
        }
        self.skip_literal_text(start, end);
    }

    pub(super) fn open_text(&mut self) {
        self.frames.push(Frame::Text(self.at));
        self.literal_depth += 1;
    }

    /// Advances past the next escape, or to the end of the literal that opened at `start`.
    pub(super) fn quoted(&mut self, quote: u8, start: usize) {
        let from = self.at;
        let Some(at) = self.skip_until(|it| it == quote || it == b'\\') else { return };
        self.record_literal_text(from, at);
        if self.code[at] == quote {
            self.at = at + 1;
            self.close_literal();
            let runs_into_word =
                self.code.get(self.at).is_some_and(|it| is_name_byte(*it) || *it == b'\\');
            if runs_into_word
                && self.suspect_quote.is_none()
                && self.text[start..at].contains(['\n', '\r'])
            {
                self.suspect_quote = Some(start);
            }
        } else if quote == b'\'' && self.code.get(at + 1) == Some(&b'"') {
            self.skip_literal_text(at, self.find(at + 2, "\"").unwrap_or(self.code.len()));
        } else {
            self.escape(at);
        }
    }

    /// Advances past the next escape in the run of text that began at `start`.
    pub(super) fn text_body(&mut self, start: usize) {
        let from = self.at;
        let Some(at) = self.skip_until(|it| it == b'\\') else { return };
        self.record_literal_text(from, at);
        match self.code.get(at + 1) {
            Some(b'!') => {
                self.end_text_run(start, at);
                self.close_block(at, at + 2);
            }
            Some(b'{') => {
                self.end_text_run(start, at);
                self.frames.push(Frame::EmbeddedCode);
            }
            Some(b'@') => {
                self.at = at + 2;
                let ends_name = |it| !is_name_byte(it) && !matches!(it, b'.' | b' ' | b'\t' | b'$');
                if self.skip_until(ends_name).is_some_and(|it| self.code[it] == b'(') {
                    self.at += 1;
                    self.record(TokenKind::Other, at, at + 2);
                    self.record_code(at + 2, self.at);
                    self.open_bracket(b')');
                }
            }
            _ => self.escape(at),
        }
    }

    fn end_text_run(&mut self, start: usize, end: usize) {
        self.push_marker(MarkerKind::Text, start, end);
        self.record(TokenKind::Other, end, end + 2);
        self.blank(end, end + 2);
        self.close_literal();
    }

    fn close_literal(&mut self) {
        self.frames.pop();
        self.literal_depth -= 1;
    }

    fn escape(&mut self, at: usize) {
        let end_of_text = self.code.len();
        match self.code.get(at + 1) {
            Some(b'(') => {
                self.at = at + 2;
                self.record(TokenKind::Other, at, self.at);
                self.open_bracket(b')');
            }
            Some(b'$') if let Some(length) = macro_length(&self.text[at + 1..]) => {
                self.at = at + 1;
                self.record(TokenKind::Other, at, self.at);
                self.record(TokenKind::Word, self.at, self.at + length);
            }
            Some(b'\\' | b'"') => self.at = at + 2,
            Some(b'\r' | b'\n') => self.blank(at, self.after_line_end(at + 1)),
            Some(b'<') => self.skip_literal_text(at, self.find(at, ">").unwrap_or(end_of_text)),
            Some(b'*') => self.blank(at, self.find(at + 2, "*\\").unwrap_or(end_of_text)),
            Some(b'[') => {
                let raw_end =
                    self.find(at, "]").and_then(|it| self.find(it, &self.text[at + 1..it]));
                self.blank(at, raw_end.unwrap_or(end_of_text));
            }
            _ => self.at = at + 1,
        }
    }

    fn reject_line(&mut self, quote: usize) {
        // Keep a `{` at the end of the line, or its `}` would become a second error.
        let line = self.text[quote..line_end(self.text, quote)].trim_end();
        let end = quote + line.strip_suffix('{').unwrap_or(line).len();
        self.reject(quote, end, "this quote is never closed");
    }

    /// Skips literal text up to the first byte for which `stops` is true, and returns its offset.
    fn skip_until(&mut self, stops: impl Fn(u8) -> bool) -> Option<usize> {
        let found = self.code[self.at..].iter().position(|it| stops(*it)).map(|it| self.at + it);
        self.skip_literal_text(self.at, found.unwrap_or(self.code.len()));
        found
    }

    /// Skips literal text. Control characters become spaces, so a line end in it ends no statement.
    fn skip_literal_text(&mut self, start: usize, end: usize) {
        self.code[start..end].iter_mut().for_each(|it| *it = b' '.max(*it));
        self.at = end;
    }
}
