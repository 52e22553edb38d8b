//! The text that a parser reads, and its mapping back to the user's files.
//!
//! Includes and macros make the two differ. Trees hold small [`Span`]s of the parsed text, which
//! are converted to [`Location`]s only for messages.

use std::ops::{Index, Range};

use crate::source::files::{ExpansionId, Location};

/// A range of a [`MappedText`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// From the start of this span to the end of `last`.
    #[inline]
    pub fn to(self, last: Span) -> Self {
        Self { start: self.start, end: last.end }
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// How an edit has moved the text after it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shift {
    from: u32,
    /// It wraps around if the text has become shorter.
    distance: u32,
}

impl Shift {
    /// The text that started at `from` now starts at `to`.
    pub fn new(from: u32, to: u32) -> Self {
        Self { from, distance: to.wrapping_sub(from) }
    }

    #[inline]
    pub fn apply(self, span: Span) -> Span {
        let moved = |at: u32| if at < self.from { at } else { at.wrapping_add(self.distance) };
        Span { start: moved(span.start), end: moved(span.end) }
    }
}

/// Text that is assembled from pieces of files, with the origin of each piece.
#[derive(Debug, Default)]
pub struct MappedText {
    text: String,
    segments: Vec<Segment>,
}

/// Maps the text from `start` up to the next segment to `origin`, byte for byte. Offsets past the
/// end of `origin` map to its end.
#[derive(Clone, Copy, Debug)]
struct Segment {
    start: u32,
    origin: Location,
}

impl MappedText {
    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn end(&self) -> usize {
        self.text.len()
    }

    /// Reserves the capacity that this many tokens typically need.
    pub fn reserve(&mut self, tokens: usize) {
        self.text.reserve(tokens * 5);
        self.segments.reserve(tokens / 2);
    }

    /// Appends text that comes from `origin`.
    #[inline]
    pub fn push(&mut self, text: &str, origin: Location) {
        let start = self.text.len() as u32;
        self.text.push_str(text);
        self.push_segment(Segment { start, origin });
    }

    #[inline]
    fn push_segment(&mut self, segment: Segment) {
        let Segment { start, origin } = segment;
        if let Some(last) = self.segments.last_mut()
            && last.origin.expansion == origin.expansion
            && last.origin.end <= origin.start
            && origin.start - last.origin.start == start - last.start
        {
            last.origin.end = origin.end;
        } else {
            self.segments.push(segment);
        }
    }

    /// Moves the content of `other` to the end, as if it had been pushed here.
    pub fn append(&mut self, other: &mut Self) {
        let shift = self.text.len() as u32;
        self.text.push_str(&other.text);
        other.text.clear();
        let mut moved =
            other.segments.drain(..).map(|it| Segment { start: it.start + shift, ..it });
        moved.next().into_iter().for_each(|first| self.push_segment(first));
        self.segments.extend(moved);
    }

    /// Appends a separator, which has no origin of its own.
    #[inline]
    pub fn push_separator(&mut self, separator: char) {
        self.text.push(separator);
    }

    /// Appends a copy of `span`. `map_expansion` maps each expansion in it to that of the copy.
    pub fn push_copy(
        &mut self,
        span: Span,
        map_expansion: impl Fn(Option<ExpansionId>) -> Option<ExpansionId>,
    ) -> Span {
        let start = self.text.len() as u32;
        self.text.extend_from_within(span.range());
        for index in self.segments_of(span) {
            let mut segment = self.segments[index].moved(span.start, start);
            segment.origin.expansion = map_expansion(segment.origin.expansion);
            self.segments.push(segment);
        }
        Span { start, end: self.text.len() as u32 }
    }

    /// Appends `span` of `other`, which must consist of whole pieces, each with a separator after it.
    pub fn push_part(
        &mut self,
        other: &Self,
        span: Span,
        map_origin: impl Fn(Location) -> Location,
    ) {
        let start = self.text.len() as u32;
        self.text.push_str(&other[span]);
        for segment in &other.segments[other.segments_of(span)] {
            let end = segment.project(span.end - 1);
            let mut segment = segment.moved(span.start, start);
            segment.origin = map_origin(Location { end, ..segment.origin });
            self.push_segment(segment);
        }
    }

    fn segments_of(&self, span: Span) -> Range<usize> {
        self.segment_index(span.start)..self.segments.partition_point(|it| it.start < span.end)
    }

    /// Where `span` was written. If it joins text from several places, this is the first part.
    pub fn locate(&self, span: Span) -> Location {
        const MAX_JOINED_LENGTH: u32 = 400;
        let Some(first) = self.segments.get(self.segment_index(span.start)) else {
            return Location::default();
        };
        let last_index = self.segment_index(span.end.saturating_sub(1).max(span.start));
        let last = self.segments[last_index];
        let next_start =
            self.segments.get(last_index + 1).map_or(self.text.len() as u32, |it| it.start);
        let start = first.project(span.start);
        let reaches_end = self
            .text
            .get(span.end as usize..next_start as usize)
            .is_some_and(|rest| rest.trim_start().is_empty());
        let end = if reaches_end && span.end > span.start {
            last.origin.end
        } else {
            last.project(span.end)
        };
        let is_contiguous = last.origin.expansion == first.origin.expansion
            && end.checked_sub(start).is_some_and(|length| length <= MAX_JOINED_LENGTH);
        let end = if is_contiguous { end } else { first.project(span.end) };
        Location { start, end, expansion: first.origin.expansion }
    }

    fn segment_index(&self, offset: u32) -> usize {
        self.segments.partition_point(|segment| segment.start <= offset).saturating_sub(1)
    }
}

impl Segment {
    /// The segment for a copy, at `to`, of the text from the offset `from` on.
    fn moved(self, from: u32, to: u32) -> Self {
        let origin = Location { start: self.project(from), ..self.origin };
        Self { start: to + self.start.saturating_sub(from), origin }
    }

    fn project(self, offset: u32) -> u32 {
        (self.origin.start + offset.saturating_sub(self.start)).min(self.origin.end)
    }
}

impl Index<Span> for MappedText {
    type Output = str;

    #[inline]
    fn index(&self, span: Span) -> &str {
        &self.text[span.range()]
    }
}
