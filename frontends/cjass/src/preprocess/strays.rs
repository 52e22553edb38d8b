//! Deferred lexical errors, such as stray characters. They are not reported in dead code.

use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::Location;
use purview_core::source::span::{MappedText, Span};
use rustc_hash::FxHashMap;

use super::POISON;
use crate::shared::rule::Cjass;

#[derive(Default)]
pub(crate) struct Strays {
    found: Vec<(Location, String)>,
    /// Whether each error, by source offset, is in compiled code. A module or macro may be expanded
    /// several times, and one compiled copy is enough.
    is_live: FxHashMap<u32, bool>,
}

impl Strays {
    pub(super) fn add(&mut self, location: Location, message: String) {
        self.found.push((location, message));
    }

    /// Records whether this copy of a line is compiled.
    #[inline]
    pub(crate) fn record_line(&mut self, text: &MappedText, line: Span, is_live: bool) {
        if self.found.is_empty() {
            return;
        }
        for (index, _) in text[line].match_indices(POISON) {
            let start = line.start as usize + index;
            *self.is_live.entry(text.locate(Span::new(start, start + 1)).start).or_default() |=
                is_live;
        }
    }

    /// Reports the errors, except those that were seen only in dead code.
    pub(crate) fn report(&mut self, diagnostics: &mut Diagnostics) {
        for (location, message) in self.found.drain(..) {
            if self.is_live.get(&location.start) != Some(&false) {
                diagnostics.error(Cjass::Syntax, location, message);
            }
        }
    }
}
