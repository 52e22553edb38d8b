//! What one policy makes of a program.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Mutex, PoisonError};

use purview_core::evaluate::Settings;
use purview_core::text::displayable;
use purview_frontends::cjass::Target;

use super::{Cell, Outcome, Subject};
use crate::analysis::analyze;
use crate::run::outcome;
use crate::{
    BindingKind, Loader, Note, Options, Place, Policy, Resolution, Severity, SourceFile, rule,
};

/// The outcomes of a program's subjects, in the order of the text.
pub(super) type Observation = BTreeMap<Key, (Subject, Outcome)>;

/// The output comes last.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    Place(String, u32, u32),
    Output,
}

type Loads = HashMap<(String, String), Option<SourceFile>>;

/// Reads one program again and again. Each of its files is loaded once.
pub(super) struct Observer<'a> {
    main: SourceFile,
    options: &'a Options,
    files: Mutex<(&'a mut dyn Loader, Loads)>,
}

impl<'a> Observer<'a> {
    pub(super) fn new(main: SourceFile, loader: &'a mut dyn Loader, options: &'a Options) -> Self {
        Self { main, options, files: Mutex::new((loader, Loads::new())) }
    }

    /// The output is among the subjects only for [`Target::Run`].
    pub(super) fn observe(&self, policy: &Policy, target: Target) -> (Observation, Resolution) {
        let options = Options { policy: Some(policy.clone()), ..self.options.clone() };
        let (analysis, _) = analyze(self.main.clone(), &mut &*self, &options, target);
        let mut observation = Observation::new();
        if target == Target::Run {
            let run =
                outcome(&analysis, Settings { most_steps: options.most_steps, is_traced: false });
            let outcome = run.map_or(Outcome::NotRun, |run| {
                let stop = run.fault.or(run.survived.into_iter().next());
                let place = |span| Place::written(&analysis, span);
                let stop = stop.map(|it| Note {
                    place: place(it.span),
                    message: displayable(&it.message).into(),
                });
                Outcome::Output { text: displayable(&run.output).into(), stop }
            });
            observation.insert(Key::Output, (Subject::Output, outcome));
        }
        let resolution = Resolution::new(analysis);
        let key = |place: &Place| Key::Place(place.file.clone(), place.line, place.column);
        for used in &resolution.uses {
            let outcome = match (&used.declaration, used.kind) {
                (Some(place), _) if *place == used.place => Outcome::Declares,
                (Some(place), _) => Outcome::Declared { place: place.clone() },
                (None, BindingKind::ImplicitGlobal) => Outcome::ImplicitGlobal,
                (None, BindingKind::Unresolved) => {
                    Outcome::Error { rule: "unknown-name".into(), message: String::new() }
                }
                (None, _) => Outcome::External,
            };
            let subject = Subject::Name { name: used.name.clone(), place: used.place.clone() };
            observation.entry(key(&used.place)).or_insert((subject, outcome));
        }
        let errors = resolution.report.found.iter().zip(resolution.report.diagnostics());
        for (found, error) in errors.filter(|(_, it)| it.severity == Severity::Error) {
            let name = resolution
                .report
                .sources
                .text(found.primary.location)
                .lines()
                .next()
                .unwrap_or_default();
            let subject =
                Subject::Name { name: displayable(name).into(), place: error.place.clone() };
            let rule = rule::short_name(&error.rule).into();
            observation.insert(
                key(&error.place),
                (subject, Outcome::Error { rule, message: error.message }),
            );
        }
        (observation, resolution)
    }
}

impl Loader for &Observer<'_> {
    fn load(&mut self, path: &str, from: &str) -> std::io::Result<Option<SourceFile>> {
        let (loader, loads) = &mut *self.files.lock().unwrap_or_else(PoisonError::into_inner);
        let request = (path.to_owned(), from.to_owned());
        if let Some(known) = loads.get(&request) {
            return Ok(known.clone());
        }
        let file = loader.load(path, from)?;
        Ok(loads.entry(request).or_insert(file).clone())
    }
}

/// A place that is neither a use nor an error under some policy is a plain declaration there.
pub(super) fn outcome_at<'o>(observation: &'o Observation, key: &Key) -> &'o Outcome {
    observation.get(key).map_or(&Outcome::Declares, |(_, outcome)| outcome)
}

impl Outcome {
    /// Two errors at one place agree, however they are worded.
    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        self == other || matches!((self, other), (Self::Error { .. }, Self::Error { .. }))
    }
}

impl Cell {
    pub(super) fn new(outcome: Outcome) -> Self {
        Self { outcome, causes: Vec::new() }
    }
}
