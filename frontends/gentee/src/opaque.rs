//! The variables whose values the warnings cannot follow.

use purview_core::program::{DeclarationId, UseId};
use purview_core::resolve::Resolved;
use rustc_hash::FxHashSet;

use super::runtime::Catalog;

/// An object exists from its declaration on, and an assignment to it is a call. After `as`, and in
/// a `foreach`, a variable stands for another.
pub(super) fn variables(
    resolved: &Resolved,
    catalog: &Catalog,
    retyped: &[UseId],
) -> FxHashSet<DeclarationId> {
    let is_number =
        |id: &DeclarationId| catalog.variables.get(id).is_some_and(|it| it.kind.is_number());
    let objects = resolved.graph.program.declarations.ids().filter(|id| !is_number(id));
    (retyped.iter().filter_map(|it| resolved.declaration(*it)))
        .chain(resolved.graph.program.lint_hints.opaque_variables.iter().copied())
        .chain(objects)
        .collect()
}
