//! The source files of a program, and locations in them.
//!
//! All files share one range of offsets, so a location needs no file id.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::id_type;
use crate::support::ids::IdVec;

id_type!(pub ExpansionId);

/// A range in a file, with the include or macro expansion through which it entered the program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Location {
    pub start: u32,
    pub end: u32,
    pub expansion: Option<ExpansionId>,
}

/// One insertion of text: an include, or an expansion of a macro or template.
#[derive(Clone, Copy, Debug)]
pub struct Expansion {
    pub kind: ExpansionKind,
    pub site: Location,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExpansionKind {
    Include,
    /// A library that is included implicitly.
    Library,
    Macro,
    Template,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    User,
    /// Text that is built into purview. Messages point at the user's line that brought it in.
    BuiltIn,
}

#[derive(Clone, Debug)]
pub struct File {
    name: String,
    text: Arc<String>,
    base: u32,
    provenance: Provenance,
    line_starts: OnceLock<Vec<u32>>,
    /// The number of characters before each fixed-size block of the text.
    block_characters: OnceLock<Vec<u32>>,
}

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineColumn {
    pub line: u32,
    pub column: u32,
}

/// All the files and expansions of a program. Cloning it is cheap, as a clone shares them.
#[derive(Clone, Debug)]
pub struct Sources {
    files: Arc<Vec<File>>,
    expansions: Arc<IdVec<ExpansionId, Expansion>>,
}

impl Sources {
    /// Creates the sources with their main file, so that every offset has a file.
    pub fn new(name: String, text: String) -> Self {
        let main = File::new(name, text, 0, Provenance::User);
        Self { files: Arc::new(vec![main]), expansions: Arc::default() }
    }

    pub fn main(&self) -> &File {
        &self.files[0]
    }

    pub fn files(&self) -> &[File] {
        &self.files
    }

    pub fn add(&mut self, name: String, text: String, provenance: Provenance) -> &File {
        // The gap of one byte distinguishes the end of one file from the start of the next.
        let base = self.files.last().map_or(0, |last| last.base + last.text.len() as u32 + 1);
        Arc::make_mut(&mut self.files).push(File::new(name, text, base, provenance));
        &self.files[self.files.len() - 1]
    }

    pub fn expand(&mut self, kind: ExpansionKind, site: Location) -> ExpansionId {
        Arc::make_mut(&mut self.expansions).push(Expansion { kind, site })
    }

    pub fn file(&self, location: Location) -> &File {
        &self.files[self.files.partition_point(|file| file.base <= location.start) - 1]
    }

    pub fn text(&self, location: Location) -> &str {
        let file = self.file(location);
        file.text.get(file.range(location)).unwrap_or_default()
    }

    pub fn line_column(&self, location: Location) -> LineColumn {
        let file = self.file(location);
        let offset = file.range(location).start;
        let line = file.line_index(offset);
        let before = file.characters_in(file.line_starts()[line] as usize..offset);
        LineColumn { line: line as u32 + 1, column: before + 1 }
    }

    /// The offset of the character at a line and a column of the file `name`.
    pub fn offset(&self, name: &str, line: u32, column: u32) -> Option<u32> {
        let file = self.files.iter().find(|file| file.name == name)?;
        let line = (line as usize).checked_sub(1).filter(|it| *it < file.line_starts().len())?;
        let range = file.line_range(line);
        let (offset, _) =
            file.text[range.clone()].char_indices().nth((column as usize).checked_sub(1)?)?;
        Some(file.base + (range.start + offset) as u32)
    }

    /// The includes and macro uses that led to `location`, innermost first.
    pub fn expansion_chain(&self, location: Location) -> impl Iterator<Item = Expansion> {
        let expansion = |location: Location| location.expansion.map(|id| self.expansions[id]);
        std::iter::successors(expansion(location), move |inner| expansion(inner.site))
    }

