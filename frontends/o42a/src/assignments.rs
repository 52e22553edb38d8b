//! Finds assignments to what is plainly no variable. It needs the bindings, so it runs last.

use purview_core::program::{DeclarationId, Origin, UseId};
use purview_frontend::Analysis;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub(super) struct Assignments {
    pub(super) targets: Vec<UseId>,
    /// In the order of the text.
    pub(super) definitions: Vec<(DeclarationId, Definition)>,
}

#[derive(Clone, Copy)]
pub(super) enum Definition {
    /// A literal, or the result of an operator.
    Value,
    /// It is what this name means, or is derived from it, and adds no way to be assigned.
    Like(UseId),
}

impl Assignments {
    pub(super) fn check(&self, analysis: &mut Analysis) {
        let Some(resolved) = analysis.resolved.as_ref().filter(|_| !self.targets.is_empty()) else {
            return;
        };
        let (program, text) = (&resolved.graph.program, &analysis.text);
        let mut values = FxHashSet::default();
        for &(declaration, definition) in &self.definitions {
            let is_value = match definition {
                Definition::Value => true,
                Definition::Like(id) => {
                    resolved.declaration(id).is_some_and(|it| values.contains(&it))
                }
            };
            if is_value {
                values.insert(declaration);
            }
        }
        for &target in &self.targets {
            let Some(value) = resolved.declaration(target).filter(|it| values.contains(it)) else {
                continue;
            };
            let (at, declared) = (program.uses[target].span, &program.declarations[value]);
            let message = format!("`{}` is not a variable, so it cannot be assigned", &text[at]);
            let error = analysis.diagnostics.error("o42a/assignment", text.locate(at), message);
            if declared.origin == Origin::Program {
                error
                    .related(text.locate(declared.span), "declared here")
                    .help("two backquotes before its definition make it a variable");
            }
        }
    }
}
