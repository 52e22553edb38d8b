//! Reports two declarations of the same name in one scope.

use super::reporter::Reporter;
use crate::policy::rule::Rule;
use crate::program::{DeclarationId, Origin};

pub(super) fn check(reporter: &mut Reporter) {
    for &(first, second) in &reporter.graph.redeclarations {
        report(reporter, first, second, Rule::Redeclaration);
    }
}

pub(super) fn report(
    reporter: &mut Reporter,
    first: DeclarationId,
    second: DeclarationId,
    rule: Rule,
) {
    let is_from_host = reporter.graph.program.declarations[first].origin == Origin::Host;
    let (at, first_at) = (reporter.declared(second).1, reporter.locate(first));
    let name = &reporter.text[at];
    reporter
        .error(rule, at, format!("`{name}` is already declared, as {}", reporter.graph.noun(first)))
        .label("declared again here")
        .related(first_at, "first declared here")
        .help(if is_from_host { "choose another name" } else { "rename one of them" });
}
