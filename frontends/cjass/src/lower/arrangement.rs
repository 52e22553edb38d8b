//! Puts the functions in output order, and inserts the calls that initialize the map.

use ecow::EcoString;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::helpers::{CallMode, Helper, TriggerRoute};
use super::{Bodies, ScriptLowerer, call_order};
use crate::assemble::tree::{self, FunctionKind};
use crate::elaborate::entity::Entity;
use crate::elaborate::model::Model;
use crate::ir::Function;
use crate::shared::rule::{Cjass, Vjass};
use crate::syntax::ast::FunctionId;

fn main(model: &Model) -> Option<FunctionId> {
    match model.entities[model.resolved.graph.lookup_global("main")?] {
        Entity::Function(main) => Some(main),
        _ => None,
    }
}

impl ScriptLowerer<'_> {
    /// Returns all functions in output order.
    pub(super) fn arrange(&mut self, mut bodies: Bodies) -> Vec<Function> {
        let model = self.context.model;
        let main = main(model);
        let mut main_injection = None;
        for (id, function) in model.tree.functions.iter() {
            let FunctionKind::Injection(target) = function.kind else { continue };
            if let (Some(mut body), Some(target)) = (bodies[id].take(), target) {
                body.function.name = model.functions[target].name.clone();
                bodies[target] = Some(body);
                main_injection = Some(function.signature.name)
                    .filter(|_| Some(target) == main)
                    .or(main_injection);
            }
        }
        let mut tail = Vec::new();
        let calls = self.startup(&mut tail, main);
        self.insert_startup_calls(
            main.and_then(|id| bodies[id].as_mut()).map(|it| &mut it.function),
            main_injection,
            calls,
        );

        let mut top = std::mem::take(&mut self.top);
        let from_source = bodies
            .values_mut()
            .iter_mut()
            .flatten()
            .filter(|it| it.needs_helpers && !it.function.is_reused);
        let mut below = std::mem::take(&mut self.below);
        let generated = top.iter_mut().chain(below.values_mut()).chain(&mut tail);
        self.call_moved_methods_directly(
            from_source.map(|it| &mut it.function).chain(generated).collect(),
        );

        let mut in_source_order = Vec::with_capacity(bodies.len() + tail.len());
        for id in bodies.ids() {
            in_source_order.extend(bodies[id].take().map(|it| it.function));
            in_source_order.extend(below.remove(&id));
        }
        in_source_order.extend(tail);
        let (top, cyclic) = call_order::callees_first(top);
        let mut functions = std::mem::take(&mut self.accessors);
        functions.extend(top);
        for class in model
            .classes
            .ids()
            .filter(|it| cyclic.contains(&model.helper_name(Helper::Allocate(*it))))
        {
            let name = model.tree.classes[class].header.name;
            self.error(
                Vjass::SpecialMethod,
                name,
                format!(
                    "the field defaults of `{}` recursively create another instance of it",
                    &model.text[name]
                ),
            );
        }
        functions.extend(in_source_order);
        let is_constant = |(_, it): &(FunctionId, &tree::Function)| {
            it.is_provided_by_game() && it.signature.modifiers.is_constant
        };
        call_order::clear_invalid_constant_flags(
            &mut functions,
            model
                .tree
                .functions
                .iter()
                .filter(is_constant)
                .map(|(id, _)| model.functions[id].name.clone())
                .collect(),
            model.config.auto_flush,
        );
        if let Some(main) = main.filter(|it| !model.functions[*it].prototype.parameters.is_empty())
        {
            self.error(
                Cjass::MissingMain,
                model.tree.functions[main].signature.name,
                "`main` must take nothing",
            );
        }
        functions
    }

    fn call_moved_methods_directly(&self, functions: Vec<&mut Function>) {
        let model = self.context.model;
        let rename = |id: &FunctionId| {
            (
                model.helper_name(Helper::Caller(TriggerRoute::Function(*id), CallMode::Evaluate)),
                &model.functions[*id].name,
            )
        };
        let renames: FxHashMap<EcoString, &EcoString> = self.moved.iter().map(rename).collect();
        if !renames.is_empty() {
            functions.into_par_iter().for_each(|function| {
                call_order::visit_callees(function, &mut |name| {
                    renames.get(name).into_iter().for_each(|direct| name.clone_from(direct))
                });
            });
        }
    }
}
