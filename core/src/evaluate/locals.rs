//! Tables of local variables, computed once before a run.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::ScopeId;
use crate::program::{DeclarationId, DeclarationKind, UseId};
use crate::resolve::Resolved;

pub(super) struct Locals {
    /// The variables of each local scope, in source order.
    by_scope: FxHashMap<ScopeId, Vec<DeclarationId>>,
    /// The declarations that are used from a function other than the one that declares them.
    captured: FxHashSet<DeclarationId>,
}

impl Locals {
    pub(super) fn new(resolved: &Resolved) -> Self {
        let (graph, program) = (&resolved.graph, &resolved.graph.program);
        let mut by_scope: FxHashMap<ScopeId, Vec<DeclarationId>> = FxHashMap::default();
        for (id, declared) in program.declarations.iter() {
            use DeclarationKind::{Anonymous, Constant, Static, Variable};
            let scope = graph.declaring_scope(id);
            if matches!(declared.kind, Variable | Constant | Anonymous | Static)
                && graph.original(id) == id
                && graph.scope(scope).kind.is_local()
            {
                by_scope.entry(scope).or_default().push(id);
            }
        }
        let captured_by = |id: UseId| {
            let declaration = resolved.declaration(id)?;
            let declaring_function = graph.function_of(graph.declaring_scope(declaration));
            let using_function = graph.function_of(graph.point_of_use(id).scope);
            (declaring_function != using_function).then_some(declaration)
        };
        Self { by_scope, captured: program.uses.ids().filter_map(captured_by).collect() }
    }

    pub(super) fn in_scope(&self, scope: ScopeId) -> &[DeclarationId] {
        self.by_scope.get(&scope).map_or(&[], Vec::as_slice)
    }

    pub(super) fn is_captured(&self, declaration: DeclarationId) -> bool {
        self.captured.contains(&declaration)
    }
}
