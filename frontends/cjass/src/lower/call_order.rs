//! Sorts generated functions so that each is below the ones that it calls, and checks which can be
//! `constant`.

use ecow::EcoString;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{Expr, Function, LocalKind, Statement, StatementKind, is_flushed};

/// Calls `visit` on the name of each function that `function` calls or names.
pub(super) fn visit_callees(function: &mut Function, visit: &mut impl FnMut(&mut EcoString)) {
    fn walk(expr: &mut Expr, visit: &mut impl FnMut(&mut EcoString)) {
        if let Expr::Call(name, _) | Expr::Code(name) = expr {
            visit(name);
        }
        expr.children_mut().iter_mut().for_each(|child| walk(child, visit));
    }
    function
        .body
        .iter_mut()
        .for_each(|statement| statement.visit_exprs_mut(&mut |expr| walk(expr, visit)));
}

/// Returns the sorted functions, and the names of those that call each other in a cycle.
pub(super) fn callees_first(mut functions: Vec<Function>) -> (Vec<Function>, FxHashSet<EcoString>) {
    let mut graph: DiGraph<(), ()> = DiGraph::new();
    let nodes: FxHashMap<EcoString, NodeIndex> =
        functions.iter().map(|it| (it.name.clone(), graph.add_node(()))).collect();
    for (index, function) in functions.iter_mut().enumerate() {
        visit_callees(function, &mut |name| {
            if let Some(callee) = nodes.get(name) {
                graph.add_edge(NodeIndex::new(index), *callee, ());
            }
        });
    }
    let components = kosaraju_scc(&graph);
    let cyclic = components
        .iter()
        .filter(|it| it.len() > 1)
        .flatten()
        .map(|it| functions[it.index()].name.clone())
        .collect();
    (
        components
            .into_iter()
            .flatten()
            .map(|it| std::mem::take(&mut functions[it.index()]))
            .collect(),
        cyclic,
    )
}

/// Removes `constant` from each function that calls a non-constant function, or assigns a global.
pub(super) fn clear_invalid_constant_flags(
    functions: &mut [Function],
    mut constants: FxHashSet<EcoString>,
    auto_flush: bool,
) {
    for function in functions.iter_mut().filter(|it| it.is_constant) {
        let assigns =
            assigns_global(&function.body) || (auto_flush && may_return_through_global(function));
        let (name, mut is_constant) = (function.name.clone(), !assigns);
        visit_callees(function, &mut |callee| {
            is_constant &= *callee == name || constants.contains(callee)
        });
        function.is_constant = is_constant;
        constants.extend(is_constant.then_some(name));
    }
}

/// Whether automatic flushing may pass the result through a global.
fn may_return_through_global(function: &Function) -> bool {
    function.returns.as_deref().is_some_and(is_flushed)
        && function
            .locals
            .values()
            .iter()
            .any(|it| it.kind != LocalKind::Parameter && is_flushed(&it.type_name))
}

fn assigns_global(statements: &[Statement]) -> bool {
    statements.iter().any(|statement| match &statement.kind {
        StatementKind::Set(Expr::Index(pair), _) => matches!(pair[0], Expr::Global(_)),
        StatementKind::Set(target, _) => matches!(target, Expr::Global(_)),
        StatementKind::If(arms) => arms.iter().any(|arm| assigns_global(&arm.body)),
        StatementKind::Loop(body) | StatementKind::Block(body) => assigns_global(body),
        _ => false,
    })
}
