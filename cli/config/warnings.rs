//! Validates the warning names in flags and in the project file.

use purview::{ALL_WARNINGS, Rule};
use purview_core::support::spelling;

/// Accepts a rule's name with or without its language.
pub(crate) fn parse_name(written: &str) -> Result<String, String> {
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
