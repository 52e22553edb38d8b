//! `purview run`

use super::{show, verdict};
use crate::arguments::{Format, Run};
use crate::setup::Setup;
use crate::{Failure, Verdict, files, json, terminal};

pub(crate) fn run(arguments: &Run) -> Result<Verdict, Failure> {
    let Run { file, trace, max_steps, format, common } = arguments;
    let (main, setup) = (files::read_main(file, common.lang)?, Setup::new(common, Some(file))?);
    let (mut includes, mut options) = (setup.includes(file), setup.options);
    (options.trace, options.most_steps) = (*trace, max_steps.unwrap_or(options.most_steps));
    let run = purview::run(main, &mut includes, &options);
    if *format == Format::Json {
        terminal::print(&json::run(&run, *trace))?;
        return Ok(verdict(&[run.report]));
    }
    terminal::print_output(&run.output)?;
    terminal::say(&run.render_trace());
    Ok(show(run.report))
}
