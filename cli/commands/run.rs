//! `purview run`: interprets a program.

use super::{print_report, status};
use crate::arguments::{Format, Run};
use crate::config::Config;
use crate::input::files;
use crate::output::{json, terminal};
use crate::{FatalError, Status};

pub(crate) fn run(arguments: &Run) -> Result<Status, FatalError> {
    let Run { file, trace, max_steps, format, common } = arguments;
    let (main, config) = (files::read_main(file, common.lang)?, Config::new(common, Some(file))?);
    let (mut includes, mut options) = (config.includes(file), config.options);
    (options.trace, options.most_steps) = (*trace, max_steps.unwrap_or(options.most_steps));
    let run = purview::run(main, &mut includes, &options);
    if *format == Format::Json {
        terminal::print(&json::run(&run, *trace))?;
        return Ok(status(&[run.report]));
    }
    terminal::print_output(&run.output)?;
    terminal::eprint(&run.render_trace());
    Ok(print_report(run.report))
}
