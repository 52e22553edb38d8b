//! Runs the verifier over the finished script, and reports what it finds.

use purview_core::program::Origin;
use purview_core::resolve::Resolution;
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::span::Span;
use rustc_hash::FxHashSet;

use crate::elaborate::model::Model;
use crate::ir::Script;
use crate::ir::verify::{Problem, Violation, verify};
use crate::shared::rule::Cjass;

/// The program must have no errors. `start` is the start of its text.
pub(crate) fn report(model: &Model, script: &Script, start: Span, diagnostics: &mut Diagnostics) {
    let (resolved, program) = (model.resolved, &model.resolved.graph.program);
    let of_origin = |origin| -> FxHashSet<&str> {
        let declared = program.declarations.values().iter().filter(|it| it.origin == origin);
        declared.map(|it| program.spelling(it.name)).collect()
    };
    let (api, mut assumed) = (of_origin(Origin::Host), of_origin(Origin::Assumed));
    let externals =
        program.uses.iter().filter(|it| resolved.resolution(it.0) == Resolution::External);
    assumed.extend(externals.map(|(_, it)| program.spelling(it.name)));
    let violations =
        verify(script, &|it| api.contains(it), &|it| api.contains(it) || assumed.contains(it));

    // The game's functions start with a capital letter, and generated names never do.
    let is_missing_from_api = |it: &Violation| {
        it.problem == Problem::Undeclared
            && it.name.starts_with(char::is_uppercase)
            && !model.names.is_global(&it.name)
    };
    let (missing, bugs): (Vec<_>, Vec<_>) = violations.into_iter().partition(is_missing_from_api);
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
    if let Some(bug @ Violation { name, problem, within }) = bugs.first() {
        let message =
            format!("internal error: in `{within}` of the compiled script, `{name}` {problem}");
        diagnostics
            .error(Cjass::Internal, location(bug), message)
            .help("this is a bug in purview, not in the program; please report it");
    }
}
