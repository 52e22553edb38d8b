//! Suggestions for misspelled names that the resolver does not look up.

use purview_core::source::diagnostic::Diagnostic;
use purview_core::support::spelling::{closest_identifier, did_you_mean};

/// Bounds each search, so that many errors among many names do not take quadratic time.
const MAX_COMPARISONS: usize = 500;

/// The name that `written` is most likely a misspelling of.
pub(crate) fn closest_match<'n>(
    written: &str,
    names: impl IntoIterator<Item = &'n str>,
) -> Option<&'n str> {
    let others = names.into_iter().filter(|name| *name != written);
    closest_identifier(written, others, MAX_COMPARISONS, |_| true)
}

/// Adds "did you mean" to `error`, replacing any other help.
pub(crate) fn suggest(error: &mut Diagnostic, suggestion: Option<&str>) {
    if let Some(name) = suggestion {
        error.help(did_you_mean(name));
    }
}
