//! Warns when a function shares a value through a global, although a local of that name is declared
//! below the function.

use super::linter::collapse_repeats;
use super::usage::{Mention, Store, Usage, by_function};
use super::{Linter, accidental_global};
use crate::policy::Lint;
use crate::program::DeclarationId;
use crate::resolve::Obstacle;
use crate::resolve::failure::obstacle;

pub(super) fn check(linter: &mut Linter, usage: &Usage) {
    let program = linter.program;
    for (variable, mentions) in usage.implicit_globals() {
        // A global without a store gets the `never-set` warning instead.
        if variable.is_function
            || !mentions.iter().any(Mention::writes)
            || accidental_global::is_deliberate_global(linter, mentions)
            || linter.is_known_global(program.spelling(variable.name))
        {
            continue;
        }
        let functions = || {
            by_function(mentions).filter(|in_function| {
                in_function[0].is_in_function(program)
                    && in_function[0].store != Some(Store::Counter)
            })
        };
        let passes_value = |in_function: &[Mention]| {
            in_function.iter().any(Mention::reads_outside_value)
                || in_function.iter().all(|it| !it.reads)
        };
        if !functions().any(passes_value) {
            continue;
        }
        let mut found: Vec<_> = functions()
            .filter_map(|in_function| {
                Some((in_function[0].span, later_local(linter, &in_function[0])?))
            })
            .collect();
        let others = collapse_repeats(&mut found);
        for (at, local) in found {
            let (name, declared_at) = (&linter.text[at], linter.locate(local));
            let message =
                format!("`{name}` refers to a global, not to the local declared below{others}");
            linter
                .warn(Lint::UseBeforeLocal, at, message)
                .label("this is a global")
                .related(declared_at, "this local is not visible yet")
                .help(format!("move the declaration of `{name}` above this function"));
        }
    }
}

/// The local in the same file that `mention` would refer to if it were declared above the function.
pub(super) fn later_local(linter: &Linter, mention: &Mention) -> Option<DeclarationId> {
    let (graph, id) = (linter.graph, mention.used?);
    let point = graph.point_of_use(id);
    linter.resolved.index.same_name_declarations(graph, id).find(|local| {
        let declaring_scope = graph.declaring_scope(*local);
        graph.scope(declaring_scope).kind.is_local()
            && graph.scope(declaring_scope).extent.contains(&point.position)
            && graph.function_of(declaring_scope) != graph.function_of(point.scope)
            && matches!(
                obstacle(graph, id, *local),
                Obstacle::DeclaredLater | Obstacle::OwnInitializer
            )
            && linter.locate(*local).expansion == linter.text.locate(mention.span).expansion
    })
}
