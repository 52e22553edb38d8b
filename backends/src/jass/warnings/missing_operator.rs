//! Warns about `%` in a script for a patch that does not have it.

use purview_cjass::ir::{BinaryOp, Expr};
use purview_core::lints::Linter;
use purview_core::policy::Lint;

use super::context::{Context, is_written};
use super::step::{Action, Step, visit_steps};
use super::summaries::Summaries;

pub(super) fn check(context: &Context, summaries: &mut Summaries, linter: &mut Linter) {
    if !context.has_old_api() {
        return;
    }
    let check_step = |step: Step, linter: &mut Linter| {
        let mut is_remainder = |it: &Expr| matches!(it, Expr::Binary(BinaryOp::Remainder, _));
        if is_written(step.span) && step.operands().any(|it| it.any(&mut is_remainder)) {
            let message =
                "the API is of a patch before 1.29, which has no `%` and does not load the map";
            linter
                .warn(Lint::MissingOperator, context.find(step, "%", 0), message.into())
                .help("call `ModuloInteger`, whose result is never negative, or name the API files of a later patch");
        }
    };
    for global in &context.script.globals {
        check_step(
            Step { span: global.origin.name, action: Action::Call, value: global.value.as_ref() },
            linter,
        );
    }
    summaries.missing_operator.summarize(context.script, linter, |function, _, linter| {
        visit_steps(&function.body, &mut |it| check_step(it, linter))
    });
}
