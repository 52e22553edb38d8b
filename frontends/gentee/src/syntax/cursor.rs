//! A position in a scanned file.

use purview_core::source::span::Span;
use purview_frontend::reader::Input;

use super::scan::{Mark, MarkKind};
use super::{first_word, starts_name};

pub(crate) struct Cursor {
    pub(crate) input: Input,
    pub(crate) code: String,
    pub(crate) marks: Vec<Mark>,
    pub(crate) at: usize,
    /// The index of the first mark that has not been passed.
    pub(crate) next_mark: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Next {
    Code,
    Open,
    Close,
    Text,
    End,
}

impl Cursor {
    /// The next mark that is still in force.
    pub(crate) fn mark(&mut self) -> Option<Mark> {
        while self.marks.get(self.next_mark)?.kind == MarkKind::Erased {
            self.next_mark += 1;
        }
        self.marks.get(self.next_mark).copied()
    }

    /// Passes the next mark, and gives its place.
    pub(crate) fn take_mark(&mut self) -> Span {
        let end = self.code.len();
        let (start, end) = self.mark().map_or((end, end), |it| (it.start, it.end));
        self.next_mark += 1;
        self.at = end;
        self.input.span(start, end)
    }

    /// The code from here to the next mark.
    pub(crate) fn stretch(&self) -> &str {
        let end = self.marks.get(self.next_mark).map_or(self.code.len(), |it| it.start);
        self.code.get(self.at..end).unwrap_or_default()
    }

    /// Passes blanks and line ends. Returns whether there is code before the next mark.
    pub(crate) fn skip_blanks(&mut self) -> bool {
        self.mark();
        let stretch = self.stretch();
        let (length, rest) = (stretch.len(), stretch.trim_ascii_start().len());
        self.at += length - rest;
        rest > 0
    }

    pub(crate) fn word(&self) -> &str {
        first_word(self.stretch())
    }

    pub(crate) fn word_span(&self) -> Span {
        self.input.span(self.at, self.at + self.word().len())
    }

    /// The span of the word that stands here, or else of one sign.
    pub(crate) fn token_span(&self) -> Span {
        self.input.span(self.at, self.at + self.word().len().max(1))
    }

    /// The name or macro that stands here, and the code after it.
    pub(crate) fn identifier(&self) -> Option<(&str, &str)> {
        let stretch = self.stretch();
        let sign = usize::from(stretch.starts_with('$'));
        let mut length = sign + first_word(&stretch[sign..]).len();
        length += usize::from(sign == 1 && stretch[length..].starts_with('$'));
        starts_name(&stretch[sign..])
            .then(|| (&stretch[..length], stretch[length..].trim_start_matches(' ')))
    }

    /// Blanks the text from `start` to the end of the mark `last`, and takes out the marks in it.
    pub(crate) fn erase(&mut self, start: usize, first: usize, last: usize) {
        let end = self.marks[last].end.max(start);
        self.code.replace_range(start..end, &" ".repeat(end - start));
        self.marks[first..=last].iter_mut().for_each(|it| it.kind = MarkKind::Erased);
    }

    /// The span of the last character of code before `offset`.
    pub(crate) fn span_before(&self, offset: usize) -> Span {
        let end = self.code[..offset].trim_ascii_end().len();
        self.input.span(self.code.floor_char_boundary(end.saturating_sub(1)), end)
    }

    /// How far the line that holds `offset` is indented. Long lines count as not indented.
    pub(crate) fn indentation(&self, offset: usize) -> usize {
        const LONGEST_LINE: usize = 400;
        let before = &self.input.text.as_bytes()[offset.saturating_sub(LONGEST_LINE)..offset];
        let line = before.rsplit(|it| matches!(it, b'\n' | b'\r')).next().unwrap_or_default();
        line.iter().take_while(|it| matches!(it, b' ' | b'\t')).count()
    }
}
