//! Finds the axes behind a difference, by switching them.
//!
//! Most trials only bind the names again. The program is read again for its output, and for any
//! place at which that short way does not give what both policies really give.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use purview_core::policy::Role;
use purview_frontend::Mode;
use strum::IntoEnumIterator;

use super::Outcome;
use super::observe::{Key, Observation, Observer};
use super::rebind::{Prediction, Rebinder};
use super::trials::{Switch, Switches, Trials};
use crate::{Axis, Policy};

/// For each of `keys`, a set of axes that is enough to give its outcome under `other`, and no larger.
pub(super) fn causes(
    observer: &Observer,
    base: &Observation,
    other: &Observation,
    keys: &[&Key],
) -> Vec<Vec<Axis>> {
    if keys.is_empty() {
        return Vec::new();
    }
    let axes = base.policy.0.differences(&other.policy.0);
    let switches = &Switches { base: &base.policy, other: &other.policy, axes };
    let rebinder = Rebinder::new(base, other, keys);
    let (predicted, likely) = match &rebinder {
        Some(rebinder) => predict(rebinder, switches, base, other, keys),
        None => (vec![Lead::None; keys.len()], Vec::new()),
    };

    let by_reading = |policy: &Policy| {
        let (observation, _) = observer.observe(policy, Mode::Check);
        keys.iter().map(|key| observation.at(key).agrees_with(other.at(key))).collect()
    };
    let by_running = |policy: &Policy| {
        let wanted = other.at(&Key::Output);
        let is_hopeless =
            *wanted != Outcome::NotRun && rebinder.as_ref().is_some_and(|it| it.refuses(policy));
        vec![!is_hopeless && observer.output(policy) == *wanted]
    };
    let (mut readings, mut runs) =
        (Trials::new(switches, &by_reading), Trials::new(switches, &by_running));
    let (roles, all_roles) = (declared_roles(base), Vec::from_iter(Role::iter()));
    // What binding cannot show mostly follows from a name that it can, as a member from its owner.
    let mut known =
        IndexSet::<Vec<Switch>>::from_iter(predicted.iter().filter_map(Lead::switches).cloned());
    let mut causes: Vec<Vec<Switch>> = Vec::new();
    for (index, predicted) in predicted.into_iter().enumerate() {
        let guesses = predicted.switches().into_iter().chain(causes.last()).chain(&known);
        let needed = match (keys[index], &predicted) {
            (Key::Output, _) => {
                let together = Vec::from_iter(BTreeSet::from_iter(known.iter().flatten().copied()));
                // A front end may declare more for a run.
                (runs.first_of(0, guesses.chain([&together]).filter(|it| !it.is_empty())))
                    .unwrap_or_else(|| runs.cause(0, &likely, &all_roles))
            }
            (_, Lead::Sure(predicted)) => predicted.clone(),
            _ => (readings.first_of(index, guesses))
                .unwrap_or_else(|| readings.cause(index, &likely, &roles)),
        };
        known.insert(needed.clone());
        causes.push(needed);
    }
    causes
        .into_iter()
        .map(|needed| needed.into_iter().map(|it| switches.axis(it)).collect())
        .collect()
}

/// What binding alone finds of one cause.
#[derive(Clone)]
enum Lead {
    Sure(Vec<Switch>),
    /// These change the name's meaning, but only a reading shows what the front end makes of that.
    Guess(Vec<Switch>),
    None,
}

impl Lead {
    fn switches(&self) -> Option<&Vec<Switch>> {
        match self {
            Self::Sure(switches) | Self::Guess(switches) => Some(switches),
            Self::None => None,
        }
    }
}

/// The causes that binding alone can find, and the axes that each change some name.
fn predict(
    rebinder: &Rebinder,
    switches: &Switches,
    base: &Observation,
    other: &Observation,
    keys: &[&Key],
) -> (Vec<Lead>, Vec<usize>) {
    let [before, after] = &rebinder.ends;
    let agrees =
        |prediction: &Prediction, real: &Observation, index: usize| match real.at(keys[index]) {
            Outcome::NotRun => prediction.errors > before.errors,
            // All that binding shows of an output is that there is one.
            Outcome::Output { .. } => std::ptr::eq(real, base),
            outcome => prediction.outcomes[index].agrees_with(outcome),
        };
    let is_faithful = |index| agrees(before, base, index) && agrees(after, other, index);
    let is_rebound = |index: usize| before.meanings[index] != after.meanings[index];
    let test = |policy: &Policy| {
        let prediction = rebinder.predict(policy);
        let is_reached = |index| match is_faithful(index) {
            true => agrees(&prediction, other, index),
            false => is_rebound(index) && prediction.meanings[index] == after.meanings[index],
        };
        (0..keys.len()).map(is_reached).collect()
    };
    let roles = declared_roles(base);
    let may_matter = |index: &usize| {
        let own = &switches.axes[*index].roles;
        own.is_empty() || own.iter().any(|it| roles.contains(it))
    };
    let mut trials = Trials::new(switches, &test);
    let likely = trials.decisive(&Vec::from_iter((0..switches.axes.len()).filter(may_matter)));
    let cause = |index| match (is_faithful(index), is_rebound(index)) {
        (true, _) => Lead::Sure(trials.cause(index, &likely, &roles)),
        (false, true) => Lead::Guess(trials.cause(index, &likely, &roles)),
        (false, false) => Lead::None,
    };
    ((0..keys.len()).map(cause).collect(), likely)
}

/// The kinds of declaration whose rules the program can meet.
fn declared_roles(observation: &Observation) -> Vec<Role> {
    let mut roles = BTreeSet::from([Role::FunctionLocal, Role::Restricted]);
    if let Some(resolved) = &observation.analysis.resolved {
        roles.extend(resolved.graph.program.declarations.ids().map(|it| resolved.graph.role(it)));
    }
    roles.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Language, Options, SourceFile};

    /// Without this, each axis would cost a new reading, and a large program a long wait.
    #[test]
    fn binding_alone_finds_true_causes_for_every_name() {
        let mut confirmed = 0;
        for sample in purview_spec::samples::all() {
            let (mut no_files, options) = (Vec::new(), Options::default());
            let observer =
                Observer::new(SourceFile::new(sample.file, sample.source), &mut no_files, &options);
            let observe = |policy: &Policy| observer.observe(policy, Mode::Check).0;
            let base = observe(&Language::of_file(sample.file).expect("a language").policy());
            for other in Policy::all().map(|it| observe(&it)) {
                let differs = |key: &&Key| !base.at(key).agrees_with(other.at(key));
                let keys: Vec<&Key> = other.outcomes.keys().filter(differs).collect();
                let axes = base.policy.0.differences(&other.policy.0);
                let switches = Switches { base: &base.policy, other: &other.policy, axes };
                let test = |policy: &Policy| {
                    let observation = observe(policy);
                    keys.iter().map(|key| observation.at(key).agrees_with(other.at(key))).collect()
                };
                let mut readings = Trials::new(&switches, &test);
                let rebinder = Rebinder::new(&base, &other, &keys).expect("it is bound");
                let (causes, _) = predict(&rebinder, &switches, &base, &other, &keys);
                for (index, cause) in causes.iter().enumerate() {
                    let is_true = matches!(cause, Lead::Sure(it) if readings.gives(index, it));
                    assert!(
                        is_true,
                        "{} under {}: {:?}",
                        sample.file,
                        other.policy.name(),
                        keys[index]
                    );
                    confirmed += 1;
                }
            }
        }
        assert!(confirmed > 50, "only {confirmed} names differ");
    }
}
