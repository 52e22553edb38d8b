//! A function shares a value through a global, while a local of that name is declared below it.

use super::linter::abridge;
use super::usage::{Mention, Store, Usage, by_function};
use super::{Linter, accidental_global};
use crate::policy::Lint;
use crate::program::DeclarationId;
use crate::resolve::Obstacle;
use crate::resolve::failure::obstacle;

pub(super) fn check(linter: &mut Linter, usage: &Usage) {
    let program = linter.program;
    for (variable, mentions) in usage.implicit_globals() {
        // Without a store it is never set, and that has its own warning.
        if variable.is_function
            || !mentions.iter().any(Mention::writes)
            || accidental_global::is_intended(linter, mentions)
            || linter.is_known_global(program.spelling(variable.name))
        {
            continue;
        }
        let functions = || {
            by_function(mentions).filter(|own| {
                own[0].is_in_function(program) && own[0].store != Some(Store::Counter)
            })
        };
        let passes_value = |own: &[Mention]| {
            own.iter().any(Mention::reads_outside_value) || own.iter().all(|it| !it.reads)
        };
        if !functions().any(passes_value) {
            continue;
        }
        let mut found: Vec<_> = functions()
            .filter_map(|own| Some((own[0].span, later_local(linter, &own[0])?)))
            .collect();
        let others = abridge(&mut found);
        for (at, local) in found {
            let (name, declared_at) = (&linter.text[at], linter.locate(local));
            let message = format!("`{name}` is a global, and not the local below{others}");
            linter
                .warn(Lint::UseBeforeLocal, at, message)
                .label("this is a global")
                .related(declared_at, "this local is not visible yet")
                .help(format!("move the declaration of `{name}` above this function"));
        }
    }
}

/// The local in the same file that `mention` would mean, if that stood above its function.
pub(super) fn later_local(linter: &Linter, mention: &Mention) -> Option<DeclarationId> {
    let (graph, id) = (linter.graph, mention.used?);
    let place = graph.point_of_use(id);
    linter.resolved.index.namesakes(graph, id).find(|local| {
        let home = graph.declaring_scope(*local);
        graph.scope(home).kind.is_local()
            && graph.scope(home).extent.contains(&place.position)
            && graph.function_of(home) != graph.function_of(place.scope)
            && matches!(
                obstacle(graph, id, *local),
                Obstacle::DeclaredLater | Obstacle::OwnInitializer
            )
            && linter.locate(*local).expansion == linter.text.locate(mention.span).expansion
    })
}
