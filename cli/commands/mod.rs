//! The commands, and the helpers that they share.

mod check;
mod compare;
pub(crate) mod compile;
mod diff;
mod explain;
mod extract;
mod graph;
mod init;
pub(crate) mod locate;
mod manuals;
mod policies;
mod resolve;
mod run;
mod site_page;
mod view;

use std::path::Path;

use purview::{Report, Resolution};

pub(crate) use self::check::check;
pub(crate) use self::compare::compare;
pub(crate) use self::compile::compile;
pub(crate) use self::diff::diff;
pub(crate) use self::explain::explain;
pub(crate) use self::extract::extract;
pub(crate) use self::graph::graph;
pub(crate) use self::init::init;
pub(crate) use self::locate::locate;
pub(crate) use self::manuals::{completions, man};
pub(crate) use self::policies::policies;
pub(crate) use self::resolve::resolve;
pub(crate) use self::run::run;
pub(crate) use self::site_page::site_page;
pub(crate) use self::view::view;
use crate::config::Config;
use crate::input::files;
use crate::input::includes::IncludeLoader;
use crate::output::terminal;
use crate::{FatalError, Status};

/// Resolves a program, and returns the loader that recorded which files were read.
fn resolution(file: &Path, config: &Config) -> Result<(Resolution, IncludeLoader), FatalError> {
    let (main, mut includes) =
        (files::read_main(file, config.options.language)?, config.includes(file));
    Ok((purview::resolve(main, &mut includes, &config.options), includes))
}

fn print_report(report: Report) -> Status {
    let reports = [report];
    terminal::print_reports(&reports);
    status(&reports)
}

fn status(reports: &[Report]) -> Status {
    if reports.iter().any(Report::has_errors) { Status::HasErrors } else { Status::Success }
}
