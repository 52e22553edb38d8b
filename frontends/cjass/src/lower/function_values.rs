//! Functions as values: `code`, pointers, and the members of a function.

use purview_core::program::Access;
use purview_core::source::span::Span;

use super::body::{Body, Obstacle};
use super::calls::name_of;
use super::helper::{Mode, Need, Route};
use super::operand::{Callee, Operand, Value};
use crate::assemble::annotation::Check;
use crate::assemble::tree::{ClassId, FunctionKind};
use crate::elaborate::entity::Entity;
use crate::elaborate::types::Type;
use crate::ir::{BinaryOp, Expr};
use crate::shared::rule::{Cjass, Vjass};
use crate::shared::{limits, spelling};
use crate::syntax::ast;
use crate::syntax::ast::{ExprKind, FunctionId};

impl Body<'_> {
    /// `function f`
    pub(super) fn code(&mut self, target: &ast::Expr) -> Value {
        let span = name_of(target);
        match self.operand(target, Access::Call) {
            Operand::Function(Callee { id, .. }) => self.code_of(id, span),
            Operand::External(name) => Value::new(Expr::Code(name), Type::Code),
            Operand::Error => Value::ERROR,
            _ => {
                let message =
                    format!("`{}` is not a function of the program", self.word(target.span));
                self.error(Cjass::TypeMismatch, target.span, message);
                Value::ERROR
            }
        }
    }

    pub(super) fn code_of(&mut self, id: FunctionId, span: Span) -> Value {
        let (function, facts) = (&self.model.tree.functions[id], &self.model.functions[id]);
        let is_lambda = matches!(function.kind, FunctionKind::Lambda);
        if is_lambda && !facts.prototype.parameters.is_empty() {
            if self.model.keeps_vjass {
                return Value::new(Expr::Global(facts.name.clone()), Type::Integer);
            }
            return self.pointer(id);
        }
        if !facts.prototype.parameters.is_empty() && !self.lets_through(Check::Semantic) {
            let what = if function.has_this() { "an instance" } else { "arguments" };
            self.error(
                Cjass::TypeMismatch,
                span,
                format!("`{}` takes {what}, so it cannot be used as `code`", self.word(span)),
            );
        }
        if matches!(function.kind, FunctionKind::Native | FunctionKind::DuplicateNative)
            && facts.prototype.parameters.is_empty()
            && !self.skips(Check::Runtime)
        {
            let message =
                format!("`{}` is a native, which the game cannot run as `code`", self.word(span));
            self.error(Cjass::TypeMismatch, span, message)
                .as_warning()
                .help("name a function that calls it");
        }
        if !function.is_api {
            self.obstruct(Obstacle::Deferred);
            self.output.calls_script = true;
        }
        // The value of a global that names a function is assigned below all functions.
        let is_assigned_late =
            self.source.is_none() && (self.loading.is_some() || self.model.keeps_vjass);
        let name = if function.is_api || is_assigned_late || Some(id) <= self.position {
            facts.name.clone()
        } else {
            self.reach(id, span)
        };
        Value::new(Expr::Code(name), Type::Code)
    }

    pub(super) fn pointer(&mut self, id: FunctionId) -> Value {
        self.output.needs.push(Need::Pointer(id));
        Value::new(Expr::Global(self.model.pointer_name(id)), Type::Integer)
    }

    /// Whether `value` is the number that a function's bare name stands for.
    pub(super) fn is_function_name(&self, value: &Value) -> bool {
        let Expr::Global(name) = &value.expr else { return false };
        let is_meant = |need: &Need| matches!(*need, Need::Pointer(id) if self.model.pointer_name(id) == *name);
        value.ty == Type::Integer
            && self.output.needs.iter().rev().take(limits::MAX_ARGUMENTS).any(is_meant)
    }

    /// `Interface.f`
    pub(super) fn checked_pointer(
        &mut self,
        interface: ClassId,
        object: &ast::Expr,
        name: Span,
    ) -> Operand {
        let (model, word) = (self.model, self.word(name));
        let ExprKind::Name(Some(beside)) = object.kind else { return Operand::Error };
        let found = model.resolved.graph.lookup_at_use(beside, word);
        self.output
            .bindings
            .extend(found.and_then(|it| model.resolved.binding(name, Access::Call, it)));
        match found.map(|it| model.entities[it]) {
            Some(Entity::Class(class)) => Operand::Class(class),
            Some(Entity::Function(id)) if !model.tree.functions[id].is_provided_by_game() => {
                if model.functions[id].prototype.erased()
                    != model.classes[interface].prototype.erased()
                {
                    let message = format!(
                        "`{word}` does not take and return what `{}` does",
                        self.word(object.span)
                    );
                    self.error(Vjass::FunctionValue, name, message).related(
                        model.text.locate(model.tree.classes[interface].header.name),
                        "declared here",
                    );
                }
                self.check_argument_limit(model.functions[id].prototype.parameters.len(), name);
                Operand::Value(Value::new(self.pointer(id).expr, Type::Class(interface)))
            }
            None if model.is_partial => Operand::Error,
            _ => {
                let message = format!("the program has no function named `{word}`");
                let meant = spelling::closest_match(word, model.function_names());
                spelling::suggest(self.error(Vjass::FunctionValue, name, message), meant);
                Operand::Error
            }
        }
    }

    /// `f.evaluate`, `f.execute`, `f.name` and `f.exists`.
    pub(super) fn function_member(
        &mut self,
        callee: Callee,
        mode: Option<Mode>,
        name: Span,
    ) -> Operand {
        let (model, word) = (self.model, self.word(name));
        let function = &model.tree.functions[callee.id];
        match (word, mode) {
            _ if function.is_provided_by_game() => self.fail(
                Vjass::FunctionValue,
                name,
                format!("a function of the game has no `{word}`"),
            ),
            (_, Some(mode)) => Operand::Invoker(callee, mode),
            ("name", _) => Operand::Value(Value::new(
                Expr::string(&model.functions[callee.id].name),
                Type::String,
            )),
            ("exists", _) => {
                let exists = match (self.dispatch(&callee), callee.receiver, function.owner.class) {
                    (Some(slot), Some(this), Some(class)) => {
                        self.output.needs.push(Need::Table(Route::Dispatch(slot)));
                        let triggers = Expr::Global(model.route_triggers(Route::Dispatch(slot)));
                        triggers
                            .at(model.tags(class).get(model, this.expr))
                            .op(BinaryOp::NotEqual, Expr::Null)
                    }
                    _ => Expr::literal(!matches!(function.kind, FunctionKind::Abstract)),
                };
                Operand::Value(Value::new(exists, Type::Boolean))
            }
            _ => self.fail(
                Vjass::UnknownMember,
                name,
                format!("a function has `evaluate`, `execute` and `name`, but no `{word}`"),
            ),
        }
    }
}
