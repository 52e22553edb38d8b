//! Accepts the command lines of AdicHelper and JassHelper, so that purview can replace either.

mod adichelper;
mod jasshelper;
mod jasshelper_conf;
mod outcome;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use purview::Severity;

use self::outcome::{ErrorDisplay, LOG_PATH, Outcome};
use crate::FatalError;
use crate::commands::compile::build::{Build, BuildResult, Destination};
use crate::input::files;
use crate::output::{terminal, write};

/// Runs as one of the old tools. Returns `None` if neither the program's name nor its arguments
/// match one.
pub(crate) fn run(command_line: &[OsString]) -> Option<ExitCode> {
    let (program, arguments) = command_line.split_first()?;
    let arguments: Vec<String> = arguments.iter().map(|it| it.to_string_lossy().into()).collect();
    let name = Path::new(program).file_name()?.to_string_lossy().to_lowercase();
    let is_adichelper = name.contains("adichelper") || adichelper::matches_command_line(&arguments);
    if !is_adichelper
        && !name.contains("jasshelper")
        && !jasshelper::matches_command_line(&arguments)
    {
        return None;
    }
    let program_folder = program_folder(Path::new(program));
    let log = if is_adichelper { program_folder.join(LOG_PATH) } else { LOG_PATH.into() };
    let display = ErrorDisplay { log, has_window: has_window(&name) };
    if !is_adichelper && let Some(text) = jasshelper::information(&arguments, &display) {
        return Some(terminal::print(text.as_bytes()).map_or(1, |()| 0).into());
    }
    // A panic must be reported as a failure, or the editor would go on with the previous script.
    let for_panic = display.clone();
    std::panic::set_hook(Box::new(move |panic| {
        let error = FatalError(format!("internal error in purview: {panic}"));
        std::process::exit(Outcome::failed(error).report(&for_panic).into());
    }));
    let tool = if is_adichelper { adichelper::run } else { jasshelper::run };
    Some(tool(&arguments, &program_folder).unwrap_or_else(Outcome::failed).report(&display).into())
}

/// Whether the old tool of this name shows its errors by itself.
fn has_window(name: &str) -> bool {
    name.contains("adichelper") || (name.contains("jasshelper") && !name.contains("clijasshelper"))
}

/// The folder that contains the program as it was invoked. A symbolic link is not followed.
fn program_folder(program: &Path) -> PathBuf {
    match program.parent().filter(|it| !it.as_os_str().is_empty()) {
        Some(folder) => folder.into(),
        None => std::env::current_exe().map(|it| it.with_file_name("")).unwrap_or_default(),
    }
}

fn build(build: &Build) -> Result<Outcome, FatalError> {
    let BuildResult { compilation, written, notes } =
        build.run(&mut build.config.includes(build.input))?;
    written?;
    Ok(match compilation {
        Some(it) => {
            let notes = notes.iter().map(|it| format!("note: {}\n", terminal::sanitize(it)));
            Outcome {
                text: notes.chain([it.report.render(false)]).collect(),
                has_succeeded: it.script.is_some(),
            }
        }
        None => match build.already_compiled() {
            Some((severity, message)) => Outcome {
                text: format!("{severity}: {}\n", terminal::sanitize(&message)),
                has_succeeded: severity != Severity::Error,
            },
            None => Outcome::succeeded(String::new()),
        },
    })
}

/// The old tools accept the same file as input and output.
fn script_destination<'a>(input: &Path, output: &'a Path) -> Destination<'a> {
    if files::is_same_file(input, output) {
        Destination::ScriptInPlace
    } else {
        Destination::Script(output)
    }
}

/// Copies the input, in place of a stage that purview does not need.
fn copy(from: &Path, to: &Path) -> Result<Outcome, FatalError> {
    let file = files::read(from)?;
    if !files::is_same_file(from, to) {
        write::to_file(to, &file.bytes)?;
    }
    Ok(Outcome::succeeded(String::new()))
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_tools_that_had_a_window_open_one() {
        let names = ["adichelper.exe", "jasshelper.exe", "clijasshelper.exe", "purview.exe"];
        assert_eq!(names.map(super::has_window), [true, true, false, false]);
    }
}
