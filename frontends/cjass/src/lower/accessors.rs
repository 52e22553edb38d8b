//! Properties and the overloaded `[]`, which are read and assigned by calls.

use purview_core::graph::{Member, MemberLookup};
use purview_core::program::{Access, DeclarationId};
use purview_core::source::span::Span;

use super::body::Body;
use super::operand::{Accessor, Operand, Place, PlaceKind, Receiver, Value};
use crate::elaborate::entity::Entity;
use crate::elaborate::types::Type;
use crate::ir::{Expr, Statement, StatementKind};
use crate::shared::rule::{Cjass, Vjass};
use crate::syntax::ast::FunctionId;

impl Body<'_> {
    /// The operator `key` of the receiver's struct. It ends with `=` if it assigns.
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

    /// The operators `key` and `key=`, of which either may be missing.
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
            (receiver.value, receiver.holder) = (None, None);
        }
        let prototype = |(id, _): &(FunctionId, Member)| &self.model.functions[*id].prototype;
        let ty = match access {
            Access::Write => {
                setter.as_ref().and_then(|it| prototype(it).parameters.last().copied())
            }
            _ => getter.as_ref().map(|it| prototype(it).returns),
        };
        let kind = PlaceKind::Accessor(Box::new(Accessor { receiver, getter, setter, index }));
        Operand::Place(Place { kind, ty: ty.unwrap_or_default(), protection: None })
    }

    pub(super) fn call_getter(&mut self, accessor: Accessor, span: Span) -> Value {
        let Accessor { receiver, getter: Some((id, member)), index, .. } = accessor else {
            let message =
                format!("`{}` can be assigned, but has no operator that reads it", self.word(span));
            self.error(Vjass::Operator, span, message);
            return Value::ERROR;
        };
        let Some(receiver) = self.delegated(receiver, &member, span) else { return Value::ERROR };
        let arguments = index.into_iter().map(|it| (it, span)).collect();
        self.call_function(self.callee(id, &receiver), None, arguments, span)
    }

    /// `spans` are those of the target and of the value.
    pub(super) fn call_setter(
        &mut self,
        accessor: Accessor,
        value: Value,
        spans: [Span; 2],
    ) -> Statement {
        let faulty = || StatementKind::Block(Vec::new()).into();
        let Accessor { receiver, setter: Some((id, member)), index, .. } = accessor else {
            let message = format!(
                "`{}` can be read, but has no operator that assigns it",
                self.word(spans[0])
            );
            self.error(Cjass::NotAssignable, spans[0], message);
            return faulty();
        };
        let Some(mut receiver) = self.delegated(receiver, &member, spans[0]) else {
            return faulty();
        };
        receiver.holder.take_if(|holder| !self.assigns_back(id, holder));
        if receiver.holder.as_ref().is_some_and(|it| it.evaluates(Expr::is_call)) {
            self.settle_holder(&mut receiver, false, spans[0]);
        }
        let arguments =
            index.into_iter().map(|it| (it, spans[0])).chain([(value, spans[1])]).collect();
        let result = self.call_function(self.callee(id, &receiver), None, arguments, spans[0]);
        match receiver.holder {
            Some(holder) => self.write(holder, result, spans),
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

    pub(crate) fn assigns_back(&self, setter: FunctionId, holder: &Place) -> bool {
        let lacks_setter = matches!(&holder.kind, PlaceKind::Accessor(it) if it.setter.is_none());
        self.returns_instance(setter) && holder.protection.is_none() && !lacks_setter
    }

    pub(super) fn settle_accessor(
        &mut self,
        accessor: &mut Accessor,
        is_written_late: bool,
        span: Span,
    ) {
        let Accessor { receiver, setter, index, .. } = accessor;
        let direct_setter = setter.as_ref().filter(|(_, member)| member.through.is_empty());
        receiver
            .holder
            .take_if(|holder| !direct_setter.is_some_and(|it| self.assigns_back(it.0, holder)));
        // A call in the key may change what the receiver reads, unless that is a local.
        let may_change = is_written_late
            || (index.as_ref().is_some_and(|it| it.expr.has_call())
                && !matches!(receiver.value, Some(Value { expr: Expr::Local(_), .. })));
        self.settle_holder(receiver, may_change, span);
        for (part, is_late) in [(&mut receiver.value, may_change), (index, is_written_late)] {
            part.iter_mut().for_each(|it| self.settle_part(&mut it.expr, it.ty, is_late));
        }
    }

    /// Settles the place that the instance goes back to, and takes the instance from there.
    fn settle_holder(&mut self, receiver: &mut Receiver, is_written_late: bool, span: Span) {
        let Receiver { holder: Some(holder), value: Some(value), .. } = receiver else { return };
        let has_call = holder.evaluates(Expr::is_call);
        self.settle(holder, is_written_late, span);
        if has_call {
            value.expr = self.read_place(holder.clone(), span).expr;
        }
    }
}