    /// `location` if the user wrote it, or else the nearest site in its expansion chain that they
    /// wrote.
    pub fn user_location(&self, location: Location) -> Option<Location> {
        let sites = self.expansion_chain(location).map(|expansion| expansion.site);
        std::iter::once(location)
            .chain(sites)
            .find(|found| self.file(*found).provenance == Provenance::User)
    }
}

impl File {
    fn new(name: String, text: String, base: u32, provenance: Provenance) -> Self {
        Self {
            name,
            text: Arc::new(text),
            base,
            provenance,
            line_starts: OnceLock::new(),
            block_characters: OnceLock::new(),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &Arc<String> {
        &self.text
    }

    pub fn base(&self) -> u32 {
        self.base
    }

    pub fn provenance(&self) -> Provenance {
        self.provenance
    }

    /// The part of [`Self::text`] that `location` covers.
    pub fn range(&self, location: Location) -> Range<usize> {
        let local =
            |offset: u32| self.text.floor_char_boundary(offset.saturating_sub(self.base) as usize);
        local(location.start)..local(location.end.max(location.start))
    }

    /// The line, counted from 0, that holds `offset`.
    pub fn line_index(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|start| *start as usize <= offset) - 1
    }

    /// The byte range of a line, without its line break.
    pub fn line_range(&self, index: usize) -> Range<usize> {
        let starts = self.line_starts();
        let start = starts[index] as usize;
        let next = starts.get(index + 1).map_or(self.text.len(), |next| *next as usize);
        start..start + self.text[start..next].trim_end_matches(['\r', '\n']).len()
    }

    /// Counts the characters in `range` in constant time, since one line may be a whole program.
    fn characters_in(&self, range: Range<usize>) -> u32 {
        const BLOCK: usize = 256;
        let count = |bytes: &[u8]| bytes.iter().filter(|it| **it & 0xC0 != 0x80).count() as u32;
        let bytes = self.text.as_bytes();
        if range.len() <= 2 * BLOCK {
            return count(&bytes[range]);
        }
        let blocks = self.block_characters.get_or_init(|| {
            let totals = bytes.chunks(BLOCK).scan(0, |total, block| {
                *total += count(block);
                Some(*total)
            });
            std::iter::once(0).chain(totals).collect()
        });
        let before =
            |offset: usize| blocks[offset / BLOCK] + count(&bytes[offset - offset % BLOCK..offset]);
        before(range.end) - before(range.start)
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends_line = |index: &usize| match bytes[*index] {
                b'\r' => bytes.get(index + 1) != Some(&b'\n'),
                byte => byte == b'\n',
            };
            let starts = memchr::memchr2_iter(b'\n', b'\r', bytes)
                .filter(ends_line)
                .map(|index| index as u32 + 1);
            std::iter::once(0).chain(starts).collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_counts_once_and_columns_count_characters() {
        let text = "a\r\nb\rc\nяя x";
        let sources = Sources::new("a".into(), text.into());
        let start = text.len() as u32 - 1;
        let found = sources.line_column(Location { start, end: start + 1, expansion: None });
        assert_eq!(found, LineColumn { line: 4, column: 4 });
    }

    #[test]
    fn columns_are_right_in_a_long_line() {
        let text = format!("a\n{}x", "яb".repeat(1000));
        let start = text.len() as u32 - 1;
        let found = Sources::new("a".into(), text).line_column(Location {
            start,
            end: start,
            expansion: None,
        });
        assert_eq!(found, LineColumn { line: 2, column: 2001 });
    }

    #[test]
    fn built_in_text_is_reported_where_the_user_brought_it_in() {
        let mut sources = Sources::new("a".into(), "use it".into());
        let site = Location { start: 4, end: 6, expansion: None };
        let start = sources.add("b".into(), "body".into(), Provenance::BuiltIn).base();
        let expansion = Some(sources.expand(ExpansionKind::Macro, site));
        assert_eq!(
            sources.user_location(Location { start, end: start + 4, expansion }),
            Some(site)
        );
    }
}
