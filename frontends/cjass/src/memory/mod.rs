//! Lets the analysis after an edit take over the functions that have not changed.
//!
//! The preprocessor always runs, and so does all that concerns declarations and the binding of
//! names. If its text differs only inside one function, the others are not parsed, described,
//! lowered or linted again.

mod function;
mod layout;
mod recording;

use std::mem::take;

use purview_core::lints::{Finding, LocalResults};
use purview_core::policy::{Lint, MemberVisibility, Policy};
use purview_core::source::span::Span;
use purview_core::support::discard::discard;
use purview_core::support::ids::IdVec;
use rustc_hash::FxHashMap;

use self::function::KeptFunction;
use self::layout::Layout;
pub(crate) use self::recording::Recording;
use crate::assemble::tree::Tree;
use crate::elaborate::kept::KeptModel;
use crate::ir::Script;
use crate::lower::helpers::Dependency;
use crate::lower::kept::KeptBodies;
use crate::preprocess::PlainLines;
use crate::shared::config::Config;
use crate::syntax::ast::FunctionId;

/// What an analysis leaves for the next.
pub struct Memory {
    settings: Settings,
    /// The preprocessor's text after the API. The copies of modules come after it.
    program: Span,
    plain: PlainLines,
    api: Option<Tree>,
    /// Present unless elaboration had a message.
    model: Option<KeptModel>,
    layout: Layout,
    decisions: Decisions,
    functions: IdVec<FunctionId, Option<KeptFunction>>,
    bodies: KeptBodies,
    script: Script,
    /// What the generated functions were made for, and whether the lints have seen them.
    dependencies: Vec<Dependency>,
    are_generated_linted: bool,
    /// Whether the lints have run since all functions were last analyzed. An error prevents that.
    is_linted: bool,
    reuses_unlinted: bool,
}

/// The settings that can change a result without changing the text.
#[derive(PartialEq)]
pub(crate) struct Settings {
    lints: Vec<Lint>,
    flags: [bool; 3],
    api_files: usize,
    members_visible_in: MemberVisibility,
}

/// All that the results for one function can depend on in the body of another.
#[derive(PartialEq)]
struct Decisions {
    rival_names: u64,
    exempt_names: u64,
    moved_methods: Vec<FunctionId>,
}

impl Settings {
    pub(crate) fn new(config: &Config, policy: &Policy) -> Self {
        let Config { debug, auto_flush, initializes_by_library, api, lints, .. } = *config;
        let flags = [debug, auto_flush, initializes_by_library];
        Self {
            lints: lints.to_vec(),
            flags,
            api_files: api.len(),
            members_visible_in: policy.general.members_visible_in,
        }
    }
}

impl Memory {
    /// The lowered program. It is right only if there are no errors.
    pub fn script(&self) -> &Script {
        &self.script
    }

    /// What the lints about locals have found in the functions that were taken over. It is `None`
    /// if they have never seen those.
    pub fn earlier_findings(&self) -> Option<Vec<Finding>> {
        let functions = self.functions.values().iter().flatten();
        let findings = functions.flat_map(|it| it.findings.iter().flatten());
        (!self.reuses_unlinted).then(|| findings.cloned().collect())
    }

    /// Records the results of the lints about locals, the earlier findings among them.
    pub fn note_lints(&mut self, LocalResults { mut findings, mut held_back }: LocalResults) {
        (self.is_linted, self.are_generated_linted) = (true, true);
        findings.sort_by_key(|it| it.span.start);
        for function in self.functions.values_mut().iter_mut().flatten() {
            function.findings = Some(function.own(&findings, |it| it.span).to_vec());
        }
        self.forget(&mut held_back);
    }

    /// Drops the functions around `spans`.
    fn forget(&mut self, spans: &mut [Span]) {
        spans.sort_unstable();
        for function in self.functions.values_mut() {
            function.take_if(|it| !it.own(spans, |it| *it).is_empty());
        }
    }

    /// Takes the functions that are kept out of the script, and drops the others.
    fn reclaim_bodies(&mut self) {
        let mut script = take(&mut self.script);
        let mut written: FxHashMap<Span, _> = (script.functions.iter_mut())
            .filter(|it| it.origin.purpose.is_none())
            .map(|it| (it.origin.name, it))
            .collect();
        let slots = self.functions.values_mut().iter_mut().zip(self.bodies.values_mut());
        for (function, body) in slots {
            function.take_if(|it| self.is_linted && it.findings.is_none());
            match (function.as_ref().and_then(|it| written.remove(&it.name)), body) {
                (Some(lowered), Some(body)) => body.function = Some(take(lowered)),
                (_, body) => (*function, *body) = (None, None),
            }
        }
        discard(script);
    }
}
