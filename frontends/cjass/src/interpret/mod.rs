//! Runs cJass on the core's evaluator, by translating the lowered script into a second neutral
//! program.
//!
//! Structs, dispatch and startup are thus implemented once, for both the compiler and the
//! evaluator. Locals keep their names and blocks, so the policy decides their scope and lifetime.
//!
//! [`rebinding`] compares another policy with cJass's own, [`api`] picks the code of the API files
//! that the program needs, [`translate`] builds the program, and [`runtime`] has the values and
//! natives. For a test, [`entry`] says where the run starts, and [`replacements`] puts the user's
//! functions in place of the game's.

mod api;
mod entry;
pub(crate) mod rebinding;
mod references;
pub(crate) mod replacements;
mod runtime;
mod translate;

use std::sync::Arc;

use purview_core::evaluate::{Outcome, RuntimeError, RuntimeErrorKind, evaluate};
use purview_core::resolve::resolve;
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::span::Span;
use purview_frontend::analysis::Runner;

use self::replacements::Replacements;
use self::runtime::{Game, Patch};
use super::elaborate::model::Model;
use super::ir::Script;

/// `hidden_diagnostics` are the diagnostics of lowering that the user was not shown, because
/// another policy changed a binding. `start` is the start of the program's text.
pub(super) fn prepare(
    model: &Model,
    mut script: Script,
    replacements: &Replacements,
    hidden_diagnostics: Diagnostics,
    compile_api: impl FnOnce() -> Option<Script>,
    start: Span,
) -> Runner {
    let patch = Patch::of(&script.game);
    let prepared = rebinding::check_supported(model, hidden_diagnostics).and_then(|()| {
        let plan = entry::plan(model, &script, replacements, start)?;
        replacements.redirect_functions(model, &mut script);
        replacements.redirect_globals(model, &mut script);
        let api = api::needed_by(&script, || {
            let mut api = compile_api()?;
            replacements.redirect_functions(model, &mut api);
            Some(api)
        });
        let mut translated = translate::translate(model, &api, &script, start)?;
        (translated.tables.plan, translated.tables.stubs) = (plan, entry::stubs(model));
        let resolved =
            resolve(translated.program, &model.requested_bindings().graph.policy, &|_, _| false);
        translated.expected_bindings.verify(&resolved, translated.tables.variables.len())?;
        Ok((resolved, Arc::new(translated.tables)))
    });
    Box::new(move |_, settings| match &prepared {
        Ok((resolved, tables)) => evaluate(resolved, Game::new(tables.clone(), patch), settings),
        Err(error) => Outcome { error: Some(error.clone()), ..Outcome::default() },
    })
}

fn unsupported(span: Span, what: impl std::fmt::Display) -> RuntimeError {
    RuntimeError::new(RuntimeErrorKind::Unsupported, span, format!("purview cannot run {what}"))
}
