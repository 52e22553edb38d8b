//! Prepares a run: the lowered script becomes a second neutral program, with operations.
//!
//! Structs, dispatch and start-up are thus written once, for the compiler and for the evaluator.
//! Locals keep their names and blocks, so the policy decides where they live and how long.

mod api;
mod mentions;
pub(crate) mod rebinding;
mod runtime;
mod translate;

use std::sync::Arc;

use purview_core::evaluate::{Outcome, RuntimeError, RuntimeErrorKind, evaluate};
use purview_core::resolve::resolve;
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::span::Span;
use purview_frontend::analysis::Runner;

use self::runtime::Game;
use super::elaborate::model::Model;
use super::ir::Script;

/// `findings` are those of lowering that the user is not shown. `start` is that of the program.
pub(super) fn prepare(
    model: &Model,
    script: Script,
    findings: Diagnostics,
    compile_api: impl FnOnce() -> Option<Script>,
    start: Span,
) -> Runner {
    let prepared = rebinding::check_supported(model, findings).and_then(|()| {
        let api = api::needed_by(&script, compile_api);
        let translated = translate::translate(model, &api, &script, start)?;
        let resolved =
            resolve(translated.program, &model.requested_bindings().graph.policy, &|_, _| false);
        translated.expected_bindings.verify(&resolved, translated.tables.variables.len())?;
        Ok((resolved, Arc::new(translated.tables)))
    });
    Box::new(move |_, settings| match &prepared {
        Ok((resolved, tables)) => evaluate(resolved, Game::new(tables.clone()), settings),
        Err(fault) => Outcome { error: Some(fault.clone()), ..Outcome::default() },
    })
}

fn unsupported(span: Span, what: impl std::fmt::Display) -> RuntimeError {
    RuntimeError {
        kind: RuntimeErrorKind::Unsupported,
        span,
        message: format!("purview cannot run {what}"),
    }
}
