//! Prepares a run: the lowered script becomes a second neutral program, with operations.
//!
//! Structs, dispatch and start-up are thus written once, for the compiler and for the evaluator.
//! Locals keep their names and blocks, so the policy decides where they live and how long.

mod api;
mod describe;
mod expressions;
mod meanings;
mod mentions;
mod outer;
pub(crate) mod rebinding;
mod runtime;
mod statements;

use std::sync::Arc;

use purview_core::evaluate::{Fault, FaultKind, Outcome, evaluate};
use purview_core::policy::{Role, Storage};
use purview_core::program::Access;
use purview_core::resolve::resolve;
use purview_core::source::diagnostic::{Diagnostics, Severity};
use purview_core::source::span::Span;
use purview_frontend::analysis::Runner;

use self::runtime::Game;
use super::assemble::tree;
use super::elaborate::model::{Model, Shape};
use super::ir::Script;
use super::syntax::ast;

/// `findings` are those of lowering that the user is not shown. `start` is that of the program.
pub(super) fn prepare(
    model: &Model,
    script: Script,
    findings: Diagnostics,
    compile_api: impl FnOnce() -> Option<Script>,
    start: Span,
) -> Runner {
    let prepared = check_policy(model, findings).and_then(|()| {
        let api = api::needed_by(&script, compile_api);
        let described = describe::describe(model, &api, &script, start)?;
        let resolved =
            resolve(described.program, &model.requested_bindings().graph.policy, &|_, _| false);
        described.meanings.verify(&resolved, described.tables.variables.len())?;
        Ok((resolved, Arc::new(described.tables)))
    });
    Box::new(move |_, settings| match &prepared {
        Ok((resolved, tables)) => evaluate(resolved, Game::new(tables.clone()), settings),
        Err(fault) => Outcome { fault: Some(fault.clone()), ..Outcome::default() },
    })
}

fn unsupported(span: Span, what: impl std::fmt::Display) -> Fault {
    Fault { kind: FaultKind::Unsupported, span, message: format!("purview cannot run {what}") }
}

/// Refuses what another policy changes and the lowered script cannot follow.
fn check_policy(model: &Model, findings: Diagnostics) -> Result<(), Fault> {
    let Some(rebinding) = model.rebinding else { return Ok(()) };
    let mut changed = rebinding.changed.iter().map(|it| model.resolved.graph.program.uses[*it]);
    let error = findings.into_vec().into_iter().find(|it| it.severity == Severity::Error);
    if let (Some(error), Some(first)) = (error, changed.clone().next()) {
        let on_the_spot = changed.find(|it| model.text.locate(it.span) == error.primary.location);
        let what = format!("the program as this policy binds it: {}", error.message);
        return Err(unsupported(on_the_spot.unwrap_or(first).span, what));
    }
    if let Some(used) = changed.find(|it| matches!(it.access, Access::Type | Access::Implied)) {
        let word = model.resolved.graph.program.spelling(used.name);
        return Err(unsupported(used.span, format_args!("`{word}` as this policy binds it")));
    }
    let lasts =
        rebinding.resolved.graph.policy.rules(Role::Static).storage == Storage::OncePerProgram;
    // One that starts as a plain number can start so again.
    let is_plain = |id, value: Option<&ast::Expr>| {
        model.variables[id].shape == Shape::Scalar
            && value.is_none_or(|it| matches!(it.kind, ast::ExprKind::Number))
    };
    let mut statics =
        model.tree.variables.iter().filter(|(_, it)| it.kind == tree::Storage::Static);
    match statics.find(|(id, it)| !is_plain(*id, it.variable.value.as_ref())) {
        Some((_, stored)) if !lasts => {
            Err(unsupported(stored.variable.name, "a static that does not last for the program"))
        }
        _ => Ok(()),
    }
}
