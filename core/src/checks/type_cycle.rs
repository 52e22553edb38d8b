//! Reports a cycle of parents or delegates.

use super::reporter::Reporter;
use crate::policy::rule::Rule;

pub(super) fn check(reporter: &mut Reporter) {
    for &id in &reporter.graph.cycles {
        let (name, at) = reporter.used(id);
        let message = format!("`{name}` forms a cycle with the type that names it here");
        reporter.error(Rule::TypeCycle, at, message);
    }
}
