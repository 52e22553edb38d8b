//! `purview diff`: shows where two policies differ.

use crate::arguments::{Diff, TableFormat};
use crate::config::policy;
use crate::output::{json, terminal};
use crate::{FatalError, Status};

pub(crate) fn diff(arguments: &Diff) -> Result<Status, FatalError> {
    let diff = purview::diff(&policy(&arguments.first)?, &policy(&arguments.second)?);
    terminal::print(&match arguments.format {
        TableFormat::Text => diff.render().into(),
        TableFormat::Markdown => diff.render_markdown().into(),
        TableFormat::Json => json::diff(&diff),
    })?;
    Ok(Status::Success)
}
