//! An index of the words in code that conditional compilation has left out.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::policy::EqualNames;
use crate::program::LintHints;
use crate::source::files::Sources;

/// For each word, the sorted start offsets of the inactive regions that contain it.
pub(super) struct InactiveWords(FxHashMap<String, Vec<u32>>);

impl InactiveWords {
    pub(super) fn new(sources: &Sources, hints: &LintHints, equal_names: EqualNames) -> Self {
        let mut regions = hints.inactive_code.clone();
        regions.sort_by_key(|it| it.start);
        regions.dedup_by_key(|it| it.start);
        let mut words: FxHashMap<String, Vec<u32>> = FxHashMap::default();
        for region in regions {
            for word in words_of(sources.text(region)) {
                words.entry(equal_names.fold(word).into_owned()).or_default().push(region.start);
            }
        }
        Self(words)
    }

    pub(super) fn contains(&self, name: &str, within: Range<u32>) -> bool {
        // A name may contain punctuation, at which the regions were split too.
        words_of(name).all(|word| {
            let offsets = self.0.get(word).map_or(&[][..], Vec::as_slice);
            let first = offsets.partition_point(|it| *it < within.start);
            offsets.get(first).is_some_and(|it| within.contains(it))
        })
    }
}

fn words_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|it| !it.is_empty())
}
