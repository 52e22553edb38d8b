//! Reports assignments to names that are certainly not variables. This check runs after name
//! resolution.

use purview_core::program::{DeclarationId, Origin, UseId};
use purview_frontend::Analysis;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub(crate) struct Assignments {
    pub(super) targets: Vec<UseId>,
    /// The declarations whose definition is known, in source order.
    pub(super) definitions: Vec<(DeclarationId, Definition)>,
}

#[derive(Clone, Copy)]
pub(super) enum Definition {
    /// A literal, or the result of an operator.
    Value,
    /// The object that this use refers to, or one derived from it. It is assignable only if that
    /// object is.
    DerivedFrom(UseId),
}

impl Assignments {
    pub(crate) fn check(&self, analysis: &mut Analysis) {
        let Some(resolved) = analysis.resolved.as_ref().filter(|_| !self.targets.is_empty()) else {
            return;
        };
        let (program, text) = (&resolved.graph.program, &analysis.text);
        let mut non_variables = FxHashSet::default();
        for &(declaration, definition) in &self.definitions {
            let is_value = match definition {
                Definition::Value => true,
                Definition::DerivedFrom(id) => {
                    resolved.declaration(id).is_some_and(|it| non_variables.contains(&it))
                }
            };
            if is_value {
                non_variables.insert(declaration);
            }
        }
        for &target in &self.targets {
            let Some(value) = resolved.declaration(target).filter(|it| non_variables.contains(it))
            else {
                continue;
            };
            let (at, declared) = (program.uses[target].span, &program.declarations[value]);
            let message = format!("`{}` is not a variable, so it cannot be assigned", &text[at]);
            let error = analysis.diagnostics.error("o42a/assignment", text.locate(at), message);
            if declared.origin == Origin::Program {
                error
                    .related(text.locate(declared.span), "declared here")
                    .help("to make it a variable, write two backquotes before its definition");
            }
        }
    }
}
