//! Warns of an assignment that would declare a local if there were no global of that name.

use super::Linter;
use super::usage::{Mention, Usage, by_function};
use crate::policy::{Lint, Unknown};

pub(super) fn check(linter: &mut Linter, usage: &Usage) {
    if linter.graph.policy.general.unknown_write != Unknown::Local {
        return;
    }
    for (variable, mentions) in usage.all().filter(|it| it.0.owner.is_none()) {
        let Some(global) = variable.declaration else { continue };
        let name = linter.name(global);
        if linter.is_known_global(name) {
            continue;
        }
        for in_function in by_function(mentions)
            .filter(|in_function| in_function[0].is_in_function(linter.program))
        {
            // A function that reads the old value, or qualifies the name, clearly means the global.
            let is_deliberate =
                in_function.iter().any(|it| it.is_explicit_global || it.reads_outside_value());
            let store =
                in_function.iter().find(|it| Mention::writes(it)).filter(|_| !is_deliberate);
            let Some(store) = store else { continue };
            let (declared_at, keyword) =
                (linter.locate(global), linter.program.lint_hints.local_keyword);
            let local = keyword.map_or("declare it".into(), |it| format!("write `{it} {name}`"));
            let message = format!("this assigns the outer `{name}` instead of declaring a local");
            linter
                .warn(Lint::CapturedAssignment, store.span, message)
                .related(declared_at, "this variable captures the assignment")
                .help(format!("for a local, {local}; for the outer variable, qualify its name"));
        }
    }
}
