//! One program under several policies.

mod causes;
mod observe;
mod render;

use std::collections::BTreeMap;

use purview_frontends::cjass::Target;
use rayon::prelude::*;

use self::causes::Experiment;
use self::observe::{Key, Observation, Observer, outcome_at};
use crate::{Axis, Loader, Note, Options, Place, Policy, Report, SourceFile, threads};

/// What [`compare`] finds: a table with a column for each policy.
#[derive(Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The names of the columns. The others are compared with the first.
    pub policies: Vec<String>,
    /// What the policies do not all agree on, in the order of the text.
    pub rows: Vec<Row>,
    /// The errors that the program has under every policy, such as those of syntax.
    pub report: Report,
}

/// One thing on which the policies differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    pub subject: Subject,
    /// One for each policy.
    pub cells: Vec<Cell>,
}

/// What a row is about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// A use, or the place of an error.
    #[non_exhaustive]
    Name { name: String, place: Place },
    /// What the program prints.
    Output,
}

/// One row under one policy.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cell {
    pub outcome: Outcome,
    /// The axes that, switched together, give this outcome in place of the first policy's.
    pub causes: Vec<Axis>,
}

/// What a policy makes of a subject.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The name means what is declared there.
    #[non_exhaustive]
    Declared {
        place: Place,
    },
    /// The name makes a new variable.
    Declares,
    ImplicitGlobal,
    External,
    /// `rule` lacks the name of the policy.
    #[non_exhaustive]
    Error {
        rule: String,
        message: String,
    },
    /// `stop` says where and why the run ended early.
    #[non_exhaustive]
    Output {
        text: String,
        stop: Option<Note>,
    },
    /// The program has errors.
    NotRun,
}

/// Reads and runs a program under each of `policies`, and finds what differs and why.
///
/// Gives `None` without a policy.
///
/// ```
/// use purview::{Language, Options, SourceFile};
///
/// let source = SourceFile::new("a.hws", "If True\n  Local x = 1\nEndIf\nNPrint(x)");
/// let policies = [Language::Hollywood.policy(), Language::Anvil.policy()];
/// let comparison = purview::compare(source, &mut Vec::new(), &Options::default(), &policies).unwrap();
/// assert_eq!(comparison.rows[0].cells[1].causes[0].key, "scopes");
/// ```
pub fn compare(
    main: SourceFile,
    loader: &mut dyn Loader,
    options: &Options,
    policies: &[Policy],
) -> Option<Comparison> {
    let observer = &Observer::new(main, loader, options);
    threads::run(|| {
        let (observations, resolutions): (Vec<Observation>, Vec<_>) =
            policies.par_iter().map(|it| observer.observe(it, Target::Run)).unzip();
        let (first, mut report) = (observations.first()?, resolutions.into_iter().next()?.report);
        let differs =
            |key: &Key, it: &Observation| !outcome_at(it, key).agrees_with(outcome_at(first, key));
        let mut rows = BTreeMap::new();
        for (key, (subject, _)) in observations.iter().flatten() {
            if observations.iter().any(|it| differs(key, it)) {
                let cells =
                    observations.iter().map(|it| Cell::new(outcome_at(it, key).clone())).collect();
                rows.entry(key.clone()).or_insert(Row { subject: subject.clone(), cells });
            }
        }
        for (column, (other, observation)) in policies.iter().zip(&observations).enumerate() {
            // Only the output needs the program to be run again.
            for target in [Target::Check, Target::Run] {
                let is_wanted = |key: &&Key| {
                    (**key == Key::Output) == (target == Target::Run) && differs(key, observation)
                };
                let keys: Vec<Key> = rows.keys().filter(is_wanted).cloned().collect();
                let wanted = keys.iter().map(|key| (key, outcome_at(observation, key))).collect();
                let causes =
                    Experiment { observer, base: &policies[0], other, target, wanted }.causes();
                for (key, causes) in keys.iter().zip(causes) {
                    rows.entry(key.clone()).and_modify(|row| row.cells[column].causes = causes);
                }
            }
        }
        let sources = report.sources.clone();
        report.found.retain(|it| {
            let place = Place::new(&sources, it.primary.location);
            !rows.contains_key(&Key::Place(place.file, place.line, place.column))
        });
        Some(Comparison {
            policies: policies.iter().map(|it| it.name().into()).collect(),
            rows: rows.into_values().collect(),
            report,
        })
    })
}
