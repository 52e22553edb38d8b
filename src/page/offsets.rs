//! Offsets in the main file as the page counts them: in UTF-16 units, with any line break as one.

use purview_core::source::files::{Location, Sources};
use purview_core::source::text::displayable;

use crate::Place;
use crate::editor::utf16_length;

pub(super) struct Offsets<'a> {
    sources: &'a Sources,
    /// For each byte of the main file, and for its end.
    at: Vec<u32>,
}

pub(super) type TextRange = [u32; 2];

impl<'a> Offsets<'a> {
    pub(super) fn new(sources: &'a Sources) -> Self {
        let (text, mut at, mut count) = (sources.main().text(), Vec::new(), 0);
        for (index, character) in text.char_indices() {
            at.extend(std::iter::repeat_n(count, character.len_utf8()));
            count +=
                if text[index..].starts_with("\r\n") { 0 } else { utf16_length(character) as u32 };
        }
        at.push(count);
        Self { sources, at }
    }

    /// The text that these offsets are in.
    pub(super) fn text(&self) -> String {
        displayable(self.sources.main().text()).replace("\r\n", "\n").replace('\r', "\n")
    }

    /// `None` for text of another file.
    pub(super) fn of(&self, location: Location) -> Option<TextRange> {
        let start = *self.at.get(location.start as usize)?;
        Some([start, self.at.get(location.end as usize).map_or(start, |it| start.max(*it))])
    }

    /// Like [`Self::of`], but text of another file maps to its include.
    pub(super) fn nearest(&self, location: Location) -> Option<TextRange> {
        let sites = self.sources.expansion_chain(location).map(|it| it.site);
        std::iter::once(location).chain(sites).find_map(|it| self.of(it))
    }

    pub(super) fn of_place(&self, place: &Place) -> Option<u32> {
        self.at.get(self.sources.offset(&place.file, place.line, place.column)? as usize).copied()
    }
}
