//! Runs the verifier over the finished script, and reports what it finds.

use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::span::Span;

use crate::elaborate::model::Model;
use crate::ir::verify::{Problem, Violation, verify};
use crate::ir::{GameName, Script};
use crate::shared::rule::Cjass;

/// The program must have no errors. `start` is the start of its text.
pub(crate) fn report(
    model: &Model,
    script: &mut Script,
    start: Span,
    diagnostics: &mut Diagnostics,
) {
    let violations = verify(script);

    // The game's functions start with a capital letter, and generated names never do.
    let is_missing_from_api = |it: &Violation| {
        it.problem == Problem::Undeclared
            && it.name.starts_with(char::is_uppercase)
            && !model.names.is_global(&it.name)
    };
    let (missing, bugs): (Vec<_>, Vec<_>) = violations.into_iter().partition(is_missing_from_api);
    // Without the API they are assumed to exist, by the back end's verification too.
    script.game.extend(missing.iter().map(|it| (it.name.clone(), GameName::default())));
    let program_functions = || model.tree.functions.iter().filter(|(_, it)| !it.is_api);
    let location = |violation: &Violation| {
        let within =
            program_functions().find(|(id, _)| model.functions[*id].name == violation.within);
        model.text.locate(
            within.or(program_functions().next()).map_or(start, |(_, it)| it.signature.name),
        )
    };
    if let Some(first) = missing.first().filter(|_| !model.config.api.is_empty()) {
        let mut names: Vec<String> = missing.iter().map(|it| format!("`{}`", it.name)).collect();
        names.sort_unstable();
        names.dedup();
        let message = format!(
            "the compiled script uses {}, which the API does not declare",
            names.join(", ")
        );
        diagnostics
            .error(Cjass::NeedsApi, location(first), message)
            .help("name both of the game's files: `--api common.j --api Blizzard.j`");
    }
    if let Some(bug) = bugs.first() {
        bug.report_as_bug(location(bug), diagnostics);
    }
}
