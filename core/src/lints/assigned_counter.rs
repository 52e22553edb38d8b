//! Warns when a loop's body assigns the counter that the loop declares.

use super::Linter;
use super::usage::{Store, Usage};
use crate::policy::Lint;

pub(super) fn check(linter: &mut Linter, usage: &Usage) {
    for (counter, _, mentions) in usage.locals() {
        if !mentions.iter().any(|it| it.used.is_none() && it.store == Some(Store::Counter)) {
            continue;
        }
        for store in mentions.iter().filter(|it| it.used.is_some() && it.writes()) {
            let (name, declared_at) = (&linter.text[store.span], linter.locate(counter));
            linter
                .warn(
                    Lint::AssignedCounter,
                    store.span,
                    format!("`{name}` is the loop's own counter"),
                )
                .label("assigned here")
                .related(declared_at, "only the loop may change it")
                .help("declare the counter above the loop, or use a loop with a condition");
        }
    }
}
