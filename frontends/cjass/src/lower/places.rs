//! Indexing, reading and assigning.

use purview_core::graph::Member;
use purview_core::program::Access;
use purview_core::source::span::Span;

use super::body::{Body, Obstacle};
use super::operand::{Array, ArrayStorage, Operand, Place, PlaceKind, Protection, Value};
use crate::assemble::annotation::Check;
use crate::elaborate::entity::static_key;
use crate::elaborate::generated::ClassArray;
use crate::elaborate::model::Shape;
use crate::elaborate::types::Type;
use crate::ir::{BinaryOp, Expr, Statement};
use crate::shared::rule::{Cjass, Vjass};
use crate::syntax::ast::ExprKind;
use crate::syntax::line::ClassKind;
use crate::syntax::{ast, literal};

impl Body<'_> {
    pub(super) fn index(&mut self, base: &ast::Expr, index: &ast::Expr, access: Access) -> Operand {
        let model = self.model;
        let receiver = match self.operand(base, Access::Read) {
            Operand::Array(array) => return self.cell(array, index),
            Operand::External(name) => {
                let index = self.value_as(index, Type::Integer);
                return Operand::Place(Place::direct(Expr::Global(name).at(index), Type::Unknown));
            }
            Operand::Place(Place {
                kind: PlaceKind::Direct(scalar @ (Expr::Local(_) | Expr::Global(_))),
                ty,
                ..
            }) if !matches!(ty, Type::Class(_)) && self.lets_through(Check::Semantic) => {
                let index = self.value_as(index, Type::Integer);
                return Operand::Place(Place::direct(scalar.at(index), ty));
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
            let storage = ArrayStorage::Cells(model.class_cells(class, ClassArray::Elements));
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
        let is_array_struct = matches!(model.class_kind(class), ClassKind::ArrayStruct);
        let is_cast = is_array_struct && receiver.value.is_none();
        let of_instance = (self.operator(&receiver, key, base.span))
            .filter(|it| receiver.value.is_some() || !self.needs_instance(it))
            .filter(|_| !(is_cast && access == Access::Read));
        // The delegate of an instance does not take `S[i]` from a struct that extends `array`.
        let of_type =
            self.operator(&receiver, &static_key(key), base.span).filter(|(_, member)| {
                !is_cast || member.through.first().is_none_or(|it| self.is_static_delegate(*it))
            });
        let depth = |found: &Option<(_, Member)>| found.as_ref().map(|it| it.1.through.len());
        let is_hidden =
            receiver.value.is_none() && of_type.is_some() && depth(&of_type) < depth(&of_instance);
        if of_instance.is_some() && !is_hidden {
            self.accessor(receiver, "[]", Some(value), base.span, access)
        } else if of_type.is_some() {
            self.accessor(receiver, &static_key("[]"), Some(value), base.span, access)
        } else if is_cast {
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

    fn cell(&mut self, array: Array, index: &ast::Expr) -> Operand {
        let mut position = self.value_as(index, Type::Integer);
        if let Shape::Array2d(_, height) = array.shape {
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
            Operand::Place(place) => {
                let is_call = matches!(place.kind, PlaceKind::Accessor(_));
                let value = self.read_place(place, span);
                match (self.is_in_target, is_call) {
                    (true, true) => self.record_type(span, value.ty),
                    (true, false) => self.target_reads.push((span, value.ty)),
                    (false, _) => {}
                }
                return value;
            }
            Operand::External(name) => return Value::new(Expr::Global(name), Type::Unknown),
            Operand::Error => return Value::ERROR,
            Operand::Array(Array { offset: Some(offset), .. }) => {
                return Value::new(offset, Type::Integer);
            }
            Operand::Function(callee)
                if !self.model.tree.functions[callee.id].is_provided_by_game() =>
            {
                return self.pointer(callee.id);
            }
            Operand::Array(array) if let Some(whole) = self.unindexed(&array) => {
                return self.read_place(whole, span);
            }
            Operand::Array(_) => {
                let message = format!("`{}` is an array, and needs an index", self.word(span));
                self.error(Cjass::ArrayUse, span, message);
                return Value::ERROR;
            }
            Operand::Class(_) | Operand::IntegerType => "is a type, not a value",
            Operand::Function(_)
            | Operand::UnboundMethod(_)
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
            PlaceKind::Accessor(accessor) => return self.call_getter(*accessor, span),
        };
        Value::new(expr, place.ty)
    }

    /// An array without an index, which an annotation may let through.
    fn unindexed(&mut self, array: &Array) -> Option<Place> {
        let whole = match &array.storage {
            ArrayStorage::Local(local) => Some(local.clone()),
            ArrayStorage::Cells(cells) => cells.whole(),
        };
        let whole = whole.filter(|_| array.offset.is_none() && self.lets_through(Check::Semantic));
        Some(Place::direct(whole?, array.element))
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
        let operand = match self.context.plugins.extension {
            Some(extension) => extension.assignment_target(self, target, access),
            None => self.operand(target, access),
        };
        let complaint = match operand {
            Operand::Place(place @ Place { protection: Some(Protection::Constant), .. })
                if self.lets_through(Check::Semantic) =>
            {
                return Some(place);
            }
            Operand::Array(array) if let Some(whole) = self.unindexed(&array) => {
                return Some(whole);
            }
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
                Statement::set(target, self.convert(value, place.ty, spans[1]))
            }
            PlaceKind::Cell(cells, index) => {
                let value = self.convert(value, place.ty, spans[1]);
                cells.set(self.model, index, value)
            }
            PlaceKind::Accessor(accessor) => self.call_setter(*accessor, value, spans),
        }
    }

    /// Evaluates the parts of `place` that must not be evaluated twice, or any later than now.
    pub(super) fn settle(&mut self, place: &mut Place, is_written_late: bool, span: Span) {
        match &mut place.kind {
            PlaceKind::Direct(Expr::Index(pair)) => {
                self.settle_part(&mut pair[1], Type::Integer, is_written_late)
            }
            PlaceKind::Direct(_) => {}
            PlaceKind::Cell(_, index) => self.settle_part(index, Type::Integer, is_written_late),
            PlaceKind::Accessor(accessor) => self.settle_accessor(accessor, is_written_late, span),
        }
    }

    pub(super) fn settle_part(&mut self, part: &mut Expr, ty: Type, is_written_late: bool) {
        if part.has_call() || (is_written_late && !part.is_literal()) {
            *part = self.spill(Value::new(std::mem::replace(part, Expr::Null), ty)).expr;
        }
    }
}

fn is_local(target: &Expr) -> bool {
    matches!(target, Expr::Local(_)) || matches!(target, Expr::Index(pair) if is_local(&pair[0]))
}
