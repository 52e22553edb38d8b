//! `purview diff`

use crate::arguments::{Diff, TableFormat};
use crate::setup::policy;
use crate::{Failure, Verdict, json, terminal};

pub(crate) fn diff(arguments: &Diff) -> Result<Verdict, Failure> {
    let diff = purview::diff(&policy(&arguments.first)?, &policy(&arguments.second)?);
    terminal::print(&match arguments.format {
        TableFormat::Text => diff.render().into(),
        TableFormat::Markdown => diff.render_markdown().into(),
        TableFormat::Json => json::diff(&diff),
    })?;
    Ok(Verdict::Sound)
}
