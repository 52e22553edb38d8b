//! Places in the main file as the page counts them: UTF-16 units, with one for each line end.

use purview_core::source::files::{Location, Sources};
use purview_core::source::text::displayable;

use crate::Place;
use crate::editor::units;

pub(super) struct Offsets<'a> {
    sources: &'a Sources,
    /// For each byte of the main file, and for its end.
    at: Vec<u32>,
}

pub(super) type Stretch = [u32; 2];

impl<'a> Offsets<'a> {
    pub(super) fn new(sources: &'a Sources) -> Self {
        let (text, mut at, mut count) = (sources.main().text(), Vec::new(), 0);
        for (index, character) in text.char_indices() {
            at.extend(std::iter::repeat_n(count, character.len_utf8()));
            count += if text[index..].starts_with("\r\n") { 0 } else { units(character) as u32 };
        }
        at.push(count);
        Self { sources, at }
    }

    /// The text that these offsets are in.
    pub(super) fn text(&self) -> String {
        displayable(self.sources.main().text()).replace("\r\n", "\n").replace('\r', "\n")
    }

    /// `None` for text of another file.
    pub(super) fn of(&self, location: Location) -> Option<Stretch> {
        let start = *self.at.get(location.start as usize)?;
        Some([start, self.at.get(location.end as usize).map_or(start, |it| start.max(*it))])
    }

    /// Text of another file stands where it is included.
    pub(super) fn nearest(&self, location: Location) -> Option<Stretch> {
        let sites = self.sources.expansion_chain(location).map(|it| it.site);
        std::iter::once(location).chain(sites).find_map(|it| self.of(it))
    }

    /// The word that starts at `place`.
    pub(super) fn word_at(&self, place: &Place) -> Option<Stretch> {
        let start = self.sources.offset(&place.file, place.line, place.column)?;
        let rest = self.sources.main().text().get(start as usize..)?;
        let is_part = |it: char| it.is_alphanumeric() || "_$#".contains(it);
        let end = start + rest.find(|it| !is_part(it)).unwrap_or(rest.len()) as u32;
        self.of(Location { start, end, expansion: None })
    }
}
