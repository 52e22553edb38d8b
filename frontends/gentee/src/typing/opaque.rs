//! Finds the variables whose values the lints cannot track.

use purview_core::program::{DeclarationId, UseId};
use purview_core::resolve::Resolved;
use rustc_hash::FxHashSet;

use crate::lower::catalog::Catalog;

/// Objects are opaque because they are initialized at their declaration, and assigning to one is a
/// call. A variable that `as` or `foreach` has retyped is opaque because it aliases another.
pub(crate) fn variables(
    resolved: &Resolved,
    catalog: &Catalog,
    retyped: &[UseId],
) -> FxHashSet<DeclarationId> {
    let is_number =
        |id: &DeclarationId| catalog.variables.get(id).is_some_and(|it| it.ty.is_number());
    let objects = resolved.graph.program.declarations.ids().filter(|id| !is_number(id));
    (retyped.iter().filter_map(|it| resolved.declaration(*it)))
        .chain(resolved.graph.program.lint_hints.opaque_variables.iter().copied())
        .chain(objects)
        .collect()
}
