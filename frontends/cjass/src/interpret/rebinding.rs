//! What a policy other than cJass's own makes of the names.
//!
//! Types, storage and members are always worked out under cJass's own rules, which they rely on.

use purview_core::evaluate::RuntimeError;
use purview_core::policy::{Role, Storage};
use purview_core::program::{Access, UseId};
use purview_core::resolve::{Resolution, Resolved};
use purview_core::source::diagnostic::{Diagnostics, Severity};

use super::unsupported;
use crate::assemble::tree;
use crate::elaborate::Rebinding;
use crate::elaborate::model::{Model, Shape};
use crate::syntax::ast;

/// Compares two resolutions of the same program.
pub(crate) fn rebind(own: &Resolved, other: Resolved) -> Rebinding {
    let differs = |id: &UseId| match (own.resolution(*id), other.resolution(*id)) {
        (Resolution::Failed(_), Resolution::Failed(_)) => false,
        (mine, theirs) => mine != theirs,
    };
    Rebinding { changed: own.graph.program.uses.ids().filter(differs).collect(), resolved: other }
}

/// Refuses what another policy changes and the lowered script cannot follow.
pub(super) fn check_supported(model: &Model, findings: Diagnostics) -> Result<(), RuntimeError> {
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
