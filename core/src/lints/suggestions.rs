//! Suggests the name that a misspelled one was meant to be.

use super::Linter;
use super::usage::{Mention, Usage};
use crate::support::spelling;

/// The maximum number of name comparisons for one program, which avoids quadratic time.
const MAX_COMPARISONS: usize = 2_000_000;
const MAX_NAME_LENGTH: usize = 64;

pub(super) struct Suggestions<'u> {
    usage: &'u Usage,
    candidates: Vec<Candidate>,
    comparisons: usize,
}

struct Candidate {
    written: Box<str>,
    lower_case: String,
    letter_set: u64,
    /// Whether the name is visible everywhere.
    is_global: bool,
}

impl<'u> Suggestions<'u> {
    pub(super) fn new(usage: &'u Usage) -> Self {
        Self { usage, candidates: Vec::new(), comparisons: 0 }
    }

    /// Help text that suggests a similar name that is visible at `mention`.
    pub(super) fn suggest(&mut self, linter: &Linter, mention: &Mention) -> Option<String> {
        if self.candidates.is_empty() {
            self.collect(linter);
        }
        self.comparisons += self.candidates.len();
        let (used, written) = (mention.used?, &linter.text[mention.span]);
        if self.comparisons > MAX_COMPARISONS || written.len() > MAX_NAME_LENGTH {
            return None;
        }
        let (wanted, current) = (Candidate::new(written, false), linter.resolved.declaration(used));
        let fold = |name| linter.graph.policy.general.equal_names.fold(name);
        let is_visible = |it: &Candidate| {
            it.is_global
                || linter
                    .graph
                    .lookup_at_use(used, &it.written)
                    .is_some_and(|it| Some(it) != current)
        };
        (self.candidates.iter())
            .filter_map(|it| Some((wanted.distance_to(it)?, it)))
            .filter(|(_, it)| fold(&it.written) != fold(written) && is_visible(it))
            .min_by_key(|(distance, it)| (*distance, it.is_global))
            .map(|(_, it)| spelling::did_you_mean(&it.written))
    }

    fn collect(&mut self, linter: &Linter) {
        let program = linter.program;
        let mut declared: Vec<_> = program.declarations.values().iter().map(|it| it.name).collect();
        declared.sort_unstable();
        declared.dedup();
        let assigned = (self.usage.implicit_globals())
            .filter(|(_, mentions)| mentions.iter().any(Mention::writes))
            .map(|(variable, _)| program.spelling(variable.name));
        let globals = assigned.chain(program.lint_hints.host_names.lines());
        self.candidates = (declared.into_iter())
            .map(|it| Candidate::new(program.spelling(it), false))
            .chain(globals.map(|it| Candidate::new(it, true)))
            .collect();
    }
}

impl Candidate {
    fn new(written: &str, is_global: bool) -> Self {
        let lower_case = written.to_lowercase();
        let letter_set = lower_case.bytes().fold(0, |letter_set, it| letter_set | 1 << (it % 64));
        Self { written: written.into(), lower_case, letter_set, is_global }
    }

    /// The distance to `other`, if it is a few edits away, or is a declared name of which this one
    /// is a prefix or an extension.
    fn distance_to(&self, other: &Self) -> Option<usize> {
        let (name, other_name) = (&self.lower_case, &other.lower_case);
        // There are many globals, so the limit is stricter for them to avoid chance matches.
        let max_distance = (name.len() / if other.is_global { 5 } else { 4 }).min(2);
        let gap = name.len().abs_diff(other_name.len());
        if gap <= max_distance
            && (self.letter_set ^ other.letter_set).count_ones() as usize <= 2 * max_distance
        {
            return Some(spelling::edit_distance(name, other_name))
                .filter(|it| *it <= max_distance);
        }
        let is_prefix = !other.is_global
            && name.len().min(other_name.len()) >= gap.max(4)
            && (name.starts_with(other_name) || other_name.starts_with(name));
        is_prefix.then_some(gap)
    }
}
