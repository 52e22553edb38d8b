//! Indexing, reading and assigning.

use purview_core::graph::MemberLookup;
use purview_core::program::{Access, DeclarationId};
use purview_core::span::Span;

use super::body::{Body, Obstacle};
use super::members::Receiver;
use super::operand::{Accessor, Array, ArrayStorage, Operand, Place, PlaceKind, Protection, Value};
use crate::cjass::elaborate::entity::{Entity, static_key};
use crate::cjass::elaborate::model::Shape;
use crate::cjass::elaborate::types::Type;
use crate::cjass::literal;
use crate::cjass::plain::{BinaryOp, Expr, Statement, StatementKind};
use crate::cjass::rule::{Cjass, Vjass};
use crate::cjass::syntax::ast::{self, ExprKind};
use crate::cjass::syntax::line::ClassKind;

impl Body<'_> {
    pub(super) fn index(&mut self, base: &ast::Expr, index: &ast::Expr, access: Access) -> Operand {
        let model = self.model;
        let receiver = match self.operand(base, Access::Read) {
            Operand::Array(array) => return self.cell(array, index),
            Operand::External(name) => {
                let index = self.value_as(index, Type::Integer);
                return Operand::Place(Place::direct(Expr::Global(name).at(index), Type::Unknown));
            }
            Operand::Place(Place { ty, .. }) | Operand::Value(Value { ty, .. })
                if !matches!(ty, Type::Class(_) | Type::Unknown | Type::Handle(_)) =>
            {
                let message = format!("`{}` is not an array", self.word(base.span));
                return self.fail(Cjass::ArrayUse, base.span, message);
            }
            operand => self.receiver(operand, base.span, "[]"),
        };
        let Some(receiver) = receiver else {
            self.value(index);
            return Operand::Error;
        };
        let (class, facts) = (receiver.class, &model.classes[receiver.class]);
        if let (ClassKind::DynamicArray { .. }, Some(value)) =
            (model.class_kind(class), &receiver.value)
        {
            let storage = ArrayStorage::Cells(model.class_cells(class, "_cells"));
            let offset = Some(value.expr.clone());
            return self.cell(
                Array {
                    storage,
                    offset,
                    element: facts.element,
                    shape: Shape::Array(Some(facts.stride)),
                    protection: None,
                },
                index,
            );
        }
        let key = if access == Access::Write { "[]=" } else { "[]" };
        let value = self.value(index);
        if self.has_operator(&receiver, key, base.span) {
            self.accessor(receiver, "[]", Some(value), base.span, access)
        } else if self.has_operator(&receiver, &static_key(key), base.span) {
            self.accessor(receiver, &static_key("[]"), Some(value), base.span, access)
        } else if receiver.value.is_none()
            && matches!(model.class_kind(class), ClassKind::ArrayStruct)
        {
            Operand::Value(Value::new(
                self.convert(value, Type::Integer, index.span),
                Type::Class(class),
            ))
        } else if model.is_partial {
            Operand::Error
        } else {
            let kind = if receiver.value.is_none() { "static " } else { "" };
            self.fail(
                Vjass::Operator,
                base.span,
                format!("`{}` has no {kind}`operator {key}`", model.describe(Type::Class(class))),
            )
        }
    }

    fn has_operator(&self, receiver: &Receiver, key: &str, span: Span) -> bool {
        let MemberLookup::Found(member) =
            self.model.member(receiver.class, key, self.owner.class, span)
        else {
            return false;
        };
        let Entity::Function(id) = self.model.entities[member.declaration] else { return false };
        receiver.value.is_some()
            || !self.model.tree.functions[id].has_this()
            || member.through.first().is_some_and(|it| self.is_static(*it))
    }

    fn is_static(&self, delegate: DeclarationId) -> bool {
        let Entity::Variable(id) = self.model.entities[delegate] else { return false };
        self.model.tree.variables[id].variable.modifiers.is_static
    }

    fn cell(&mut self, array: Array, index: &ast::Expr) -> Operand {
        let mut position = self.value_as(index, Type::Integer);
        if let Shape::Grid(_, height) = array.shape {
            let offset = Some(position.op(BinaryOp::Multiply, Expr::literal(height)));
            return Operand::Array(Array { offset, shape: Shape::Array(Some(height)), ..array });
        }
        if let Some(offset) = array.offset {
            let is_row = matches!(offset, Expr::Binary(BinaryOp::Multiply, _));
            if let (ExprKind::Number, Shape::Array(Some(size)), false) =
                (&index.kind, array.shape, is_row)
                && literal::integer(self.word(index.span)).is_some_and(|it| it as u32 >= size)
            {
                self.error(
                    Vjass::ArraySize,
                    index.span,
                    format!("the indexes of this array go from 0 to {}", size - 1),
                );
            }
            position = offset.op(BinaryOp::Add, position);
        }
        let kind = match array.storage {
            ArrayStorage::Local(array) => PlaceKind::Direct(array.at(position)),
            ArrayStorage::Cells(cells) => PlaceKind::Cell(cells, position),
        };
        Operand::Place(Place { kind, ty: array.element, protection: array.protection })
    }

    pub(super) fn read(&mut self, operand: Operand, span: Span) -> Value {
        let what = match operand {
            Operand::Value(value) | Operand::Super(value) => return value,
            Operand::Place(place) => return self.read_place(place, span),
            Operand::External(name) => return Value::new(Expr::Global(name), Type::Unknown),
            Operand::Error => return Value::ERROR,
            Operand::Array(Array { offset: Some(offset), .. }) => {
                return Value::new(offset, Type::Integer);
            }
            Operand::Function(callee) if !self.model.tree.functions[callee.id].is_provided() => {
                return self.pointer(callee.id);
            }
            Operand::Array(_) => {
                let message = format!("`{}` is an array, and needs an index", self.word(span));
                self.error(Cjass::ArrayUse, span, message);
                return Value::ERROR;
            }
            Operand::Class(_) | Operand::IntegerType => "is a type, not a value",
            Operand::Function(_)
            | Operand::Builtin(..)
            | Operand::Invoker(..)
            | Operand::PointerInvoker(..) => "is a function; a call needs parentheses",
        };
        let message = format!("`{}` {what}", self.word(span));
        self.error(Cjass::TypeMismatch, span, message);
        Value::ERROR
    }

    pub(super) fn read_place(&mut self, place: Place, span: Span) -> Value {
        let expr = match place.kind {
            PlaceKind::Direct(expr) => {
                if let Expr::Local(local) = expr {
                    self.unset.read(local, span);
                }
                expr
            }
            PlaceKind::Cell(cells, index) => {
                if cells.is_split() {
                    self.obstruct(Obstacle::Call(span));
                }
                self.obstruct_array(span);
                cells.get(self.model, index)
            }
            PlaceKind::Accessor(accessor) => {
                let Accessor { getter: Some(getter), index, .. } = *accessor else {
                    let message = format!(
                        "`{}` can be assigned, but has no operator that reads it",
                        self.word(span)
                    );
                    self.error(Vjass::Operator, span, message);
                    return Value::ERROR;
                };
                return self.call_function(
                    getter,
                    None,
                    index.into_iter().map(|it| (it, span)).collect(),
                    span,
                );
            }
        };
        Value::new(expr, place.ty)
    }

    /// Arrays are all empty at load time, so a static that reads one is meant to wait.
    fn obstruct_array(&mut self, span: Span) {
        if self.source.is_some() {
            self.obstruct(Obstacle::LaterVariable(span));
        }
    }

    /// The place that `target` names, or an error.
    pub(super) fn place(&mut self, target: &ast::Expr, access: Access) -> Option<Place> {
        let name = self.word(target.span);
        let outer = std::mem::replace(&mut self.is_in_updated, access == Access::ReadWrite);
        let operand = self.operand(target, access);
        self.is_in_updated = outer;
        let complaint = match operand {
            Operand::Place(Place { protection: Some(Protection::Constant), .. }) => {
                "is a constant, and cannot be assigned".to_owned()
            }
            Operand::Place(Place { protection: Some(Protection::Readonly(class)), .. }) => {
                format!(
                    "is `readonly`: only `{}` can assign it",
                    self.model.describe(Type::Class(class))
                )
            }
            Operand::Place(place) => return Some(place),
            Operand::External(name) => {
                return Some(Place::direct(Expr::Global(name), Type::Unknown));
            }
            Operand::Error => return None,
            Operand::Array(_) => "is an array; only its cells can be assigned".to_owned(),
            _ => "is not a variable, and cannot be assigned".to_owned(),
        };
        self.error(Cjass::NotAssignable, target.span, format!("`{name}` {complaint}"));
        None
    }

    /// `spans` are those of the target and of the value.
    pub(super) fn write(&mut self, place: Place, value: Value, spans: [Span; 2]) -> Statement {
        if !matches!(&place.kind, PlaceKind::Direct(target) if is_local(target)) {
            self.note_side_effect(spans[0], "assign a global");
        }
        match place.kind {
            PlaceKind::Direct(target) => {
                let value = self.convert(value, place.ty, spans[1]);
                if let Expr::Local(local) = target {
                    self.unset.assign(local);
                }
                Statement::set(target, value)
            }
            PlaceKind::Cell(cells, index) => {
                let value = self.convert(value, place.ty, spans[1]);
                cells.set(self.model, index, value)
            }
            PlaceKind::Accessor(accessor) => {
                let Accessor { setter: Some(setter), index, holder, .. } = *accessor else {
                    let message = format!(
                        "`{}` can be read, but has no operator that assigns it",
                        self.word(spans[0])
                    );
                    self.error(Cjass::NotAssignable, spans[0], message);
                    return StatementKind::Block(Vec::new()).into();
                };
                let class = self.model.tree.functions[setter.id]
                    .owner
                    .class
                    .filter(|_| setter.receiver.is_some());
                let arguments =
                    index.into_iter().map(|it| (it, spans[0])).chain([(value, spans[1])]).collect();
                let result = self.call_function(setter, None, arguments, spans[0]);
                match holder.filter(|it| {
                    class.is_some_and(|class| result.ty == Type::Class(class))
                        && it.protection.is_none()
                }) {
                    Some(holder) => self.write(holder, result, spans),
                    None => StatementKind::Call(result.expr).into(),
                }
            }
        }
    }

    /// Evaluates the parts of `place` that must not be evaluated twice, or any later than now.
    pub(super) fn settle(&mut self, place: &mut Place, is_written_late: bool) {
        match &mut place.kind {
            PlaceKind::Direct(Expr::Index(pair)) => {
                self.settle_part(&mut pair[1], Type::Integer, is_written_late)
            }
            PlaceKind::Direct(_) => {}
            PlaceKind::Cell(_, index) => self.settle_part(index, Type::Integer, is_written_late),
            PlaceKind::Accessor(accessor) => {
                let Accessor { getter, setter, index, .. } = &mut **accessor;
                let mut receivers = [getter, setter]
                    .map(|it| it.as_mut().and_then(|callee| callee.receiver.as_mut()));
                match &mut receivers {
                    [Some(first), Some(second)] if first.expr == second.expr => {
                        self.settle_part(&mut first.expr, Type::Integer, is_written_late);
                        second.expr = first.expr.clone();
                    }
                    others => others.iter_mut().flatten().for_each(|it| {
                        self.settle_part(&mut it.expr, Type::Integer, is_written_late)
                    }),
                }
                if let Some(index) = index {
                    self.settle_part(&mut index.expr, index.ty, is_written_late);
                }
            }
        }
    }

    fn settle_part(&mut self, part: &mut Expr, ty: Type, is_written_late: bool) {
        if part.has_call() || (is_written_late && !part.is_literal()) {
            *part = self.spill(Value::new(std::mem::replace(part, Expr::Null), ty)).expr;
        }
    }
}

fn is_local(target: &Expr) -> bool {
    matches!(target, Expr::Local(_)) || matches!(target, Expr::Index(pair) if is_local(&pair[0]))
}
