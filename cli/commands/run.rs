//! `purview run`: interprets a program.

use purview::{Language, Level, Loader, MapProgram};

use super::{print_report, status};
use crate::arguments::{Format, Run};
use crate::config::Config;
use crate::input::files::{self, Input};
use crate::output::{json, terminal};
use crate::{FatalError, Status};

/// The warnings of a run that `--strict` makes errors.
const FAILURES: [&str; 3] = ["run/error", "run/unset", "run/assertion"];

pub(crate) fn run(arguments: &Run) -> Result<Status, FatalError> {
    let Run { file, entry, trace, format, common, .. } = arguments;
    let input = match entry {
        Some(_) => files::read_input(file, common.lang)?,
        None => Input::Script(files::read_main(file, common.lang)?),
    };
    let config = configure(arguments)?;
    let map = config.map_of(file).filter(|_| entry.is_some());
    let (includes, options) = (&mut config.includes(file).with_map(map), &config.options);
    let run = match input {
        Input::Script(main) => match map.map_or(Ok(None), |_| config.join(&main, includes))? {
            Some(program) => run_in_map(&program, includes),
            None => purview::run(main, includes, options),
        },
        Input::Map(map) => match map.program(includes, options)? {
            Some(program) => run_in_map(&program, includes),
            None => run_in_map(&map.program_as_saved(options)?, includes),
        },
    };
    if *format == Format::Json {
        terminal::print(&json::run(&run, *trace))?;
        return Ok(status(&[run.report]));
    }
    terminal::print_output(&run.output)?;
    terminal::eprint(&run.render_trace());
    Ok(print_report(run.report))
}

fn configure(arguments: &Run) -> Result<Config, FatalError> {
    let Run { file, entry, no_init, natives, strict, trace, max_steps, common, .. } = arguments;
    let mut config = Config::new(common, Some(file))?;
    if (entry.is_some() || !natives.is_empty()) && config.language(file) != Language::Cjass {
        return Err(FatalError("`--entry` and `--natives` are only for cJass".into()));
    }
    let options = &mut config.options;
    (options.trace, options.most_steps) = (*trace, max_steps.unwrap_or(options.most_steps));
    (options.test.entry, options.test.skips_initializers) = (entry.clone(), *no_init);
    options.test.stubs_natives = arguments.stub_natives;
    options.test.natives = natives.iter().map(|it| files::read(it)).collect::<Result<_, _>>()?;
    let failures = FAILURES.into_iter().filter(|_| *strict);
    options.levels.extend(failures.map(|it| (it.into(), Level::Error)));
    Ok(config)
}

fn run_in_map(program: &MapProgram, loader: &mut dyn Loader) -> purview::Run {
    program.notes.iter().for_each(|it| terminal::print_note(it));
    program.read(loader, purview::run)
}
