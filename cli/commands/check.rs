//! `purview check`

use std::collections::HashSet;
use std::fmt::Write;
use std::path::Path;

use purview::{Diagnostic, Place, Report};
use purview_core::source::diagnostic::counted;

use super::fix::fixed_survey;
use super::verdict;
use crate::arguments::{Check, CheckFormat};
use crate::survey::Survey;
use crate::terminal::Tally;
use crate::{Failure, Verdict, files, json, survey, terminal};

pub(crate) fn check(arguments: &Check) -> Result<Verdict, Failure> {
    let Check { paths, fix, format, common } = arguments;
    let survey = if *fix { fixed_survey(paths, common)? } else { survey::survey(paths, common)? };
    let Survey { programs, files, mut failures } = survey;
    for note in programs.iter().filter_map(|it| it.note.as_deref()) {
        terminal::say(&format!("note: {}\n", terminal::printable(note)));
    }
    let mut reports: Vec<Report> = programs.into_iter().map(|it| it.report).collect();
    if reports.is_empty() && failures.len() == 1 {
        return Err(failures.remove(0));
    }
    drop_repeats(&mut reports);
    let tally = Tally::of(&reports);
    match format {
        CheckFormat::Text => terminal::render(&reports),
        CheckFormat::Short => terminal::print(lines(&reports).as_bytes())?,
        CheckFormat::Json => terminal::print(&json::check(&reports, files, &tally))?,
        CheckFormat::Sarif => terminal::print(&json::sarif(&reports))?,
    }
    let is_survey = paths.len() > 1 || paths.iter().any(|it| it.is_dir());
    match format {
        CheckFormat::Json | CheckFormat::Sarif => {}
        _ if is_survey => terminal::say(&format!("Checked {}: {tally}\n", counted(files, "file"))),
        _ if tally.is_empty() => {}
        _ => terminal::say(&format!("{tally}\n")),
    }
    let last = failures.pop();
    failures.iter().for_each(|Failure(message)| terminal::complain(message));
    last.map_or(Ok(verdict(&reports)), Err)
}

/// A mistake in a file that several programs include is one mistake.
fn drop_repeats(reports: &mut [Report]) {
    if reports.len() < 2 {
        return;
    }
    let mut seen = HashSet::new();
    for report in reports {
        report.retain(|Diagnostic { place, message, .. }| {
            let file = files::identity(Path::new(&place.file));
            seen.insert((file, place.line, place.column, message.clone()))
        });
    }
}

fn lines(reports: &[Report]) -> String {
    let mut text = String::new();
    for Diagnostic { place, severity, rule, message, .. } in
        reports.iter().flat_map(Report::diagnostics)
    {
        let Place { file, line, column, .. } = place;
        let line = format!("{file}:{line}:{column}: {severity}[{rule}]: {message}");
        let _ = writeln!(text, "{}", terminal::printable(&line));
    }
    text
}
