//! Reports a chain of parents or imports that is longer than lookups will follow.

use super::reporter::Reporter;
use crate::graph::{MAX_ANCESTORS, MAX_LINK_ROUNDS};
use crate::policy::rule::Rule;
use crate::program::ConstructKind;

pub(super) fn check(reporter: &mut Reporter) {
    let graph = reporter.graph;
    if let Some(id) = graph.link_over_limit {
        let (name, at) = reporter.used(id);
        let message =
            format!("`{name}` is reached through more than {MAX_LINK_ROUNDS} imports and parents");
        reporter.error(Rule::Limit, at, message);
    }
    let too_deep = graph
        .scope_ids()
        .filter(|it| graph.scope(*it).kind == ConstructKind::Class)
        .find(|it| graph.class_and_ancestors(*it).skip(1).count() > MAX_ANCESTORS);
    if let Some(class) = too_deep.and_then(|it| graph.scope(it).construct) {
        let at = graph.program.constructs[class].opener;
        reporter.error(Rule::Limit, at, format!("this has more than {MAX_ANCESTORS} ancestors"));
    }
}
