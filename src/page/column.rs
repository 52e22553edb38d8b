//! One column of the Compare view: what other rules change, against the language's own.

use indexmap::IndexSet;
use serde_json::{Value, json};

use super::offsets::Offsets;
use super::verdict::Verdict;
use super::{Subject, rules};
use crate::Policy;
use crate::compare::{self, Outcome};
use crate::editor::Symbol;

pub(super) fn describe(subject: &mut Subject) -> Value {
    let own = subject.language().policy();
    let policy = subject.options.policy_for(subject.language());
    let workspace = subject.read_to_run();
    let offsets = Offsets::new(workspace.sources());
    let globals = super::source::first_assignments(&workspace, &offsets);
    let link = |it: &crate::editor::Occurrence| {
        let declared = it.declaration.zip(workspace.resolved());
        let span = declared.map(|(id, resolved)| resolved.graph.program.declarations[id].span);
        let target = span.and_then(|it| offsets.of(workspace.written(it)?));
        let meaning = match it.symbol {
            Symbol::Declared(_) if target == offsets.of(it.location) => "new",
            Symbol::Declared(_) => "declared",
            Symbol::Global(_) => "global",
            Symbol::Unresolved(_) => "unresolved",
            Symbol::External(_) | Symbol::Dynamic(_) => "external",
        };
        let target = target
            .or(globals.get(&it.symbol).copied())
            .filter(|at| Some(*at) != offsets.of(it.location));
        Some(json!({ "at": offsets.of(it.location)?, "target": target, "meaning": meaning }))
    };
    let (differences, reasons) = differences(subject, [own, policy], &offsets);
    json!({
        "result": Verdict::by_running(&workspace, subject.options.most_steps),
        "links": workspace.occurrences().iter().filter_map(link).collect::<Value>(),
        "diagnostics": super::source::diagnostics(&workspace, &offsets),
        "differences": differences,
        "reasons": reasons,
    })
}

/// Where the names that mean something else start, and the rules behind all that differs.
fn differences(
    subject: &mut Subject,
    policies: [Policy; 2],
    offsets: &Offsets,
) -> (Vec<u32>, Vec<String>) {
    let comparison = (!policies[0].0.has_rules_of(&policies[1].0))
        .then(|| crate::compare(subject.main.clone(), subject.loader, &subject.options, &policies));
    let rows = comparison.flatten().map(|it| it.rows).unwrap_or_default();
    let start = |row: &compare::Row| match &row.subject {
        compare::Subject::Name { place, .. } => Some(offsets.word_at(place)?[0]),
        _ => None,
    };
    // What keeps it from running, or changes its output, matters most.
    let is_decisive =
        |it: &&compare::Cell| matches!(it.outcome, Outcome::Output { .. } | Outcome::NotRun);
    let cells = || rows.iter().filter_map(|it| it.cells.last());
    let causes = cells().filter(is_decisive).chain(cells()).flat_map(|it| &it.causes);
    let reasons: IndexSet<String> = causes.map(|it| rules::in_words(&policies[1], it)).collect();
    (rows.iter().filter_map(start).collect(), reasons.into_iter().collect())
}
