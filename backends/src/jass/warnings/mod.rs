//! The warnings that need types and the whole lowered script. Each has its own file.

mod context;
mod desync;
mod flow;
mod handle_leak;
mod misplaced_wait;
mod missing_function;
mod missing_operator;
mod object_leak;
mod out_of_range;
mod step;
mod summaries;
mod unset_global;
mod use_after_destroy;

use purview_cjass::ir::Script;
use purview_core::lints::Linter;
use purview_core::policy::Lint;

use self::context::Context;
pub use self::summaries::Summaries;

type Check = fn(&Context, &mut Summaries, &mut Linter);

const CHECKS: [(Lint, Check); 9] = [
    (Lint::ObjectLeak, object_leak::check),
    (Lint::UseAfterDestroy, use_after_destroy::check),
    (Lint::Desync, desync::check),
    (Lint::MisplacedWait, misplaced_wait::check),
    (Lint::MissingFunction, missing_function::check),
    (Lint::UnsetGlobal, unset_global::check),
    (Lint::OutOfRange, out_of_range::check),
    (Lint::MissingOperator, missing_operator::check),
    (Lint::HandleLeak, handle_leak::check),
];

/// `summaries` must be new, or come from the analysis whose functions `script` reuses.
pub fn find_warnings(script: &Script, summaries: &mut Summaries, linter: &mut Linter) {
    summaries.prepare_for(script);
    let context = Context::new(script, linter.text);
    for (lint, check) in CHECKS {
        if linter.is_on(lint) {
            check(&context, summaries, linter);
        }
    }
}
