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
mod unset_global;
mod use_after_destroy;

use purview_cjass::ir::Script;
use purview_core::lints::Linter;
use purview_core::policy::Lint;

use self::context::Context;

type Check = fn(&Context, &mut Linter);

const CHECKS: [(Lint, Check); 8] = [
    (Lint::ObjectLeak, object_leak::check),
    (Lint::UseAfterDestroy, use_after_destroy::check),
    (Lint::Desync, desync::check),
    (Lint::MisplacedWait, misplaced_wait::check),
    (Lint::MissingFunction, missing_function::check),
    (Lint::UnsetGlobal, unset_global::check),
    (Lint::OutOfRange, out_of_range::check),
    (Lint::MissingOperator, missing_operator::check),
];

pub fn find_warnings(script: Script, linter: &mut Linter) {
    let context = Context::new(&script, linter.text);
    for (lint, check) in CHECKS {
        if linter.is_on(lint) {
            check(&context, linter);
        }
    }
    if linter.is_on(Lint::HandleLeak) {
        handle_leak::find_leaks(script, linter);
    }
}
