//! Warns about a wait in a thread that the game ends there: a condition, a filter, an enumeration
//! or a timer's function.

use purview_cjass::ir::{Expr, Function};
use purview_core::lints::Linter;
use purview_core::policy::Lint;
use purview_core::support::ids::Id;
use purview_spec::natives::Role;
use rustc_hash::FxHashSet;

use super::context::{Callee, Context, is_written};
use super::step::{Step, visit_exprs};
use super::summaries::Summaries;

const THREADS: [(Role, &str); 3] = [
    (Role::Tests, "a condition or filter"),
    (Role::Enumerates, "an enumeration"),
    (Role::Times, "a timer's function"),
];

#[derive(Default, PartialEq)]
pub(super) struct Summary {
    waits: bool,
    /// The kind of thread in which it has its parameter of this index run.
    runs: Option<(usize, &'static str)>,
    /// The functions that it has run in such a thread.
    callbacks: Vec<usize>,
}

/// A [`Summary`], with the places that it comes from.
#[derive(Default)]
struct Details<'a> {
    /// The function's first call that waits.
    wait: Option<(Step<'a>, &'a Expr)>,
    runs: Option<(usize, &'static str)>,
    callbacks: Vec<(usize, &'static str, Step<'a>, &'a Expr)>,
}

pub(super) fn check(context: &Context, summaries: &mut Summaries, linter: &mut Linter) {
    let functions = &context.script.functions;
    let summaries =
        summaries.misplaced_wait.summarize(context.script, linter, |function, above, _| {
            let Details { wait, runs, callbacks } = Details::of(context, function, above);
            Summary {
                waits: wait.is_some(),
                runs,
                callbacks: callbacks.iter().map(|it| it.0).collect(),
            }
        });
    let details = |index: usize| Details::of(context, &functions[index], &summaries[..index]);
    let has_waiting_callback =
        |it: &usize| summaries[*it].callbacks.iter().any(|it| summaries[*it].waits);
    let callbacks =
        (0..functions.len()).filter(has_waiting_callback).flat_map(|it| details(it).callbacks);
    let mut seen = FxHashSet::default();
    for (index, thread, step, code) in callbacks.filter(|it| seen.insert(it.0)) {
        let Some((wait, call @ Expr::Call(waiter, _))) =
            details(index).wait.filter(|it| is_written(it.0.span))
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

impl<'a> Details<'a> {
    fn of(context: &Context<'a>, function: &'a Function, above: &[Summary]) -> Self {
        let mut details = Self::default();
        visit_exprs(&function.body, &mut |step, call| {
            let Expr::Call(name, arguments) = call else { return };
            let (waits, runs) = match context.callee(name) {
                Callee::Script(index) => {
                    above.get(index).map_or((false, None), |it| (it.waits, it.runs))
                }
                Callee::Game(native) => {
                    let thread = THREADS.iter().find(|it| native.has(it.0));
                    (
                        native.has(Role::Waits),
                        thread.map(|it| (arguments.len().saturating_sub(1), it.1)),
                    )
                }
            };
            details.wait = details.wait.or(waits.then_some((step, call)));
            let Some((index, thread)) = runs else { return };
            match arguments.get(index).map(Expr::without_groups) {
                // Generated code makes one function both a condition and an action, and uses either.
                Some(code @ Expr::Code(name)) if is_written(step.span) => {
                    let callback = context.function_index(name);
                    details.callbacks.extend(callback.map(|it| (it, thread, step, code)))
                }
                Some(Expr::Local(local)) if local.index() < function.parameters().count() => {
                    details.runs = Some((local.index(), thread))
                }
                _ => {}
            }
        });
        details
    }
}
