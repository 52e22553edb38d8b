//! Finds the uses that a policy other than cJass's own binds differently.
//!
//! Types, storage and members are always determined under cJass's own policy, which they depend on.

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

/// Rejects a program if the other policy changes something that the lowered script cannot reflect.
pub(super) fn check_supported(
    model: &Model,
    hidden_diagnostics: Diagnostics,
) -> Result<(), RuntimeError> {
    let Some(rebinding) = model.rebinding else { return Ok(()) };
    let mut changed = rebinding.changed.iter().map(|it| model.resolved.graph.program.uses[*it]);
    let error = hidden_diagnostics.into_vec().into_iter().find(|it| it.severity == Severity::Error);
    if let (Some(error), Some(first)) = (error, changed.clone().next()) {
        let at_error = changed.find(|it| model.text.locate(it.span) == error.primary.location);
        let what = format!("the program as this policy binds it: {}", error.message);
        return Err(unsupported(at_error.unwrap_or(first).span, what));
    }
    if let Some(used) = changed.find(|it| matches!(it.access, Access::Type | Access::Implied)) {
        let name = model.resolved.graph.program.spelling(used.name);
        return Err(unsupported(used.span, format_args!("`{name}` as this policy binds it")));
    }
    let statics_persist =
        rebinding.resolved.graph.policy.rules(Role::Static).storage == Storage::OncePerProgram;
    // A static whose initial value is a plain number can simply be initialized again.
    let is_trivial = |id, value: Option<&ast::Expr>| {
        model.variables[id].shape == Shape::Scalar
            && value.is_none_or(|it| matches!(it.kind, ast::ExprKind::Number))
    };
    let mut statics =
        model.tree.variables.iter().filter(|(_, it)| it.kind == tree::Storage::Static);
    match statics.find(|(id, it)| !is_trivial(*id, it.variable.value.as_ref())) {
        Some((_, stored)) if !statics_persist => {
            Err(unsupported(stored.variable.name, "a static that does not last for the program"))
        }
        _ => Ok(()),
    }
}
