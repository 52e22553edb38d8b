//! Warns about an `ExecuteFunc` that crashes the game: no function has the name, or that function
//! has parameters.

use purview_cjass::ir::Expr;
use purview_core::lints::Linter;
use purview_core::policy::Lint;
use purview_core::support::spelling;

use super::context::{Context, is_written, unhooked};
use super::step::visit_exprs;
use super::summaries::Summaries;
use crate::jass::text_names::known_text;

/// Seeking a similar name takes time for each function.
const MAX_SUGGESTIONS: usize = 50;

pub(super) fn check(context: &Context, summaries: &mut Summaries, linter: &mut Linter) {
    let (is_whole, mut suggestions) =
        (context.function_index("main").is_some(), 0..MAX_SUGGESTIONS);
    summaries.missing_function.summarize(context.script, linter, |function, _, linter| {
 if function.origin.purpose.is_some() { return; }
        visit_exprs(&function.body, &mut |step, call| {
            let Expr::Call(callee, arguments) = call else { return };
            let ("ExecuteFunc", [argument], true) =
                (unhooked(callee), &**arguments, is_written(step.span))
            else {
                return;
            };
            let Some(name) = known_text(argument) else { return };
            let target = context.function_index(&name).map(|it| &context.script.functions[it]);
            if target.is_some_and(|it| it.parameters().next().is_none()) {
                return;
            }
            // The names of the game, and the suggestions that are left, depend on other functions.
            linter.hold_back(step.span);
            let (message, help) = match target {
                _ if context.script.game.contains_key(&*name) => return,
                Some(_) => {
                    (format!("`{name}` has parameters, so `ExecuteFunc` crashes the game"), None)
                }
                None => match suggestions.next().and_then(|_| suggestion(context, &name)) {
                    // The rest of the map may have the function.
                    None | Some((_, false)) if !is_whole => return,
                    found => (
                        format!(
                            "no function of the script is named `{name}`, so `ExecuteFunc` crashes the game"
                        ),
                        found.map(|it| it.0),
                    ),
                },
            };
            let warning = linter.warn(Lint::MissingFunction, context.locate(step, call), message);
            help.into_iter().for_each(|it| _ = warning.help(it));
        });
    });
}

/// Also returns whether the function that was meant has exactly this name in the source.
fn suggestion(context: &Context, name: &str) -> Option<(String, bool)> {
    let source_names = || context.written_functions().map(|it| (context.source_name(&it.name), it));
    let meant = match source_names().any(|it| it.0 == name) {
        true => name,
        false => spelling::closest(name, source_names().map(|it| it.0), 2)?,
    };
    let (_, function) = source_names().find(|it| it.0 == meant)?;
    let help = match function.name == meant {
        true => format!("did you mean `{meant}`?"),
        false => format!(
            "`{meant}` is compiled as `{}`; write `{meant}.name`, which is that text",
            function.name
        ),
    };
    Some((help, meant == name))
}
