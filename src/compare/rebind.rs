//! Predicts the outcomes under another policy by only resolving the names again.
//!
//! This is many times faster than a full analysis, but misses what only the front end detects.

use purview_core::checks;
use purview_core::program::Access;
use purview_core::resolve::{Resolution, Resolved};
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::{Location, Provenance};
use purview_core::source::span::Span;
use purview_frontend::Analysis;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Outcome;
use super::observe::{Key, Observation};
use crate::{Place, Policy, Severity};

pub(super) struct Rebinder<'a> {
    analysis: &'a Analysis,
    resolved: &'a Resolved,
    /// The names that the front end treated as external, each with its kind of access.
    externals: FxHashSet<(&'a str, u8)>,
    indices: FxHashMap<&'a Key, usize>,
    /// The span of the name at each key, with the key's index.
    spans: FxHashMap<Span, (usize, Place)>,
    /// The predictions for the two policies that are compared.
    pub(super) endpoints: [Prediction; 2],
}

#[derive(Default)]
pub(super) struct Prediction {
    /// One for each key.
    pub(super) outcomes: Vec<Outcome>,
    /// One for each key, including the uses that `resolve` does not list.
    pub(super) resolutions: Vec<Option<Resolution>>,
    /// This may count errors that the front end would suppress.
    pub(super) errors: usize,
}

impl<'a> Rebinder<'a> {
    /// `None` if no name of the program is bound.
    pub(super) fn new(
        base: &'a Observation,
        other: &'a Observation,
        keys: &[&'a Key],
    ) -> Option<Self> {
        let (analysis, resolved) = (&*base.analysis, base.analysis.resolved.as_ref()?);
        let mut externals = FxHashSet::default();
        for resolved in [resolved].into_iter().chain(&other.analysis.resolved) {
            let program = &resolved.graph.program;
            let uses =
                program.uses.iter().filter(|it| resolved.resolution(it.0) == Resolution::External);
            externals.extend(uses.map(|(_, it)| (program.spelling(it.name), it.access as u8)));
        }
        let indices: FxHashMap<_, _> = keys.iter().copied().zip(0..).collect();
        let program = &resolved.graph.program;
        let names = (program.uses.values().iter().map(|it| it.span))
            .chain(program.declarations.values().iter().map(|it| it.span));
        let subject = |span| {
            let place = user_place(analysis, span)?;
            Some((span, (*indices.get(&Key::new(place.clone()))?, place)))
        };
        let spans = names.filter_map(subject).collect();
        let mut rebinder =
            Self { analysis, resolved, externals, indices, spans, endpoints: Default::default() };
        rebinder.endpoints = [base, other].map(|it| rebinder.predict(&it.policy));
        Some(rebinder)
    }

    /// Whether `policy` reports more errors than either of the compared policies.
    pub(super) fn rejects(&self, policy: &Policy) -> bool {
        self.predict(policy).errors > self.endpoints[0].errors.max(self.endpoints[1].errors)
    }

    pub(super) fn predict(&self, policy: &Policy) -> Prediction {
        let Analysis { sources, text, .. } = self.analysis;
        let resolved = (self.resolved)
            .with_policy(&policy.0, &|name, access| self.externals.contains(&(name, access as u8)));
        let mut outcomes = vec![None; self.indices.len()];
        for binding in resolved.bindings() {
            if let Some((index, at)) = self.spans.get(&binding.span) {
                let declaration = binding.declaration.and_then(|it| user_place(self.analysis, it));
                outcomes[*index]
                    .get_or_insert_with(|| Outcome::of_use(at, binding.kind, declaration));
            }
        }
        let has_failed = |id| matches!(resolved.resolution(id), Resolution::Failed(_));
        // Building the message for a failed use is slow, so these are suppressed here and counted below.
        let mut conflicts = Diagnostics::default();
        checks::report(&resolved, sources, text, &has_failed, &mut conflicts);
        let index_at = |at: Location| self.indices.get(&Key::new(Place::new(sources, at))).copied();
        let errors: Vec<Option<usize>> = (resolved.graph.program.uses.iter())
            .filter(|(id, it)| has_failed(*id) && it.access != Access::Implied)
            .map(|(_, it)| self.spans.get(&it.span).map(|it| it.0))
            .chain(
                conflicts
                    .iter()
                    .filter(|it| it.severity == Severity::Error)
                    .map(|it| index_at(it.primary.location)),
            )
            .collect();
        errors
            .iter()
            .flatten()
            .for_each(|index| outcomes[*index] = Some(Outcome::error_without_message()));
        let outcomes = outcomes.into_iter().map(|it| it.unwrap_or(Outcome::Declares)).collect();
        let mut resolutions = vec![None; self.indices.len()];
        for (id, used) in resolved.graph.program.uses.iter() {
            if let Some((index, _)) = self.spans.get(&used.span) {
                resolutions[*index].get_or_insert(resolved.resolution(id));
            }
        }
        Prediction { outcomes, resolutions, errors: errors.len() }
    }
}

fn user_place(Analysis { sources, text, start, .. }: &Analysis, span: Span) -> Option<Place> {
    let location = (span.start >= *start).then(|| text.locate(span))?;
    (sources.file(location).provenance() == Provenance::User).then(|| Place::new(sources, location))
}
