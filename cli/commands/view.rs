//! `purview view`: writes a self-contained HTML page for a program.

use super::print_report;
use crate::arguments::View;
use crate::config::Config;
use crate::input::files;
use crate::output::{progress, write};
use crate::{FatalError, Status};

/// A program with errors gets its page too, since the page shows why they are errors.
pub(crate) fn view(arguments: &View) -> Result<Status, FatalError> {
    let View { file, output, common } = arguments;
    let (main, config) = (files::read_main(file, common.lang)?, Config::new(common, Some(file))?);
    let mut includes = config.includes(file);
    let handout = || purview::page::handout(main, &mut includes, &config.options);
    let (page, report) = progress::during("building the page", handout).map_err(FatalError)?;
    let status = print_report(report);
    write::to_output(output.as_deref(), page.as_bytes(), &includes, &config).map(|()| status)
}
