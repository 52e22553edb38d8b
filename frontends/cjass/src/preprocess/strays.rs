//! Characters that start no token. They are no error in text that is never compiled.

use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::Location;
use purview_core::source::span::{MappedText, Span};
use rustc_hash::FxHashMap;

use super::POISON;
use crate::shared::rule::Cjass;

#[derive(Default)]
pub(crate) struct Strays {
    found: Vec<(Location, String)>,
    /// By source offset. Each copy of a module or a macro may be dead or not, and one live one counts.
    is_live: FxHashMap<u32, bool>,
}

impl Strays {
    pub(super) fn add(&mut self, location: Location, message: String) {
        self.found.push((location, message));
    }

    /// Notes whether this copy of a line is compiled.
    #[inline]
    pub(crate) fn pass(&mut self, text: &MappedText, line: Span, is_live: bool) {
        if self.found.is_empty() {
            return;
        }
        for (index, _) in text[line].match_indices(POISON) {
            let start = line.start as usize + index;
            *self.is_live.entry(text.locate(Span::new(start, start + 1)).start).or_default() |=
                is_live;
        }
    }

    /// Reports all but those that were only seen in dead text.
    pub(crate) fn report(&mut self, diagnostics: &mut Diagnostics) {
        for (location, message) in self.found.drain(..) {
            if self.is_live.get(&location.start) != Some(&false) {
                diagnostics.error(Cjass::Syntax, location, message);
            }
        }
    }
}
