//! Warns of an assignment to a global that the host provides.

use super::Linter;
use crate::policy::Lint;
use crate::program::Access;

pub(super) fn check(linter: &mut Linter) {
    let program = linter.program;
    for id in &program.lint_hints.host_writes {
        let used = &program.uses[*id];
        let name = program.spelling(used.name);
        if linter.is_known_global(name) {
            continue;
        }
        let what = if used.access == Access::Define { "definition" } else { "assignment" };
        let message = format!("this {what} replaces the built-in `{name}`");
        linter
            .warn(Lint::OverwrittenBuiltin, used.span, message)
            .label("the whole program loses the built-in")
            .help("choose another name");
    }
}
