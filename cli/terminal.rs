//! Standard output and standard error.

use std::io::{IsTerminal, Write};
use std::{fmt, io};

use anstream::{AutoStream, ColorChoice};
use purview::{Report, Severity};
use purview_core::source::diagnostic::counted;

use crate::Failure;

pub(crate) fn print(bytes: &[u8]) -> Result<(), Failure> {
    print_to(io::stdout().lock(), bytes)
}

fn print_to(mut output: impl Write, bytes: &[u8]) -> Result<(), Failure> {
    match output.write_all(bytes).and_then(|()| output.flush()) {
        // The reader has seen all that it wants, as with `| head`.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints a program's output: exactly, except that a terminal gets no control characters.
pub(crate) fn print_output(bytes: &[u8]) -> Result<(), Failure> {
    if !io::stdout().is_terminal() {
        return print(bytes);
    }
    let is_command = |it: char| it.is_control() && !matches!(it, '\n' | '\r' | '\t');
    print(String::from_utf8_lossy(bytes).replace(is_command, "\u{FFFD}").as_bytes())
}

/// Prints text that has ANSI colours if standard output takes them.
pub(crate) fn print_styled(text: impl FnOnce(bool) -> String) -> Result<(), Failure> {
    let in_color = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
    print_to(anstream::stdout().lock(), text(in_color).as_bytes())
}

/// Prints the diagnostics, and then how many there are.
pub(crate) fn report(reports: &[Report]) {
    render(reports);
    let tally = Tally { fixable: 0, ..Tally::of(reports) };
    if !tally.is_empty() {
        say(&format!("{tally}\n"));
    }
}

pub(crate) fn render(reports: &[Report]) {
    let in_color = AutoStream::choice(&io::stderr()) != ColorChoice::Never;
    reports.iter().for_each(|it| say(&it.render(in_color)));
}

#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) errors: usize,
    pub(crate) warnings: usize,
    pub(crate) fixable: usize,
}

impl Tally {
    pub(crate) fn of(reports: &[Report]) -> Self {
        let mut tally = Self::default();
        for diagnostic in reports.iter().flat_map(Report::diagnostics) {
            let is_error = diagnostic.severity == Severity::Error;
            *(if is_error { &mut tally.errors } else { &mut tally.warnings }) += 1;
            tally.fixable += usize::from(diagnostic.fix.is_some());
        }
        tally
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.errors + self.warnings == 0
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (errors, warnings) = (counted(self.errors, "error"), counted(self.warnings, "warning"));
        match (self.errors, self.warnings) {
            (0, 0) => write!(formatter, "no errors or warnings"),
            (_, 0) => write!(formatter, "{errors}"),
            (0, _) => write!(formatter, "{warnings}"),
            _ => write!(formatter, "{errors}, {warnings}"),
        }?;
        match self.fixable {
            0 => Ok(()),
            count => write!(formatter, " (`--fix` mends {count})"),
        }
    }
}

pub(crate) fn complain(message: &str) {
    say(&format!("error: {}\n", printable(message)));
}

/// A user's text, without anything that a terminal would act on.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{FFFD}")
}

/// If standard error cannot be written, there is nowhere left to say so.
pub(crate) fn say(text: &str) {
    let _ = anstream::stderr().write_all(text.as_bytes());
}
