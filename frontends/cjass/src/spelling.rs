//! Suggestions for misspelt names that the resolver does not look up.

use purview_core::source::diagnostic::Diagnostic;

/// It keeps the time for many errors among many names from growing with their product.
const MAX_COMPARISONS: usize = 500;

/// The name that `written` is most likely a slip for.
pub(crate) fn look_alike<'n>(
    written: &str,
    names: impl IntoIterator<Item = &'n str>,
) -> Option<&'n str> {
    let (wanted, slips) = (written.to_ascii_lowercase(), (written.len() / 4).min(2));
    names
        .into_iter()
        .filter(|name| {
            *name != written && name.len().abs_diff(wanted.len()) <= slips && name.len() < 100
        })
        .take(MAX_COMPARISONS)
        .map(|name| (strsim::osa_distance(&name.to_ascii_lowercase(), &wanted), name))
        .filter(|(distance, _)| *distance <= slips)
        .min()
        .map(|(_, name)| name)
}

/// A suggestion takes the place of any other help.
pub(crate) fn suggest(error: &mut Diagnostic, meant: Option<&str>) {
    if let Some(name) = meant {
        error.help(format!("did you mean `{name}`?"));
    }
}
