//! Messages that several stages report.

use purview_frontend::phrases::{alternatives, count};

/// The message for a call with `given` arguments, where the overloads take `accepted`.
pub(crate) fn argument_count(name: &str, accepted: &[usize], given: usize) -> String {
    let mut accepted = accepted.to_vec();
    accepted.sort_unstable();
    let last = accepted.pop().map(|last| count(last, "argument"));
    let items: Vec<String> = accepted.iter().map(usize::to_string).chain(last).collect();
    format!("`{name}` takes {}, but got {given}", alternatives(&items))
}
