//! The ways to build and run a program, all of which must agree.

use purview::{Emit, Options, Report, Severity, SourceFile};

use crate::case::escape_bytes;
use crate::jass::{Outcome, Script};

/// Every random program is compiled with each of these.
pub const FLAG_SETS: &[&[Flag]] = &[
    &[],
    &[Flag::Optimize],
    &[Flag::AutoFlush],
    &[Flag::AutoFlush, Flag::Optimize],
    &[Flag::Debug],
    &[Flag::ThroughVjass],
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flag {
    Optimize,
    AutoFlush,
    Debug,
    /// `--emit vjass`, whose output is then compiled.
    ThroughVjass,
}

/// What `purview run` prints, and what it reports.
pub fn run_from_source(source: &str) -> (Vec<String>, Report) {
    let run = purview::run(file(source), &mut Vec::new(), &Options::default());
    (escape_bytes(&run.output).lines().map(Into::into).collect(), run.report)
}

/// Compiles the program, and runs the script in the tests' own interpreter.
pub fn run_compiled(source: &str, flags: &[Flag]) -> Result<(Vec<String>, Outcome), String> {
    let mut options = Options::default();
    options.optimize = flags.contains(&Flag::Optimize);
    options.auto_flush = flags.contains(&Flag::AutoFlush);
    options.debug = flags.contains(&Flag::Debug);
    let script = match flags.contains(&Flag::ThroughVjass) {
        true => compile(&compile(source, &options, Emit::Vjass)?, &options, Emit::Jass)?,
        false => compile(source, &options, Emit::Jass)?,
    };
    let script =
        Script::load(script.as_bytes()).map_err(|reason| format!("not JASS2: {reason}"))?;
    let outcome = script.run()?;
    if let Some(dead_thread) = outcome.dead_threads.first() {
        return Err(format!("a thread ends early: {dead_thread}"));
    }
    Ok((outcome.printed.iter().map(|it| escape_bytes(it)).collect(), outcome))
}

/// Whether `--emit vjass` says that it cannot write this program, as when a getter is the receiver
/// of a setter that returns an instance. Such a refusal is not a bug.
pub fn is_refused_as_vjass(source: &str) -> bool {
    let report =
        purview::compile(file(source), &mut Vec::new(), &Options::default(), Emit::Vjass).report;
    let mut errors = report.diagnostics().filter(|it| it.severity == Severity::Error);
    report.has_errors() && errors.all(|it| it.rule == "vjass/kept-code")
}

/// Names the first line that differs, with a few before it.
pub fn compare(printed: &[String], expected: &[String]) -> Result<(), String> {
    if printed == expected {
        return Ok(());
    }
    let same =
        printed.iter().zip(expected).take_while(|(printed, expected)| printed == expected).count();
    let (found, wanted) = (printed.get(same), expected.get(same));
    let before = &expected[same.saturating_sub(3)..same];
    Err(format!("line {} of the output is {found:?}, not {wanted:?}, after {before:?}", same + 1))
}

pub fn expect_no_errors(report: &Report) -> Result<(), String> {
    match report.diagnostics().find(|it| it.severity == Severity::Error) {
        Some(error) => Err(format!("line {}: {}", error.place.line, error.message)),
        None => Ok(()),
    }
}

fn compile(source: &str, options: &Options, emit: Emit) -> Result<String, String> {
    let compiled = purview::compile(file(source), &mut Vec::new(), options, emit);
    expect_no_errors(&compiled.report)?;
    Ok(escape_bytes(&compiled.script.ok_or("there is neither a script nor an error")?))
}

fn file(source: &str) -> SourceFile {
    SourceFile::new("random.cj", source)
}
