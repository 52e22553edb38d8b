//! The front end for Hollywood. Its stages are `syntax`, `lower` and `runtime`.

mod lower;
mod runtime;
mod syntax;

use purview_core::program::OperationHint;
use purview_frontend::editing::Editing;
use purview_frontend::reader::Reader;
use purview_frontend::{Analysis, Conventions, FrontEnd, IncludeFolder, Mode, Request};
use strum::VariantArray;

use self::lower::{builtins, until};

pub const FRONT_END: FrontEnd = FrontEnd {
    name: "hollywood",
    aliases: &[],
    extensions: &["hws"],
    is_opt_in: false,
    analyze,
    tokens: syntax::classify::tokens,
    is_entry_point: |_| false,
    built_in_names: || builtins::command_names().collect(),
    include_order: &[IncludeFolder::OfIncludingFile, IncludeFolder::SearchPath],
    conventions: Conventions::NONE,
    editing: Editing { comment_marks: &[["/*", "*/"], [";", "\n"]], ..Editing::PLAIN },
};

fn analyze(request: Request) -> Analysis {
    let (is_for_run, lints) = (request.mode == Mode::Run, request.lints);
    let (mut reader, main) = Reader::new("hollywood", request);
    let notes = reader.builder.lint_hints();
    (notes.host_names, notes.local_keyword) = (builtins::COMMAND_NAMES, Some("Local"));
    (notes.null_literals, notes.host_functions_with_callbacks) =
        (&["Nil"], builtins::CALLING_COMMANDS);
    notes.operation_hints = if is_for_run { &[] } else { OperationHint::VARIANTS };
    let (script, until_tests) = lower::script(&mut reader, main, is_for_run);
    let mut analysis = reader.finish(&|name, access| script.builtins.provides(name, access));
    if let Some(resolved) = analysis.resolved.as_mut().filter(|_| !lints.is_empty()) {
        resolved.graph.program.lint_hints.host_writes = script.builtins.overwritten(resolved);
        let program = &mut resolved.graph.program;
        let has_hooks = program.spellings().any(builtins::installs_hooks);
        program.lint_hints.has_operator_overloading = has_hooks;
    }
    until::check(&mut analysis, &until_tests);
    analysis.runner = is_for_run.then(|| runtime::runner(script));
    analysis
}
