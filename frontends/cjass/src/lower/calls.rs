//! Lowers calls, and chooses between a direct call and one through a trigger.

use ecow::EcoString;
use purview_core::program::Access;
use purview_core::resolve::Resolution;
use purview_core::source::span::Span;
use purview_core::support::ids::Id;
use thin_vec::ThinVec;

use super::body::{BodyLowerer, LoadTimeObstacle};
use super::helpers::{CallMode, Dependency, Helper, TriggerRoute};
use super::operand::{Callee, Operand, Value};
use crate::assemble::annotation::Check;
use crate::assemble::tree::FunctionKind;
use crate::elaborate::entity::Entity;
use crate::elaborate::model::Prototype;
use crate::elaborate::types::Type;
use crate::ir::Expr;
use crate::preprocess::TABLE_CELL;
use crate::shared::rule::Cjass;
use crate::shared::{limits, messages};
use crate::syntax::ast::{self, ExprKind, FunctionId};

pub(super) type Arguments = Vec<(Value, Span)>;

impl BodyLowerer<'_> {
    pub(super) fn call(&mut self, callee: &ast::Expr, arguments: &[ast::Expr]) -> Value {
        if let ([cell], TABLE_CELL) = (arguments, self.source_text(callee.span)) {
            return Value::new(self.value(cell).expr, Type::TableCell);
        }
        let known = self.output.missing_instances.len();
        let span = name_of(callee);
        // `integer(...)` is always a conversion, even if a member has that name.
        let target = match (&callee.kind, self.source_text(span)) {
            (ExprKind::Name(_), "integer") => Operand::IntegerType,
            _ => self.operand(callee, Access::Call),
        };
        // `destroy(x)` has its instance as the argument.
        if matches!(target, Operand::Builtin(..)) && !arguments.is_empty() {
            self.output.missing_instances.truncate(known);
        }
        let target = self.shadowing_pointer_variable(callee).unwrap_or(target);
        let mut arguments: Arguments =
            arguments.iter().map(|it| (self.value(it), it.span)).collect();
        if self.initializing.is_some() {
            self.check_call_at_load_time(&target, span);
        }
        match target {
            Operand::Function(callee) => self.call_function(callee, None, arguments, span),
            Operand::UnboundMethod(callee) => {
                let parameters = &self.model.functions[callee.id].prototype.parameters;
                if arguments.len() != parameters.len() {
                    self.arguments(parameters, arguments, span);
                    return Value::ERROR;
                }
                let (instance, at) = arguments.remove(0);
                let receiver = Value::new(self.convert(instance, parameters[0], at), parameters[0]);
                self.call_function(
                    Callee { receiver: Some(receiver), ..callee },
                    None,
                    arguments,
                    span,
                )
            }
            Operand::Invoker(callee, mode) => {
                self.call_function(callee, Some(mode), arguments, span)
            }
            Operand::Builtin(class, builtin, receiver) => {
                self.call_builtin(class, builtin, receiver, arguments, span)
            }
            Operand::External(name) => {
                self.note_call_of_game(&name);
                let arguments: ThinVec<Expr> = arguments
                    .into_iter()
                    .map(|(value, span)| self.convert(value, Type::Unknown, span))
                    .collect();
                Value::new(Expr::call(name, arguments), Type::Unknown)
            }
            Operand::PointerInvoker(interface, pointer, mode) => {
                let prototype = &self.model.classes[interface].prototype;
                // The pointer is an argument too.
                self.check_argument_limit(prototype.parameters.len() + 1, span);
                let arguments =
                    self.arguments_after(Some(pointer), &prototype.parameters, arguments, span);
                self.call_through_trigger(
                    TriggerRoute::Pointer(self.model.classes[interface].table_owner),
                    mode,
                    arguments,
                    prototype.returns,
                    span,
                )
            }
            Operand::Class(_) | Operand::IntegerType => {
                let ty = if let Operand::Class(class) = target {
                    Type::Class(class)
                } else {
                    Type::Integer
                };
                Value::new(
                    self.arguments(&[Type::Integer], arguments, span).pop().unwrap_or(Expr::Null),
                    ty,
                )
            }
            Operand::Error => Value::ERROR,
            _ => {
                let message = format!("`{}` is not a function", self.source_text(span));
                self.error(Cjass::TypeMismatch, span, message)
                    .help("a value of a function interface is called with `.evaluate(...)`");
                Value::ERROR
            }
        }
    }

    /// Finds a variable of a struct or interface type that has the callee's name. Calling it is an
    /// error, but the resolver takes the name for an unknown native.
    fn shadowing_pointer_variable(&self, callee: &ast::Expr) -> Option<Operand> {
        let ExprKind::Name(Some(used)) = callee.kind else { return None };
        let resolved = self.model.resolved;
        let variable = (resolved.resolution(used) == Resolution::External)
            .then(|| resolved.graph.lookup_at_use(used, self.source_text(callee.span)))??;
        let ty = match self.model.entities[variable] {
            Entity::Variable(id) => self.model.variables[id].ty,
            _ => self.local_types[self.local_of(Some(variable))?.index()],
        };
        matches!(ty, Type::Class(_)).then_some(Operand::Value(Value::ERROR))
    }

    pub(super) fn check_argument_limit(&mut self, count: usize, span: Span) {
        if count > limits::MAX_ARGUMENTS && !self.is_check_disabled(Check::Runtime) {
            let message = format!(
                "calling `{}` needs {count} arguments, but the game passes at most {}",
                self.source_text(span),
                limits::MAX_ARGUMENTS
            );
            self.error(Cjass::Limit, span, message);
        }
    }

    pub(super) fn arguments(
        &mut self,
        parameters: &[Type],
        arguments: Arguments,
        span: Span,
    ) -> ThinVec<Expr> {
        self.arguments_after(None, parameters, arguments, span)
    }

    /// `first` is an argument that is not among those written, such as an instance.
    fn arguments_after(
        &mut self,
        first: Option<Expr>,
        parameters: &[Type],
        arguments: Arguments,
        span: Span,
    ) -> ThinVec<Expr> {
        let mut converted = ThinVec::with_capacity(usize::from(first.is_some()) + arguments.len());
        converted.extend(first);
        if parameters.len() != arguments.len() {
            if self.tolerate_error(Check::Semantic) {
                converted.extend(arguments.into_iter().map(|(value, _)| value.expr));
                return converted;
            }
            let message = messages::argument_count(
                self.source_text(span),
                &[parameters.len()],
                arguments.len(),
            );
            self.error(Cjass::ArgumentCount, span, message);
            return converted;
        }
        let boolexpr = self.context.boolexpr;
        let convert = |((value, span), ty): ((Value, Span), &Type)| match value.ty {
            Type::Code if *ty == boolexpr => Expr::call("Condition", [value.expr]),
            _ => self.convert(value, *ty, span),
        };
        converted.extend(arguments.into_iter().zip(parameters).map(convert));
        converted
    }

    /// `mode` is present for an explicit `.evaluate` or `.execute`.
    pub(super) fn call_function(
        &mut self,
        mut callee: Callee,
        mode: Option<CallMode>,
        arguments: Arguments,
        span: Span,
    ) -> Value {
        let model = self.model;
        let (function, info) = (&model.tree.functions[callee.id], &model.functions[callee.id]);
        let Prototype { parameters, returns } = &info.prototype;
        if function.has_this() && callee.receiver.is_none() {
            callee.receiver = Some(Value::new(self.missing_instance(span), parameters[0]));
        }
        if function.signature.is_partial && !function.signature.is_operator {
            return Value::ERROR;
        }
        let route = self
            .dispatch(&callee)
            .map_or(TriggerRoute::Function(callee.id), TriggerRoute::Dispatch);
        let written = &parameters[usize::from(function.has_this())..];
        let values =
            self.arguments_after(callee.receiver.map(|it| it.expr), written, arguments, span);
        self.note_call(callee.id);
        match (route, mode) {
            (TriggerRoute::Function(id), None) => {
                Value::new(Expr::call(self.callable_name(id, span), values), *returns)
            }
            (TriggerRoute::Function(id), Some(CallMode::Evaluate)) if function.is_member() => {
                Value::new(Expr::call(self.callable_name(id, span), values), *returns)
            }
            _ => self.call_through_trigger(
                route,
                mode.unwrap_or(CallMode::Evaluate),
                values,
                *returns,
                span,
            ),
        }
    }

    /// Returns the virtual slot to dispatch on, if the instance's type may override the method.
    pub(super) fn dispatch(&self, callee: &Callee) -> Option<FunctionId> {
        let method = &self.model.tree.functions[callee.id];
        // As in JassHelper, the struct that declares the method decides, and not the receiver's type.
        let class = callee.receiver.as_ref().and(method.owner.class)?;
        self.model.functions[callee.id].virtual_slot.filter(|_| {
            matches!(method.kind, FunctionKind::Abstract)
                || (!callee.bypasses_dispatch && !self.model.classes[class].children.is_empty())
        })
    }

    fn call_through_trigger(
        &mut self,
        route: TriggerRoute,
        mode: CallMode,
        arguments: ThinVec<Expr>,
        returns: Type,
        span: Span,
    ) -> Value {
        if !matches!(route, TriggerRoute::Function(_)) {
            self.output.side_effects.note_change();
        }
        let name = self.helper(Helper::Caller(route, mode), span);
        Value::new(
            Expr::call(name, arguments),
            if mode == CallMode::Execute { Type::Nothing } else { returns },
        )
    }

    pub(super) fn helper(&mut self, helper: Helper, span: Span) -> EcoString {
        if !matches!(helper, Helper::Caller(..)) {
            self.output.side_effects.note_change();
        }
        self.output.dependencies.push(Dependency::Helper(helper));
        self.output.calls_script = true;
        self.note_obstacle(LoadTimeObstacle::Call(span));
        self.model.helper_name(helper)
    }

    /// Returns the name to call `id` by from this position: its own, or that of a generated helper.
    pub(super) fn callable_name(&mut self, id: FunctionId, span: Span) -> EcoString {
        let (function, name) = (&self.model.tree.functions[id], &self.model.functions[id].name);
        if !function.signature.modifiers.is_constant
            && !function.is_member()
            && (!function.is_api || !self.model.config.api.is_empty())
        {
            self.note_side_effect(span, "call a function that is not constant");
        }
        if function.is_provided_by_game() {
            // The program's own natives are declared below the globals.
            if !function.is_api && !self.model.config.is_api {
                self.note_obstacle(LoadTimeObstacle::Deferred);
            }
            let is_hooked = self.context.hooks.contains_key(&id)
                && (self.source.is_some() || self.initializing.is_none());
            return if is_hooked { self.helper(Helper::Hooked(id), span) } else { name.clone() };
        }
        if Some(id) <= self.position
            || (!function.is_member() && self.tolerate_error(Check::Semantic))
        {
            self.output.calls_script = true;
            self.note_obstacle(LoadTimeObstacle::Call(span));
            return name.clone();
        }
        if !function.is_member() && self.source.is_some() {
            let (identifier, declared) =
                (self.source_text(span), self.model.text.locate(function.signature.name));
            self.error(Cjass::FunctionOrder, span, format!("`{identifier}` is declared below this use"))
                .related(declared, "declared here")
                .help(format!("move `{identifier}` up, make its library a requirement, or call `{identifier}.evaluate(...)`"));
        }
        self.helper(Helper::Caller(TriggerRoute::Function(id), CallMode::Evaluate), span)
    }

    pub(super) fn note_side_effect(&mut self, span: Span, what: &str) {
        if self.function.is_constant
            && self.source.is_some_and(|it| !it.is_member())
            && !self.is_check_disabled(Check::Semantic)
        {
            self.error(Cjass::ConstantFunction, span, format!("a constant function cannot {what}"));
        }
    }
}

/// The last name of a path.
pub(super) fn name_of(expr: &ast::Expr) -> Span {
    match &expr.kind {
        ExprKind::Member(member) => member.name,
        ExprKind::ThisMember(name) => name.span,
        _ => expr.span,
    }
}
