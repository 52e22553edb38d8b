//! The words in text that conditional compilation has left out.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::policy::EqualNames;
use crate::program::LintHints;
use crate::source::files::Sources;

/// For each word, the sorted offsets of the stretches that have it.
pub(super) struct SkippedWords(FxHashMap<String, Vec<u32>>);

impl SkippedWords {
    pub(super) fn new(sources: &Sources, hints: &LintHints, equal_names: EqualNames) -> Self {
        let mut stretches = hints.inactive_code.clone();
        stretches.sort_by_key(|it| it.start);
        stretches.dedup_by_key(|it| it.start);
        let mut words: FxHashMap<String, Vec<u32>> = FxHashMap::default();
        for stretch in stretches {
            for word in words_of(sources.text(stretch)) {
                words.entry(equal_names.fold(word).into_owned()).or_default().push(stretch.start);
            }
        }
        Self(words)
    }

    pub(super) fn has(&self, name: &str, within: Range<u32>) -> bool {
        // A name may have signs in it, at which the text was split too.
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
