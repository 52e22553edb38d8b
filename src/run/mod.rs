//! Running a program.

use std::fmt::Write;

use purview_core::evaluate::{self, Outcome, RuntimeError, RuntimeErrorKind, Settings};
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::text::{displayable, encode};
use purview_frontend::Analysis;

use crate::analysis::level;
use crate::report::escape::printable;
use crate::{EventKind, Note, Options, Place, Report};

/// The result of [`run`](crate::run()).
#[derive(Debug)]
#[non_exhaustive]
pub struct Run {
    /// The errors that kept the program from starting, or the one that stopped it.
    pub report: Report,
    /// What it printed.
    pub output: Vec<u8>,
    /// Empty without [`Options::trace`].
    pub trace: Vec<Event>,
}

/// One thing that happens in a run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    pub kind: EventKind,
    pub place: Place,
    /// Of the variable or the function. It may be empty.
    pub name: String,
    /// Distinguishes the variables of a run, such as those that one declaration creates in a loop.
    pub variable: Option<u32>,
    pub declaration: Option<Place>,
    /// The value that is held, returned, yielded or thrown; the printed text; the truth of a
    /// condition; or the message of an error.
    pub value: Option<String>,
    /// How many calls are running.
    pub depth: u32,
}

impl Run {
    pub(crate) fn new(mut analysis: Analysis, options: &Options) -> Self {
        let max_events = if options.trace { usize::MAX } else { 0 };
        let settings = Settings { max_steps: options.most_steps, max_events };
        let Outcome { output, events, error, recovered, .. } =
            outcome(&analysis, settings).unwrap_or_default();
        let mut diagnostics = std::mem::take(&mut analysis.diagnostics);
        error.iter().for_each(|it| _ = report(&analysis, it, &mut diagnostics));
        for it in &recovered {
            let warning = report(&analysis, it, &mut diagnostics).as_warning();
            if it.kind == RuntimeErrorKind::Unsupported {
                warning.label("one of the calls");
            }
        }
        level::apply(&options.levels, &mut diagnostics);
        let trace = events.into_iter().map(|it| event(&analysis, it)).collect();
        Self { report: Report::new(analysis.sources, diagnostics), output: encode(output), trace }
    }

    /// The trace for a person to read, with a line for each event. The layout may change.
    pub fn render_trace(&self) -> String {
        let main = self.report.sources.main().name();
        let line = |place: &Place| match &place.file {
            file if file == main => format!("line {}", place.line),
            file => format!("{}:{}", printable(file), place.line),
        };
        let mut text = String::new();
        for Event { kind, place, name, variable, declaration, value, depth } in &self.trace {
            const DEEPEST_INDENT: usize = 20;
            let origin = declaration.as_ref().map_or("global".into(), line);
            let what = match (kind, variable, value) {
                (EventKind::Print, _, Some(printed)) => format!("{printed:?}"),
                (_, None, _) => {
                    let function = declaration.as_ref().map(|_| match name.is_empty() {
                        true => format!("the function of {origin}"),
                        false => name.clone(),
                    });
                    Vec::from_iter(function.into_iter().chain(value.clone())).join(": ")
                }
                (_, Some(number), Some(value)) => format!("{name}#{number} = {value}  ({origin})"),
                (_, Some(number), None) => format!("{name}#{number}, without a value  ({origin})"),
            };
            let indent = "  ".repeat(DEEPEST_INDENT.min(*depth as usize));
            let (kind, what) = (kind.to_string(), printable(&what));
            let whole = format!("{:10} {indent}{kind:8}{what}", line(place));
            let _ = writeln!(text, "{}", whole.trim_end());
        }
        text
    }
}

/// `None` if the program has errors.
pub(crate) fn outcome(analysis: &Analysis, settings: Settings) -> Option<Outcome> {
    let runner = analysis.runner.as_ref().filter(|_| !analysis.diagnostics.has_errors())?;
    Some(runner(analysis.resolved.as_ref()?, settings))
}

/// A sentence on why the run stopped, if another line is the reason.
pub(crate) fn reason_for_stop(analysis: &Analysis, outcome: &Outcome) -> Option<String> {
    let remark = outcome.stop()?.remark.as_ref()?;
    let mut text = remark.text(Place::of_span(analysis, remark.span).line);
    text.get_mut(..1)?.make_ascii_uppercase();
    Some(format!("{}.", displayable(&text)))
}

/// A sentence on the first place where the language leaves the run's result open.
pub(crate) fn note_on_unspecified(analysis: &Analysis, outcome: &Outcome) -> Option<Note> {
    let unspecified = outcome.unspecified()?;
    let (place, what) = (Place::of_span(analysis, unspecified.span), &unspecified.message);
    let message = format!("The output may depend on line {}: {}.", place.line, displayable(what));
    Some(Note { place, message })
}

fn report<'d>(
    analysis: &Analysis,
    error: &RuntimeError,
    diagnostics: &'d mut Diagnostics,
) -> &'d mut purview_core::source::diagnostic::Diagnostic {
    let diagnostic = diagnostics.error(
        format!("run/{}", error.kind),
        analysis.text.locate(error.span),
        &error.message,
    );
    if let Some(remark) = &error.remark {
        let at = analysis.text.locate(remark.span);
        diagnostic.help(remark.text(analysis.sources.line_column(at).line));
        if at != diagnostic.primary.location {
            diagnostic.related(at, "because of this");
        }
    }
    diagnostic.label(match error.kind {
        RuntimeErrorKind::Limit => "the run was here",
        RuntimeErrorKind::Unspecified => "the output may depend on this",
        RuntimeErrorKind::StandardError => "the program writes this to its standard error",
        RuntimeErrorKind::Assertion => "asserted here",
        _ => "it stops here",
    })
}

fn event(analysis: &Analysis, event: evaluate::Event) -> Event {
    let place = |span| Place::of_span(analysis, span);
    Event {
        kind: event.kind,
        place: place(event.span),
        name: displayable(&event.name).into(),
        variable: event.variable,
        declaration: event.declaration.map(place),
        value: event.value.map(|it| displayable(&it).into()),
        depth: event.calls,
    }
}
