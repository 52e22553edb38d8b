//! The ways to build and run a program, all of which must agree.

use purview::{Emit, Options, Report, Severity, SourceFile};

use crate::case::escape_bytes;
use crate::jass::{Outcome, Script};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flag {
    NoInline,
    Optimize,
    Minify,
    AutoFlush,
    Debug,
    /// `--emit vjass`, whose output is then compiled.
    ThroughVjass,
}

/// Every random program is compiled with each of these.
pub fn flag_sets() -> Vec<Vec<Flag>> {
    let mut sets = vec![Vec::new()];
    for flag in [Flag::NoInline, Flag::Optimize, Flag::Minify, Flag::AutoFlush] {
        sets.extend(sets.clone().into_iter().map(|it| [it, vec![flag]].concat()));
    }
    sets.extend([vec![Flag::Debug], vec![Flag::Debug, Flag::Optimize], vec![Flag::ThroughVjass]]);
    sets
}

/// What `purview run` prints, and what it reports.
pub fn run_from_source(source: &str) -> (Vec<String>, Report) {
    let run = purview::run(file(source), &mut Vec::new(), &Options::default());
    (escape_bytes(&run.output).lines().map(Into::into).collect(), run.report)
}

/// Compiles the program, and runs the script in the tests' own interpreter. No thread may end early.
pub fn run_compiled(source: &str, flags: &[Flag]) -> Result<(Vec<String>, Outcome), String> {
    let (printed, outcome) = run_script(&build(source, flags)?)?;
    match outcome.dead_threads.first() {
        Some(dead_thread) => Err(format!("a thread ends early: {dead_thread}")),
        None => Ok((printed, outcome)),
    }
}

pub fn build(source: &str, flags: &[Flag]) -> Result<String, String> {
    let mut options = Options::default();
    options.inline = !flags.contains(&Flag::NoInline);
    options.optimize = flags.contains(&Flag::Optimize);
    options.minify = flags.contains(&Flag::Minify);
    options.auto_flush = flags.contains(&Flag::AutoFlush);
    options.debug = flags.contains(&Flag::Debug);
    match flags.contains(&Flag::ThroughVjass) {
        true => compile(&compile(source, &options, Emit::Vjass)?, &options, Emit::Jass),
        false => compile(source, &options, Emit::Jass),
    }
}

pub fn run_script(script: &str) -> Result<(Vec<String>, Outcome), String> {
    let script =
        Script::load(script.as_bytes()).map_err(|reason| format!("not JASS2: {reason}"))?;
    let outcome = script.run()?;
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
