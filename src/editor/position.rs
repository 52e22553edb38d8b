//! Positions as editors and browsers count them: from 0, and in UTF-16 units.

use purview_core::source::files::{File, Location};
use purview_core::source::text::escaped_byte;
use serde::{Deserialize, Serialize};

use super::Workspace;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FileRange {
    pub file: String,
    pub range: Range,
}

impl Position {
    /// The byte offset in `text`. A position past the end of a line, or of the text, is clamped.
    pub fn offset_in(self, text: &str) -> usize {
        let mut rest = text;
        for _ in 0..self.line {
            let Some(end) = rest.find(['\n', '\r']) else { return text.len() };
            rest = &rest[end + if rest[end..].starts_with("\r\n") { 2 } else { 1 }..];
        }
        let mut left = self.character as usize;
        let is_at_position = |it: char| {
            let is_reached = left == 0 || matches!(it, '\n' | '\r');
            left = left.saturating_sub(utf16_length(it));
            is_reached
        };
        text.len() - rest.len() + rest.find(is_at_position).unwrap_or(rest.len())
    }

    fn new(file: &File, offset: usize) -> Self {
        let line = file.line_index(offset);
        let before = &file.text()[file.line_range(line).start..offset];
        let character =
            if before.is_ascii() { before.len() } else { before.chars().map(utf16_length).sum() };
        Self { line: line as u32, character: character as u32 }
    }
}

/// An editor shows a byte that is not UTF-8 as one character.
pub(crate) fn utf16_length(character: char) -> usize {
    escaped_byte(character).map_or(character.len_utf16(), |_| 1)
}

impl Workspace {
    pub(crate) fn file(&self, name: &str) -> Option<&File> {
        self.sources().files().iter().find(|it| it.name() == name)
    }

    pub(crate) fn offset(&self, file: &str, position: Position) -> Option<u32> {
        self.file(file).map(|file| file.base() + position.offset_in(file.text()) as u32)
    }

    pub(crate) fn range(&self, location: Location) -> Range {
        let file = self.sources().file(location);
        let bytes = file.range(location);
        Range { start: Position::new(file, bytes.start), end: Position::new(file, bytes.end) }
    }

    pub(crate) fn file_range(&self, location: Location) -> FileRange {
        FileRange { file: self.sources().file(location).name().into(), range: self.range(location) }
    }
}
