//! Lowers the program's globals, and declares the storage of its structs.

use std::sync::atomic::Ordering;

use super::ScriptLowerer;
use super::body::{BodyLowerer, LoadTimeObstacle};
use super::plugins::Event;
use crate::assemble::tree::Storage;
use crate::elaborate::generated::ClassArray;
use crate::elaborate::model::Shape;
use crate::ir::{Expr, Function, Global, Origin, Purpose, Statement};
use crate::shared::rule::Cjass;
use crate::syntax::ast::{self, VariableId};
use crate::syntax::line::ClassKind;

/// An initial value may read variables of a lower rank, and earlier variables of the same rank.
pub(super) fn rank(storage: Storage) -> u8 {
    match storage {
        Storage::Api | Storage::Field => 0,
        Storage::Global => 1,
        Storage::StaticMember => 2,
        Storage::Static => 3,
    }
}

impl ScriptLowerer<'_> {
    pub(super) fn globals(&mut self) {
        let model = self.context.model;
        for class in model.classes.ids() {
            let name = model.tree.classes[class].header.name;
            match model.class_kind(class) {
                ClassKind::DynamicArray { .. } => self.declare_array(
                    &model.class_array(class, ClassArray::Elements),
                    &model.jass_type(model.classes[class].element),
                    Purpose::Storage.of(name),
                ),
                ClassKind::FunctionInterface(_) => {}
                _ => self.constants.push(
                    Global::constant(
                        model.generated.classes[class].type_id.clone(),
                        "integer",
                        Expr::literal(model.classes[class].type_id),
                    )
                    .with_origin(Purpose::TypeId.of(name)),
                ),
            }
            if model.has_type_tag(class) && model.classes[class].parent.is_none() {
                self.declare_array(&model.type_tags(class), "integer", Purpose::TypeId.of(name));
            }
        }
        let mut variables: Vec<VariableId> = model.variables.ids().collect();
        variables.sort_by_key(|id| rank(model.tree.variables[*id].kind));
        variables.into_iter().for_each(|id| self.variable(id));
    }

    fn variable(&mut self, id: VariableId) {
        let model = self.context.model;
        let (stored, info) = (&model.tree.variables[id], &model.variables[id]);
        let type_name = model.jass_type(info.ty);
        let origin = Origin::written(stored.variable.name);
        if stored.kind == Storage::Global {
            let event = Event::Global(stored.variable.name);
            (self.context.plugins.observer)(model, event, &mut self.output.diagnostics);
        }
        match (stored.kind, info.shape) {
            (Storage::Api, _) | (Storage::Static, Shape::Scalar) => {}
            (Storage::Field, _) if info.redeclares.is_some() => {}
            (Storage::Field, Shape::Array(_)) => {
                self.declare_array(&model.backing_array(id), "integer", origin);
                self.declare_array(
                    &model.member_elements(id),
                    &type_name,
                    Purpose::Storage.of(origin.name),
                );
            }
            // Memory hacks rely on the order of the program's own globals.
            (Storage::Global, Shape::Array(None)) if !self.output.early_arrays.contains(&id) => {
                self.variables.push(Global::array(info.name.clone(), type_name).with_origin(origin))
            }
            (Storage::Field, _) | (_, Shape::Array(_) | Shape::Array2d(..)) => {
                self.declare_array(&model.backing_array(id), &type_name, origin)
            }
            (_, Shape::Scalar) => {
                let value =
                    stored.variable.value.as_ref().map(|value| self.initial_value(id, value));
                let is_deferred = matches!(value, Some(None));
                let value = info
                    .key
                    .map(Expr::literal)
                    .or(value.map(|it| it.unwrap_or_else(|| Expr::zero(&type_name))));
                let is_constant =
                    (stored.variable.modifiers.is_constant || info.key.is_some()) && !is_deferred;
                self.variables.push(Global {
                    is_constant,
                    origin,
                    ..Global::scalar(info.name.clone(), type_name, value)
                });
            }
        }
    }

    /// Returns `None` if the value is deferred, and so is assigned when the map starts.
    fn initial_value(&mut self, id: VariableId, source: &ast::Expr) -> Option<Expr> {
        let model = self.context.model;
        let mut body = BodyLowerer::outside_function(
            self.context,
            model.tree.variables[id].owner,
            Function::default(),
        );
        body.initializing = Some((id, None));
        let value = body.value_as(source, model.variables[id].ty);
        let obstacle = body.initializing.take().and_then(|(_, obstacle)| obstacle);
        let mut report = |span, reason: &str| {
            let message = format!("an initial value cannot use `{}`: {reason}", &model.text[span]);
            body.error(Cjass::GlobalInitializer, span, message)
                .help("assign the variable in an initializer instead");
        };
        match obstacle {
            Some(LoadTimeObstacle::Call(span)) => {
                report(span, "globals get their values before any function of the program exists")
            }
            Some(LoadTimeObstacle::LaterVariable(span)) => {
                report(span, "it gets its own value later")
            }
            Some(LoadTimeObstacle::UnsetVariable(span)) => report(span, "it has no value yet"),
            Some(LoadTimeObstacle::Deferred | LoadTimeObstacle::UnsafeNative) | None => {}
        }
        if !body.pre_statements.is_empty() || !body.post_statements.is_empty() {
            body.error(
                Cjass::GlobalInitializer,
                source.span,
                "the initial value of a global cannot use `++` or `--`",
            );
            body.notify(Event::IncDecInGlobalInitializer(source.span));
        }
        self.output.append(body.output);
        if matches!(obstacle, Some(LoadTimeObstacle::Deferred)) {
            self.context.is_deferred[id].store(true, Ordering::Relaxed);
            self.deferred
                .push(Statement::set(Expr::Global(model.variables[id].name.clone()), value));
            return None;
        }
        Some(value)
    }
}
