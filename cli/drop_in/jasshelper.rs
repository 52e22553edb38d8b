//! JassHelper's command line, `[--debug] [--scriptonly] common.j blizzard.j ...`. The output is
//! JASS2.

use std::fs;
use std::path::{Path, PathBuf};

use purview::{Emit, Language};

use super::jasshelper_conf::JassHelperConf;
use super::{ErrorDisplay, Outcome, build, copy, jasshelper_conf, script_destination};
use crate::FatalError;
use crate::arguments::CommonArguments;
use crate::commands::compile::build::{Build, Destination, Stage};
use crate::config::Config;
use crate::output::terminal;

/// These flags stop JassHelper after an early stage. purview does that work in the full build.
const EARLY_STAGES: [&str; 3] = ["--warcity", "--macromode", "--zinconly"];
const OTHER_FLAGS: [&str; 4] = ["--debug", "--scriptonly", "--nooptimize", "--nopreprocessor"];
const USAGE: &str = "`common.j blizzard.j MAP`, `common.j blizzard.j SCRIPT MAP`, \
    or `--scriptonly common.j blizzard.j SCRIPT OUTPUT`";

pub(super) fn matches_command_line(arguments: &[String]) -> bool {
    let first = arguments.iter().find(|it| !it.starts_with("--"));
    first.is_some_and(|it| it.to_lowercase().ends_with("common.j"))
}

/// The text for a flag that only prints information, such as `--version`.
pub(super) fn information(arguments: &[String], display: &ErrorDisplay) -> Option<String> {
    arguments.iter().find_map(|flag| match &**flag {
        "--about" | "--version" => {
            Some(format!("purview {}, running as JassHelper\n", env!("CARGO_PKG_VERSION")))
        }
        "--help" => Some(format!("To compile, pass {USAGE}.\n")),
        "--showerrors" => {
            // Editors offer this in a menu.
            let errors = fs::read_to_string(&display.log).inspect(|_| display.show(&display.log));
            Some(errors.unwrap_or_default().trim_start_matches('\u{FEFF}').into())
        }
        "--configure" => Some(format!(
            "purview reads [lookupfolders] and [noimplicitthis] from {}, \
            in the working folder or else beside this program\n",
            jasshelper_conf::FILE_NAME
        )),
        _ => None,
    })
}

pub(super) fn run(arguments: &[String], program_folder: &Path) -> Result<Outcome, FatalError> {
    // Editors pass an empty argument where a flag is off.
    let (flags, paths): (Vec<&str>, Vec<&str>) = arguments
        .iter()
        .map(|it| it.trim())
        .filter(|it| !it.is_empty())
        .partition(|it| it.starts_with("--"));
    let is_known = |flag: &&&str| EARLY_STAGES.contains(flag) || OTHER_FLAGS.contains(flag);
    if let Some(flag) = flags.iter().find(|it| !is_known(it)) {
        return Err(FatalError(format!("JassHelper has no flag `{flag}`")));
    }
    let is_early = flags.iter().any(|it| EARLY_STAGES.contains(it));
    let paths: Vec<&Path> = paths.into_iter().map(Path::new).collect();
    let (input, base, destination) = match (flags.contains(&"--scriptonly") || is_early, &paths[..])
    {
        (true, &[_, _, input, output]) if is_early => return copy(input, output),
        (true, &[_, _, input, output]) => (input, None, script_destination(input, output)),
        (false, &[_, _, map]) => (map, None, Destination::Map(map)),
        (false, &[_, _, input, map]) => (input, Some(map), Destination::Map(map)),
        _ => return Err(FatalError(format!("expected {USAGE}"))),
    };
    let conf = JassHelperConf::read(program_folder)?;
    let common = CommonArguments {
        lang: Some(Language::Cjass),
        api: paths[..2].iter().map(PathBuf::from).collect(),
        debug: flags.contains(&"--debug"),
        include: conf.lookup_folders,
        ..CommonArguments::default()
    };
    let mut config = Config::new(&common, Some(input))?;
    config.options.no_implicit_this = conf.no_implicit_this;
    config.options.inline &= !flags.contains(&"--nooptimize");
    config.options.script_only = flags.contains(&"--scriptonly");
    let mut outcome = build(&Build {
        config: &config,
        input,
        base,
        destination,
        emit: Emit::Jass,
        source_map: None,
        stage: Stage::Compiler,
    })?;
    let line = |warning: &String| format!("warning: {}\n", terminal::sanitize(warning));
    outcome.text.extend(conf.warnings.iter().map(line));
    Ok(outcome)
}
