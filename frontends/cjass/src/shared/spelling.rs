//! Suggestions for misspelt names that the resolver does not look up.

use purview_core::source::diagnostic::Diagnostic;
use purview_core::support::spelling::{closest_identifier, did_you_mean};

/// It keeps the time for many errors among many names from growing with their product.
const MAX_COMPARISONS: usize = 500;

/// The name that `written` is most likely a slip for.
pub(crate) fn closest_match<'n>(
    written: &str,
    names: impl IntoIterator<Item = &'n str>,
) -> Option<&'n str> {
    let others = names.into_iter().filter(|name| *name != written);
    closest_identifier(written, others, MAX_COMPARISONS, |_| true)
}

/// A suggestion takes the place of any other help.
pub(crate) fn suggest(error: &mut Diagnostic, meant: Option<&str>) {
    if let Some(name) = meant {
        error.help(did_you_mean(name));
    }
}
