//! Where two policies differ, with the smallest program that shows each difference.

mod alphabet;
mod programs;
mod render;
mod search;

use purview_backends::dialect;
use purview_core::policy;
use purview_core::source::diagnostic::Severity;
use purview_core::source::files::Location;
use purview_frontend::sketch::{Sketch, Statement};
use rayon::prelude::*;

use crate::analysis::threads;
use crate::{Axis, Policy};

/// What [`diff`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diff {
    /// Their names.
    pub policies: [String; 2],
    pub differences: Vec<Difference>,
}

/// An axis, with the search for a program that shows it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    pub axis: Axis,
    /// One program under each policy. `None` if the search found none that shows the difference.
    pub example: Option<[Example; 2]>,
    /// Whether switching this axis alone turns one result into the other.
    pub is_sole_cause: bool,
    /// How many programs were tried.
    pub programs_tried: usize,
    /// All the programs of up to this many statements that are relevant to the axis were tried.
    pub size_covered: usize,
}

/// A program, and what it does under one policy.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Example {
    /// The policy whose language `source` is in, or `None` for the neutral notation.
    pub language: Option<String>,
    pub source: String,
    pub output: String,
    /// The error that rejects or stops the program.
    pub error: Option<ExampleError>,
}

/// An error on a line of [`Example::source`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExampleError {
    pub line: u32,
    pub message: String,
    /// Whether the program starts, and stops there.
    pub is_at_run_time: bool,
}

/// Searches small programs for each axis on which two policies differ.
///
/// ```
/// use purview::Policy;
///
/// let [lua, python] = ["lua", "python"].map(|name| Policy::built_in(name).unwrap());
/// let diff = purview::diff(&lua, &python);
/// let scopes = diff.differences.iter().find(|it| it.axis.key == "scopes").unwrap();
/// let [in_lua, in_python] = scopes.example.as_ref().unwrap();
/// assert!(in_lua.source.contains("for x = 101, 102 do"));
/// assert_eq!((&*in_lua.output, &*in_python.output), ("nothing\n", "102\n"));
/// ```
pub fn diff(first: &Policy, second: &Policy) -> Diff {
    let policies = [&first.0, &second.0];
    // A user's policy has no language, even under a built-in one's name.
    let languages = [first, second]
        .map(|it| (Policy::built_in(it.name()).as_ref() == Some(it)).then(|| it.name()));
    let dialects = |program: &[Statement]| {
        languages
            .iter()
            .filter(|it| it.is_none_or(|name| dialect::print(name, program).is_some()))
            .count()
    };
    let difference = |axis: &policy::Difference| {
        let found = search::search(policies, axis, &dialects);
        Difference {
            axis: Axis::new(axis),
            example: found
                .best
                .as_ref()
                .map(|it| [0, 1].map(|side| example(&it.program, policies[side], languages[side]))),
            is_sole_cause: found.best.is_some_and(|it| it.is_sole_cause),
            programs_tried: found.programs,
            size_covered: found.size,
        }
    };
    let differences = threads::run(|| {
        first.0.differences(&second.0).par_iter().with_max_len(1).map(difference).collect()
    });
    Diff { policies: [first, second].map(|it| it.name().into()), differences }
}

fn example(program: &[Statement], policy: &policy::Policy, language: Option<&str>) -> Example {
    let sketch = Sketch::new(program);
    let printed = language.and_then(|name| dialect::print(name, program));
    let (listing, analysis) = (printed.as_ref().unwrap_or(&sketch.listing), sketch.analyze(policy));
    let outcome = Sketch::run(&analysis).unwrap_or_default();

    let error = |location: Location, message: &str, is_at_run_time| {
        let statement = sketch
            .listing
            .lines
            .partition_point(|it| *it <= analysis.sources.line_column(location).line);
        // A line number inside the message would refer to the neutral notation, so drop it.
        let message = message.split(" on line ").next().unwrap_or_default().into();
        ExampleError { line: listing.lines[statement.saturating_sub(1)], message, is_at_run_time }
    };
    let static_error = analysis
        .diagnostics
        .iter()
        .filter(|it| it.severity == Severity::Error)
        .min_by_key(|it| it.primary.location.start);
    let stop = outcome.error.map(|it| error(analysis.text.locate(it.span), &it.message, true));
    Example {
        language: language.filter(|_| printed.is_some()).map(String::from),
        source: listing.text.clone(),
        output: outcome.output,
        error: static_error.map(|it| error(it.primary.location, &it.message, false)).or(stop),
    }
}
