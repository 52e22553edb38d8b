//! Warns of a dead store: a value that is assigned to a local and that no read can get.

use super::linter::collapse_repeats;
use super::usage::{Store, Usage};
use super::{Linter, unused_variable};
use crate::policy::{Lint, Role, Unassigned};

pub(super) fn check(linter: &mut Linter, usage: &Usage) {
    // Where variables start uninitialized, initializing them to zero is good practice.
    let starts_uninitialized = linter.graph.policy.general.unassigned == Unassigned::Junk;
    for (local, variable, mentions) in usage.locals() {
        if variable.is_opaque
            || !mentions.iter().any(|it| it.reads)
            || variable.may_be_used_in_missing_include(linter.program)
        {
            continue;
        }
        // Updates such as `x += 1` are exempt, since the last of a series is often kept for
        // symmetry.
        let mut dead: Vec<_> = (mentions.iter())
            .filter(|it| it.flow.is_dead && !it.reads && it.body == variable.owner)
            .filter(|it| match it.store {
                Some(Store::Single | Store::Other) => true,
                Some(Store::Zero) => it.used.is_some() || !starts_uninitialized,
                _ => false,
            })
            .collect();
        let name = linter.name(local);
        // Code that an early return disables may be enabled again, so its reads count.
        let has_unreachable_read =
            mentions.iter().any(|it| it.reads && it.body == variable.owner && !it.flow.is_reached);
        if dead.is_empty()
            || has_unreachable_read
            || unused_variable::is_exempt(linter, local)
            || linter.appears_in_inactive_code(name, variable.owner)
        {
            continue;
        }
        let others = collapse_repeats(&mut dead);
        for store in dead {
            let value = match store.used {
                None if linter.graph.role(local) == Role::Parameter => {
                    "the value that is passed as"
                }
                None => "the initial value of",
                Some(_) => "this value of",
            };
            linter
                .warn(
                    Lint::UnusedValue,
                    store.span,
                    format!("{value} `{name}` is never read{others}"),
                )
                .label("on every path it is overwritten or dropped first");
        }
    }
}
