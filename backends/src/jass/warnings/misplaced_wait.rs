//! Warns about a wait in a thread that the game ends there: a condition, a filter, an enumeration
//! or a timer's function.

use purview_cjass::ir::Expr;
use purview_core::lints::Linter;
use purview_core::policy::Lint;
use purview_core::support::ids::Id;
use purview_spec::natives::Role;

use super::context::{Callee, Context, is_written};
use super::step::{Step, visit_exprs};

const THREADS: [(Role, &str); 3] = [
    (Role::Tests, "a condition or filter"),
    (Role::Enumerates, "an enumeration"),
    (Role::Times, "a timer's function"),
];

#[derive(Clone, Copy, Default)]
struct Summary<'a> {
    /// Its first call that waits.
    wait: Option<(Step<'a>, &'a Expr)>,
    /// The kind of thread in which it has its parameter of this index run.
    runs: Option<(usize, &'static str)>,
}

pub(super) fn check(context: &Context, linter: &mut Linter) {
    let mut summaries: Vec<Summary> = Vec::new();
    let mut callbacks = Vec::new();
    for function in &context.script.functions {
        let mut summary = Summary::default();
        visit_exprs(&function.body, &mut |step, call| {
            let Expr::Call(name, arguments) = call else { return };
            let callee = match context.callee(name) {
                Callee::Script(index) => summaries.get(index).copied().unwrap_or_default(),
                Callee::Game(native) => Summary {
                    wait: native.has(Role::Waits).then_some((step, call)),
                    runs: THREADS
                        .iter()
                        .find(|it| native.has(it.0))
                        .map(|it| (arguments.len().saturating_sub(1), it.1)),
                },
            };
            summary.wait = summary.wait.or(callee.wait.map(|_| (step, call)));
            let Some((index, thread)) = callee.runs else { return };
            match arguments.get(index).map(Expr::without_groups) {
                Some(code @ Expr::Code(name)) => callbacks.push((name, thread, step, code)),
                Some(Expr::Local(local)) if local.index() < function.parameters().count() => {
                    summary.runs = Some((local.index(), thread))
                }
                _ => {}
            }
        });
        summaries.push(summary);
    }
    // Generated code makes one function both a condition and an action, and uses either.
    for (name, thread, step, code) in callbacks.into_iter().filter(|it| is_written(it.2.span)) {
        let wait = context.function_index(name).and_then(|it| summaries[it].wait.take());
        let Some((wait, call @ Expr::Call(waiter, _))) = wait.filter(|it| is_written(it.0.span))
        else {
            continue;
        };
        let message =
            format!("`{}` waits in {thread}, which ends the thread", context.source_name(waiter));
        let registration = linter.text.locate(context.locate(step, code));
        linter
            .warn(Lint::MisplacedWait, context.locate(wait, call), message)
            .related(registration, format!("it becomes {thread} here"))
            .help("wait in a trigger's action, or start a timer for the rest");
    }
}
