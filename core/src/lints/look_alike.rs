//! The name that a misspelt one was meant to be.

use super::Linter;
use super::usage::{Mention, Usage};
use crate::support::spelling;

/// No more pairs of names are compared in one program, so that the time cannot grow as a square.
const MAX_COMPARISONS: usize = 2_000_000;
const LONGEST_NAME: usize = 64;

pub(super) struct LookAlikes<'u> {
    usage: &'u Usage,
    candidates: Vec<Candidate>,
    comparisons: usize,
}

struct Candidate {
    written: Box<str>,
    lower_case: String,
    letters: u64,
    /// Whether it needs no declaration in sight.
    is_global: bool,
}

impl<'u> LookAlikes<'u> {
    pub(super) fn new(usage: &'u Usage) -> Self {
        Self { usage, candidates: Vec::new(), comparisons: 0 }
    }

    /// Help that names what is visible at `mention`, and is spelt much like it.
    pub(super) fn suggest(&mut self, linter: &Linter, mention: &Mention) -> Option<String> {
        if self.candidates.is_empty() {
            self.collect(linter);
        }
        self.comparisons += self.candidates.len();
        let (used, written) = (mention.used?, &linter.text[mention.span]);
        if self.comparisons > MAX_COMPARISONS || written.len() > LONGEST_NAME {
            return None;
        }
        let (wanted, own) = (Candidate::new(written, false), linter.resolved.declaration(used));
        let fold = |name| linter.graph.policy.general.equal_names.fold(name);
        let is_visible = |it: &Candidate| {
            it.is_global
                || linter.graph.lookup_at_use(used, &it.written).is_some_and(|it| Some(it) != own)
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
        let letters = lower_case.bytes().fold(0, |letters, it| letters | 1 << (it % 64));
        Self { written: written.into(), lower_case, letters, is_global }
    }

    /// `None` unless a few slips, or the longer or shorter form of a local's name, explain it.
    fn distance_to(&self, other: &Self) -> Option<usize> {
        let (own, theirs) = (&self.lower_case, &other.lower_case);
        // Among all globals, some short name is always close to another.
        let slips = (own.len() / if other.is_global { 5 } else { 4 }).min(2);
        let gap = own.len().abs_diff(theirs.len());
        if gap <= slips && (self.letters ^ other.letters).count_ones() as usize <= 2 * slips {
            return Some(spelling::edit_distance(own, theirs)).filter(|it| *it <= slips);
        }
        let is_other_form = !other.is_global
            && own.len().min(theirs.len()) >= gap.max(4)
            && (own.starts_with(theirs) || theirs.starts_with(own));
        is_other_form.then_some(gap)
    }
}
