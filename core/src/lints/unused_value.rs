//! A local is read somewhere, but no read can get the value of this store.

use super::linter::abridge;
use super::usage::{Store, Usage};
use super::{Linter, unused_variable};
use crate::policy::{Lint, Role, Unassigned};

pub(super) fn check(linter: &mut Linter, usage: &Usage) {
    // Then it is good practice to start every variable at zero.
    let starts_as_junk = linter.graph.policy.general.unassigned == Unassigned::Junk;
    for (local, variable, mentions) in usage.locals() {
        if variable.is_opaque
            || !mentions.iter().any(|it| it.reads)
            || variable.is_open_to_unread_text(linter.program)
        {
            continue;
        }
        // An update at the end of a series is written like the others on purpose.
        let mut dead: Vec<_> = (mentions.iter())
            .filter(|it| it.flow.is_dead && !it.reads && it.body == variable.owner)
            .filter(|it| match it.store {
                Some(Store::Sole | Store::Other) => true,
                Some(Store::Zero) => it.used.is_some() || !starts_as_junk,
                _ => false,
            })
            .collect();
        let name = linter.name(local);
        // Code that is switched off by an early return may be switched on again.
        let is_read_out_of_reach =
            mentions.iter().any(|it| it.reads && it.body == variable.owner && !it.flow.is_reached);
        if dead.is_empty()
            || is_read_out_of_reach
            || unused_variable::is_excused(linter, local)
            || linter.is_in_skipped_text(name, variable.owner)
        {
            continue;
        }
        let others = abridge(&mut dead);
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
