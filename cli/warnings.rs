//! The names by which a flag or the project file gives a warning its level.

use purview::{ALL_WARNINGS, Rule};
use purview_core::support::spelling;

/// Accepts a rule's name with or without its language.
pub(crate) fn name(written: &str) -> Result<String, String> {
    let rules = Rule::names();
    let short = || rules.iter().filter_map(|it| Some(it.split_once('/')?.1));
    if written == ALL_WARNINGS || Rule::named(written).is_some() || short().any(|it| it == written)
    {
        return Ok(written.into());
    }
    let known = short().chain(rules.iter().map(String::as_str));
    Err(match spelling::closest(written, known, 3).map(spelling::did_you_mean) {
        Some(hint) => format!("no warning is named `{written}`; {hint}"),
        None => format!("no warning is named `{written}`"),
    })
}
