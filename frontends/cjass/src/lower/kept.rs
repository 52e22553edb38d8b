//! What lowering keeps of each function, so that the next analysis need not lower it again.

use purview_core::program::Section;
use purview_core::resolve::binding::Binding;
use purview_core::source::span::Shift;
use purview_core::support::ids::IdVec;

use super::Context;
use super::body::{BodyLowerer, SideOutput};
use super::helpers::Dependency;
use super::side_effects::SideEffects;
use crate::ir::{Function, StatementKind, visit_blocks_mut};
use crate::syntax::ast::{self, FunctionId};

pub(crate) type KeptBodies = IdVec<FunctionId, Option<KeptBody>>;

pub(crate) struct KeptBody {
    /// Lowering moves it to the script, and the next analysis takes it back.
    pub(crate) function: Option<Function>,
    dependencies: Vec<Dependency>,
    bindings: Vec<Binding>,
    calls_script: bool,
    side_effects: SideEffects,
}

/// Takes the function from `kept` if that has it, and otherwise leaves there what the next time needs.
pub(super) fn reuse_or_lower(
    context: &Context,
    id: FunctionId,
    body: &[ast::Statement],
    kept: &mut Option<KeptBody>,
) -> (Function, SideOutput) {
    if let Some((function, output)) = kept.as_mut().and_then(KeptBody::reuse) {
        let is_constant = context.model.tree.functions[id].signature.modifiers.is_constant;
        return (Function { is_constant, is_reused: true, ..function }, output);
    }
    let (function, output) = BodyLowerer::lower(context, id, body);
    *kept = KeptBody::new(&output);
    (function, output)
}

impl KeptBody {
    /// Returns `None` if the function has a message, or more output than is worth keeping.
    fn new(output: &SideOutput) -> Option<Self> {
        let SideOutput {
            diagnostics,
            statics,
            missing_instances,
            early_arrays,
            recorded_types,
            compound_targets,
            dependencies,
            bindings,
            calls_script,
            side_effects,
        } = output;
        let is_simple = diagnostics.is_empty()
            && statics.is_empty()
            && missing_instances.is_empty()
            && early_arrays.is_empty()
            && recorded_types.is_empty()
            && compound_targets.is_empty();
        is_simple.then(|| Self {
            function: None,
            dependencies: dependencies.clone(),
            bindings: bindings.clone(),
            calls_script: *calls_script,
            side_effects: side_effects.clone(),
        })
    }

    /// What lowering the function would give.
    fn reuse(&mut self) -> Option<(Function, SideOutput)> {
        let output = SideOutput {
            dependencies: self.dependencies.clone(),
            bindings: self.bindings.clone(),
            calls_script: self.calls_script,
            side_effects: self.side_effects.clone(),
            ..SideOutput::default()
        };
        Some((self.function.take()?, output))
    }

    /// Follows the function's text through `shift`, and its locals from one section to the other.
    pub(crate) fn relocate(&mut self, shift: Shift, [old, new]: [Section; 2]) {
        for binding in &mut self.bindings {
            binding.span = shift.apply(binding.span);
            binding.declaration = binding.declaration.map(|it| shift.apply(it));
        }
        let Some(function) = &mut self.function else { return };
        for local in function.locals.values_mut() {
            local.declaration = local.declaration.map(|it| old.declaration_in(new, it));
        }
        (function.origin.name, function.end) =
            (shift.apply(function.origin.name), shift.apply(function.end));
        visit_blocks_mut(&mut function.body, &mut |block| {
            for statement in block {
                statement.span = shift.apply(statement.span);
                if let StatementKind::If(arms) = &mut statement.kind {
                    arms.iter_mut().for_each(|it| it.span = shift.apply(it.span));
                }
            }
        });
    }
}
