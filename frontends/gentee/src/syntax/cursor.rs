//! A position in a scanned file.

use purview_core::source::span::Span;
use purview_frontend::reader::Input;

use super::scan::{Marker, MarkerKind};
use super::{first_word, starts_name};

pub(crate) struct Cursor {
    pub(crate) input: Input,
    pub(crate) code: String,
    pub(crate) markers: Vec<Marker>,
    pub(crate) at: usize,
    /// The index of the first marker that has not been consumed.
    pub(crate) next_marker: usize,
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
    /// The next marker that has not been erased.
    pub(crate) fn peek_marker(&mut self) -> Option<Marker> {
        while self.markers.get(self.next_marker)?.kind == MarkerKind::Erased {
            self.next_marker += 1;
        }
        self.markers.get(self.next_marker).copied()
    }

    /// Consumes the next marker, and returns its span.
    pub(crate) fn take_marker(&mut self) -> Span {
        let end = self.code.len();
        let (start, end) = self.peek_marker().map_or((end, end), |it| (it.start, it.end));
        self.next_marker += 1;
        self.at = end;
        self.input.span(start, end)
    }

    /// The code from the cursor to the next marker.
    pub(crate) fn segment(&self) -> &str {
        let end = self.markers.get(self.next_marker).map_or(self.code.len(), |it| it.start);
        self.code.get(self.at..end).unwrap_or_default()
    }

    /// Skips whitespace and line ends. Returns whether there is code before the next marker.
    pub(crate) fn skip_whitespace(&mut self) -> bool {
        self.peek_marker();
        let segment = self.segment();
        let (length, rest) = (segment.len(), segment.trim_ascii_start().len());
        self.at += length - rest;
        rest > 0
    }

    pub(crate) fn word(&self) -> &str {
        first_word(self.segment())
    }

    pub(crate) fn word_span(&self) -> Span {
        self.input.span(self.at, self.at + self.word().len())
    }

    /// The span of the word at the cursor, or else of one punctuation character.
    pub(crate) fn token_span(&self) -> Span {
        self.input.span(self.at, self.at + self.word().len().max(1))
    }

    /// The name or macro at the cursor, and the code after it.
    pub(crate) fn identifier(&self) -> Option<(&str, &str)> {
        let segment = self.segment();
        let dollar = usize::from(segment.starts_with('$'));
        let mut length = dollar + first_word(&segment[dollar..]).len();
        length += usize::from(dollar == 1 && segment[length..].starts_with('$'));
        starts_name(&segment[dollar..])
            .then(|| (&segment[..length], segment[length..].trim_start_matches(' ')))
    }

    /// Replaces the text from `start` to the end of marker `last` with spaces, and erases the
    /// markers `first..=last`.
    pub(crate) fn erase(&mut self, start: usize, first: usize, last: usize) {
        let end = self.markers[last].end.max(start);
        self.code.replace_range(start..end, &" ".repeat(end - start));
        self.markers[first..=last].iter_mut().for_each(|it| it.kind = MarkerKind::Erased);
    }

    /// The span of the last character of code before `offset`.
    pub(crate) fn span_before(&self, offset: usize) -> Span {
        let end = self.code[..offset].trim_ascii_end().len();
        self.input.span(self.code.floor_char_boundary(end.saturating_sub(1)), end)
    }

    /// The indentation of the line that contains `offset`. The search for the start of the line is
    /// bounded, so the result is unreliable for very long lines.
    pub(crate) fn indentation(&self, offset: usize) -> usize {
        const MAX_LINE_LENGTH: usize = 400;
        let before = &self.input.text.as_bytes()[offset.saturating_sub(MAX_LINE_LENGTH)..offset];
        let line = before.rsplit(|it| matches!(it, b'\n' | b'\r')).next().unwrap_or_default();
        line.iter().take_while(|it| matches!(it, b' ' | b'\t')).count()
    }
}
