//! Calls, and how code reaches the function that it calls.

use ecow::EcoString;
use purview_core::program::Access;
use purview_core::resolve::Resolution;
use purview_core::source::span::Span;
use purview_core::support::ids::Id;

use super::body::{Body, Obstacle};
use super::helper::{Helper, Mode, Need, Route};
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
use crate::syntax::ast;
use crate::syntax::ast::{ExprKind, FunctionId};

pub(super) type Arguments = Vec<(Value, Span)>;

impl Body<'_> {
    pub(super) fn call(&mut self, callee: &ast::Expr, arguments: &[ast::Expr]) -> Value {
        if let ([cell], TABLE_CELL) = (arguments, self.word(callee.span)) {
            return Value::new(self.value(cell).expr, Type::TableCell);
        }
        let known = self.output.missing_instances.len();
        let span = name_of(callee);
        // The keyword is a conversion, though a member may have its name.
        let target = match (&callee.kind, self.word(span)) {
            (ExprKind::Name(_), "integer") => Operand::IntegerType,
            _ => self.operand(callee, Access::Call),
        };
        // `destroy(x)` has its instance as the argument.
        if matches!(target, Operand::Builtin(..)) && !arguments.is_empty() {
            self.output.missing_instances.truncate(known);
        }
        let target = self.prefer_pointer(callee).unwrap_or(target);
        let mut arguments: Arguments =
            arguments.iter().map(|it| (self.value(it), it.span)).collect();
        if self.loading.is_some() {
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
                let arguments: Vec<Expr> = arguments
                    .into_iter()
                    .map(|(value, span)| self.convert(value, Type::Unknown, span))
                    .collect();
                Value::new(Expr::call(name, arguments), Type::Unknown)
            }
            Operand::PointerInvoker(interface, pointer, mode) => {
                let prototype = &self.model.classes[interface].prototype;
                // The pointer is an argument too.
                self.check_argument_limit(prototype.parameters.len() + 1, span);
                let arguments = std::iter::once(pointer)
                    .chain(self.arguments(&prototype.parameters, arguments, span))
                    .collect();
                self.call_caller(
                    Route::Pointer(self.model.classes[interface].table_owner),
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
                let message = format!("`{}` is not a function", self.word(span));
                self.error(Cjass::TypeMismatch, span, message)
                    .help("a value of a function interface is called with `.evaluate(...)`");
                Value::ERROR
            }
        }
    }

    /// A variable of a function interface, which a call would otherwise take for a native.
    fn prefer_pointer(&self, callee: &ast::Expr) -> Option<Operand> {
        let ExprKind::Name(Some(used)) = callee.kind else { return None };
        let resolved = self.model.resolved;
        let variable = (resolved.resolution(used) == Resolution::External)
            .then(|| resolved.graph.lookup_at_use(used, self.word(callee.span)))??;
        let ty = match self.model.entities[variable] {
            Entity::Variable(id) => self.model.variables[id].ty,
            _ => self.local_types[self.local_of(Some(variable))?.index()],
        };
        matches!(ty, Type::Class(_)).then_some(Operand::Value(Value::ERROR))
    }

    pub(super) fn check_argument_limit(&mut self, count: usize, span: Span) {
        if count > limits::MAX_ARGUMENTS && !self.skips(Check::Runtime) {
            let message = format!(
                "calling `{}` needs {count} arguments, but the game passes at most {}",
                self.word(span),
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
    ) -> Vec<Expr> {
        if parameters.len() != arguments.len() {
            if self.lets_through(Check::Semantic) {
                return arguments.into_iter().map(|(value, _)| value.expr).collect();
            }
            let message =
                messages::argument_count(self.word(span), &[parameters.len()], arguments.len());
            self.error(Cjass::ArgumentCount, span, message);
            return Vec::new();
        }
        let boolexpr = self.context.boolexpr;
        let convert = |((value, span), ty): ((Value, Span), &Type)| match value.ty {
            Type::Code if *ty == boolexpr => Expr::call("Condition", [value.expr]),
            _ => self.convert(value, *ty, span),
        };
        // Collecting would keep the larger room of `arguments`.
        let mut converted = Vec::with_capacity(parameters.len());
        converted.extend(arguments.into_iter().zip(parameters).map(convert));
        converted
    }

    /// `mode` is that of an explicit `.evaluate` or `.execute`.
    pub(super) fn call_function(
        &mut self,
        mut callee: Callee,
        mode: Option<Mode>,
        arguments: Arguments,
        span: Span,
    ) -> Value {
        let model = self.model;
        let (function, facts) = (&model.tree.functions[callee.id], &model.functions[callee.id]);
        let Prototype { parameters, returns } = &facts.prototype;
        if function.has_this() && callee.receiver.is_none() {
            callee.receiver = Some(Value::new(self.missing_instance(span), parameters[0]));
        }
        if function.signature.is_partial && !function.signature.is_operator {
            return Value::ERROR;
        }
        let route = self.dispatch(&callee).map_or(Route::Function(callee.id), Route::Dispatch);
        let mut values =
            self.arguments(&parameters[usize::from(function.has_this())..], arguments, span);
        if let Some(receiver) = callee.receiver {
            values.insert(0, receiver.expr);
        }
        match (route, mode) {
            (Route::Function(id), None) => {
                Value::new(Expr::call(self.reach(id, span), values), *returns)
            }
            (Route::Function(id), Some(Mode::Evaluate)) if function.is_member() => {
                Value::new(Expr::call(self.reach(id, span), values), *returns)
            }
            _ => self.call_caller(route, mode.unwrap_or(Mode::Evaluate), values, *returns, span),
        }
    }

    /// The slot to dispatch on, if the instance may be of a type that overrides the method.
    pub(super) fn dispatch(&self, callee: &Callee) -> Option<FunctionId> {
        let method = &self.model.tree.functions[callee.id];
        // As in JassHelper, the struct that declares the method decides, and not the receiver's type.
        let class = callee.receiver.as_ref().and(method.owner.class)?;
        self.model.functions[callee.id].virtual_slot.filter(|_| {
            matches!(method.kind, FunctionKind::Abstract)
                || (!callee.is_exact && !self.model.classes[class].children.is_empty())
        })
    }

    fn call_caller(
        &mut self,
        route: Route,
        mode: Mode,
        arguments: Vec<Expr>,
        returns: Type,
        span: Span,
    ) -> Value {
        let name = self.helper(Helper::Caller(route, mode), span);
        Value::new(
            Expr::call(name, arguments),
            if mode == Mode::Execute { Type::Nothing } else { returns },
        )
    }

    pub(super) fn helper(&mut self, helper: Helper, span: Span) -> EcoString {
        self.output.needs.push(Need::Helper(helper));
        self.output.calls_script = true;
        self.obstruct(Obstacle::Call(span));
        self.model.helper_name(helper)
    }

    /// The name by which code at this position can call `id`.
    pub(super) fn reach(&mut self, id: FunctionId, span: Span) -> EcoString {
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
                self.obstruct(Obstacle::Deferred);
            }
            let is_hooked = self.context.hooks.contains_key(&id)
                && (self.source.is_some() || self.loading.is_none());
            return if is_hooked { self.helper(Helper::Hooked(id), span) } else { name.clone() };
        }
        if Some(id) <= self.position
            || (!function.is_member() && self.lets_through(Check::Semantic))
        {
            self.output.calls_script = true;
            self.obstruct(Obstacle::Call(span));
            return name.clone();
        }
        if !function.is_member() && self.source.is_some() {
            let (word, declared) =
                (self.word(span), self.model.text.locate(function.signature.name));
            self.error(Cjass::FunctionOrder, span, format!("`{word}` is declared below this use"))
                .related(declared, "declared here")
                .help(format!("move `{word}` up, make its library a requirement, or call `{word}.evaluate(...)`"));
        }
        self.helper(Helper::Caller(Route::Function(id), Mode::Evaluate), span)
    }

    pub(super) fn note_side_effect(&mut self, span: Span, what: &str) {
        if self.function.is_constant
            && self.source.is_some_and(|it| !it.is_member())
            && !self.skips(Check::Semantic)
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
