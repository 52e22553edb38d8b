//! Lowers properties and the overloaded `[]` to calls of their getters and setters.

use purview_core::graph::{Member, MemberLookup};
use purview_core::program::{Access, DeclarationId};
use purview_core::source::span::Span;

use super::body::BodyLowerer;
use super::operand::{Accessor, Lvalue, LvalueKind, Operand, Receiver, Value};
use crate::elaborate::entity::Entity;
use crate::elaborate::types::Type;
use crate::ir::{Expr, Statement, StatementKind};
use crate::shared::rule::{Cjass, Vjass};
use crate::syntax::ast::FunctionId;

impl BodyLowerer<'_> {
    /// Finds the operator `key` of the receiver's struct. The key of a setter ends with `=`.
    pub(super) fn operator(
        &self,
        receiver: &Receiver,
        key: &str,
        span: Span,
    ) -> Option<(FunctionId, Member)> {
        let model = self.model;
        let MemberLookup::Found(member) = model.member(receiver.class, key, self.owner.class, span)
        else {
            return None;
        };
        let Entity::Function(id) = model.entities[member.declaration] else { return None };
        let is_setter = model.text[model.tree.functions[id].signature.name].ends_with('=');
        (is_setter == key.ends_with('=')).then_some((id, member))
    }

    pub(super) fn needs_instance(&self, (id, member): &(FunctionId, Member)) -> bool {
        self.model.tree.functions[*id].has_this()
            && member.through.iter().all(|it| !self.is_static_delegate(*it))
    }

    pub(super) fn is_static_delegate(&self, delegate: DeclarationId) -> bool {
        !self.model.resolved.graph.program.declarations[delegate].is_per_instance
    }

    /// Builds an lvalue from the operators `key` and `key=`, either of which may be missing.
    pub(super) fn accessor(
        &mut self,
        mut receiver: Receiver,
        key: &str,
        index: Option<Value>,
        span: Span,
        access: Access,
    ) -> Operand {
        let [getter, setter] =
            [key, &format!("{key}=")].map(|it| self.operator(&receiver, it, span));
        if !getter.iter().chain(&setter).any(|it| self.needs_instance(it)) {
            (receiver.value, receiver.write_back) = (None, None);
        }
        let prototype = |(id, _): &(FunctionId, Member)| &self.model.functions[*id].prototype;
        let ty = match access {
            Access::Write => {
                setter.as_ref().and_then(|it| prototype(it).parameters.last().copied())
            }
            _ => getter.as_ref().map(|it| prototype(it).returns),
        };
        let kind = LvalueKind::Accessor(Box::new(Accessor { receiver, getter, setter, index }));
        Operand::Lvalue(Lvalue { kind, ty: ty.unwrap_or_default(), protection: None })
    }

    pub(super) fn call_getter(&mut self, accessor: Accessor, span: Span) -> Value {
        let Accessor { receiver, getter: Some((id, member)), index, .. } = accessor else {
            let message =
                format!("`{}` can be assigned, but has no getter", self.source_text(span));
            self.error(Vjass::Operator, span, message);
            return Value::ERROR;
        };
        let Some(receiver) = self.follow_delegates(receiver, &member, span) else {
            return Value::ERROR;
        };
        let arguments = index.into_iter().map(|it| (it, span)).collect();
        self.call_function(self.callee(id, &receiver), None, arguments, span)
    }

    /// `spans` holds the span of the target, and then that of the value.
    pub(super) fn call_setter(
        &mut self,
        accessor: Accessor,
        value: Value,
        spans: [Span; 2],
    ) -> Statement {
        let error_statement = || StatementKind::Block(Vec::new()).into();
        let Accessor { receiver, setter: Some((id, member)), index, .. } = accessor else {
            let message =
                format!("`{}` can be read, but has no setter", self.source_text(spans[0]));
            self.error(Cjass::NotAssignable, spans[0], message);
            return error_statement();
        };
        let Some(mut receiver) = self.follow_delegates(receiver, &member, spans[0]) else {
            return error_statement();
        };
        receiver.write_back.take_if(|write_back| !self.writes_back(id, write_back));
        if receiver.write_back.as_ref().is_some_and(|it| it.evaluates(Expr::is_call)) {
            self.stabilize_write_back(&mut receiver, false, spans[0]);
        }
        let arguments =
            index.into_iter().map(|it| (it, spans[0])).chain([(value, spans[1])]).collect();
        let result = self.call_function(self.callee(id, &receiver), None, arguments, spans[0]);
        match receiver.write_back {
            Some(write_back) => self.write(write_back, result, spans),
            None => StatementKind::Call(result.expr).into(),
        }
    }

    /// Whether the setter's result is an instance, which replaces the one that it was called on.
    pub(super) fn returns_instance(&self, setter: FunctionId) -> bool {
        let function = &self.model.tree.functions[setter];
        function.has_this()
            && function.owner.class.map(Type::Class)
                == Some(self.model.functions[setter].prototype.returns)
    }

    /// Whether the result of `setter` is assigned to `write_back`, where its receiver came from.
    pub(crate) fn writes_back(&self, setter: FunctionId, write_back: &Lvalue) -> bool {
        let lacks_setter =
            matches!(&write_back.kind, LvalueKind::Accessor(it) if it.setter.is_none());
        self.returns_instance(setter) && write_back.protection.is_none() && !lacks_setter
    }

    pub(super) fn stabilize_accessor(
        &mut self,
        accessor: &mut Accessor,
        is_written_late: bool,
        span: Span,
    ) {
        let Accessor { receiver, setter, index, .. } = accessor;
        let direct_setter = setter.as_ref().filter(|(_, member)| member.through.is_empty());
        receiver.write_back.take_if(|write_back| {
            !direct_setter.is_some_and(|it| self.writes_back(it.0, write_back))
        });
        // A call in the index may change the receiver, unless the receiver is a local.
        let may_change = is_written_late
            || (index.as_ref().is_some_and(|it| it.expr.has_call())
                && !matches!(receiver.value, Some(Value { expr: Expr::Local(_), .. })));
        self.stabilize_write_back(receiver, may_change, span);
        for (part, is_late) in [(&mut receiver.value, may_change), (index, is_written_late)] {
            part.iter_mut().for_each(|it| self.stabilize_part(&mut it.expr, it.ty, is_late));
        }
    }

    /// Stabilizes the lvalue that the instance is written back to, and reads the instance from
    /// there.
    fn stabilize_write_back(&mut self, receiver: &mut Receiver, is_written_late: bool, span: Span) {
        let Receiver { write_back: Some(write_back), value: Some(value), .. } = receiver else {
            return;
        };
        let has_call = write_back.evaluates(Expr::is_call);
        self.stabilize(write_back, is_written_late, span);
        if has_call {
            value.expr = self.read_lvalue(write_back.clone(), span).expr;
        }
    }
}
