//! The default inlining, which takes only functions of one statement.
//!
//! Those are finished first, in order. Then every other function can be finished on its own.

use purview_cjass::ir::{Function, Script};

use super::expand::{self, Candidates};
use super::facts::Facts;
use super::paste::{Templates, is_short};
use super::{entries, has_main};
use crate::jass::EmitOptions;

pub(in crate::jass) struct ShortInliner {
    facts: Facts,
    templates: Templates,
    /// The functions for a call whose arguments need temporaries, as indexes of `copied`.
    candidates: Candidates,
    copied: Vec<Function>,
    is_finished: Vec<bool>,
    options: EmitOptions,
}

impl ShortInliner {
    pub(super) fn new(script: &mut Script, options: EmitOptions) -> Self {
        let mut inliner = Self {
            facts: Facts::new(script, has_main(script)),
            templates: Templates::new(options),
            candidates: Candidates::default(),
            copied: Vec::new(),
            is_finished: script.functions.iter().map(is_short).collect(),
            options,
        };
        for function in script.functions.iter_mut().filter(|it| is_short(it)) {
            if inliner.templates.add(function, &inliner.facts) {
                inliner.expand(function);
            }
            if inliner.candidates.consider_short(inliner.copied.len(), function) {
                inliner.copied.push(function.clone());
            }
        }
        entries::fill(script, &inliner.facts, options, |entry| {
            inliner.templates.paste_into(entry, &inliner.facts);
        });
        inliner
    }

    /// Inlines the calls in the function at `index` of the script.
    pub(in crate::jass) fn finish(&self, index: usize, function: &mut Function) {
        if !self.is_finished[index] && self.templates.paste_into(function, &self.facts) {
            self.expand(function);
        }
    }

    fn expand(&self, function: &mut Function) {
        expand::expand_in(function, &self.facts, &self.candidates, &self.copied, self.options);
    }
}
