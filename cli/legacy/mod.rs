//! The command lines of AdicHelper and JassHelper, so that a renamed purview stands in for them.

mod adichelper;
mod jasshelper;

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use crate::build::{Build, Built};
use crate::{Failure, files, output, terminal};

/// Editors start the tools without a console, so what went wrong is also left here.
const LOG: &str = "logs/compileerrors.txt";

/// What a tool has to say, and whether it did its work.
struct Outcome {
    text: String,
    has_succeeded: bool,
}

/// `None` if neither the program's name nor its arguments are those of an old tool.
pub(crate) fn run(command_line: &[OsString]) -> Option<ExitCode> {
    let (program, arguments) = command_line.split_first()?;
    let arguments: Vec<String> = arguments.iter().map(|it| it.to_string_lossy().into()).collect();
    let name = Path::new(program).file_name()?.to_string_lossy().to_lowercase();
    let (outcome, folder) = if name.contains("adichelper") || adichelper::is_meant(&arguments) {
        let home = home(Path::new(program));
        (adichelper::run(&arguments, &home), home)
    } else if name.contains("jasshelper") || jasshelper::is_meant(&arguments) {
        if let Some(answer) = jasshelper::answer(&arguments) {
            return Some(terminal::print(answer.as_bytes()).map_or(1, |()| 0).into());
        }
        (jasshelper::run(&arguments, &home(Path::new(program))), PathBuf::new())
    } else {
        return None;
    };
    let Outcome { text, has_succeeded } = outcome.unwrap_or_else(|Failure(message)| Outcome {
        text: format!("error: {}\n", terminal::printable(&message)),
        has_succeeded: false,
    });
    // The exit status still tells, if neither the log nor the output can be written.
    let log = folder.join(LOG);
    if has_succeeded {
        let _ = fs::remove_file(log);
    } else if fs::create_dir_all(log.with_file_name("")).is_ok() {
        let _ = output::write_durably(&log, text.as_bytes());
    }
    let _ = terminal::print(text.as_bytes());
    Some(u8::from(!has_succeeded).into())
}

/// The folder that the program was started from, which for a link is not that of its target.
fn home(program: &Path) -> PathBuf {
    match program.parent().filter(|it| !it.as_os_str().is_empty()) {
        Some(folder) => folder.into(),
        None => std::env::current_exe().map(|it| it.with_file_name("")).unwrap_or_default(),
    }
}

fn build(build: &Build) -> Result<Outcome, Failure> {
    let Built { compilation, written } = build.run(&mut build.setup.includes(build.input))?;
    written?;
    Ok(match compilation {
        Some(it) => Outcome { text: it.report.render(false), has_succeeded: it.script.is_some() },
        None => {
            Outcome::done(format!("warning: {}\n", terminal::printable(&build.already_compiled())))
        }
    })
}

/// For a stage that purview has no need of.
fn copy(from: &Path, to: &Path) -> Result<Outcome, Failure> {
    output::write_durably(to, &files::read(from)?.bytes).map(|()| Outcome::done(String::new()))
}

impl Outcome {
    fn done(text: String) -> Self {
        Self { text, has_succeeded: true }
    }
}
