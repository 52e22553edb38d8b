//! Warns when an `Until` condition names a local of the loop's body, which is out of scope there.

use std::ops::Range;

use purview_core::policy::rule::Rule;
use purview_core::program::{ConstructId, UseId};
use purview_core::resolve::Resolution;
use purview_core::support::ids::Id;
use purview_frontend::Analysis;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) struct UntilTest {
    pub(crate) body: ConstructId,
    /// The indexes of the uses in the condition.
    pub(crate) uses: Range<usize>,
}

pub(crate) fn check(analysis: &mut Analysis, tests: &[UntilTest]) {
    let Analysis { resolved: Some(resolved), text, diagnostics, .. } = analysis else { return };
    let (graph, program) = (&resolved.graph, &resolved.graph.program);
    let fold = |name| graph.policy.general.equal_names.fold(program.spelling(name));
    let bodies: FxHashSet<ConstructId> = tests.iter().map(|test| test.body).collect();
    let locals: FxHashMap<_, _> = (program.declarations.iter())
        .filter_map(|(id, local)| {
            let body =
                graph.declaring_construct(id).filter(|construct| bodies.contains(construct))?;
            Some(((body, fold(local.name)), (id, local.span)))
        })
        .collect();
    for test in tests {
        for id in test.uses.clone().map(UseId::from_index) {
            let used = program.uses[id];
            let Some(&(local, declared_at)) = locals.get(&(test.body, fold(used.name))) else {
                continue;
            };
            let meaning = match resolved.resolution(id) {
                Resolution::Declared(outer) if outer < local => "this is the outer variable",
                Resolution::ImplicitGlobal | Resolution::External => "this is a global",
                _ => continue,
            };
            let (rule, name) = (Rule::ClosingCondition, &text[used.span]);
            diagnostics
                .error(
                    format!("hollywood/{rule}"),
                    text.locate(used.span),
                    format!("`Until` does not see the `{name}` of the loop's body"),
                )
                .as_warning()
                .label(meaning)
                .related(text.locate(declared_at), "this local ends before `Until`")
                .help(format!("declare `{name}` above the `Repeat`, and only assign it inside"));
        }
    }
}
