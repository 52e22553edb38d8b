//! Lowers indexing, and reads and writes of lvalues.

use purview_core::graph::Member;
use purview_core::program::Access;
use purview_core::source::span::Span;

use super::body::{BodyLowerer, LoadTimeObstacle};
use super::operand::{Array, ArrayStorage, Lvalue, LvalueKind, Operand, Protection, Value};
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

impl BodyLowerer<'_> {
    pub(super) fn index(&mut self, base: &ast::Expr, index: &ast::Expr, access: Access) -> Operand {
        let model = self.model;
        let receiver = match self.operand(base, Access::Read) {
            Operand::Array(array) => return self.element(array, index),
            Operand::External(name) => {
                let index = self.value_as(index, Type::Integer);
                return Operand::Lvalue(Lvalue::direct(
                    Expr::Global(name).at(index),
                    Type::Unknown,
                ));
            }
            Operand::Lvalue(Lvalue {
                kind: LvalueKind::Direct(scalar @ (Expr::Local(_) | Expr::Global(_))),
                ty,
                ..
            }) if !matches!(ty, Type::Class(_)) && self.tolerate_error(Check::Semantic) => {
                let index = self.value_as(index, Type::Integer);
                return Operand::Lvalue(Lvalue::direct(scalar.at(index), ty));
            }
            Operand::Lvalue(Lvalue { ty, .. }) | Operand::Value(Value { ty, .. })
                if !matches!(ty, Type::Class(_) | Type::Unknown | Type::Handle(_)) =>
            {
                let message = format!("`{}` is not an array", self.source_text(base.span));
                return self.fail(Cjass::ArrayUse, base.span, message);
            }
            operand => self.receiver(operand, base.span, "[]"),
        };
        let Some(receiver) = receiver else {
            self.value(index);
            return Operand::Error;
        };
        let (class, info) = (receiver.class, &model.classes[receiver.class]);
        if let (ClassKind::DynamicArray { .. }, Some(value)) =
            (model.class_kind(class), &receiver.value)
        {
            let storage = ArrayStorage::Global(model.class_array(class, ClassArray::Elements));
            let offset = Some(value.expr.clone());
            return self.element(
                Array {
                    storage,
                    offset,
                    element: info.element,
                    shape: Shape::Array(Some(info.stride)),
                    protection: None,
                },
                index,
            );
        }
        let key = if access == Access::Write { "[]=" } else { "[]" };
        let value = self.value(index);
        let is_array_struct = matches!(model.class_kind(class), ClassKind::ArrayStruct);
        let is_cast = is_array_struct && receiver.value.is_none();
        let instance_operator = (self.operator(&receiver, key, base.span))
            .filter(|it| receiver.value.is_some() || !self.needs_instance(it))
            .filter(|_| !(is_cast && access == Access::Read));
        // In a struct that extends `array`, `S[i]` is never forwarded to an instance's delegate.
        let static_operator =
            self.operator(&receiver, &static_key(key), base.span).filter(|(_, member)| {
                !is_cast || member.through.first().is_none_or(|it| self.is_static_delegate(*it))
            });
        let depth = |found: &Option<(_, Member)>| found.as_ref().map(|it| it.1.through.len());
        let is_hidden = receiver.value.is_none()
            && static_operator.is_some()
            && depth(&static_operator) < depth(&instance_operator);
        if instance_operator.is_some() && !is_hidden {
            self.accessor(receiver, "[]", Some(value), base.span, access)
        } else if static_operator.is_some() {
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

    fn element(&mut self, array: Array, index: &ast::Expr) -> Operand {
        let mut position = self.value_as(index, Type::Integer);
        if let Shape::Array2d(_, height) = array.shape {
            let offset = Some(position.op(BinaryOp::Multiply, Expr::literal(height)));
            return Operand::Array(Array { offset, shape: Shape::Array(Some(height)), ..array });
        }
        if let Some(offset) = array.offset {
            let is_row = matches!(offset, Expr::Binary(BinaryOp::Multiply, _));
            if let (ExprKind::Number, Shape::Array(Some(size)), false) =
                (&index.kind, array.shape, is_row)
                && literal::integer(self.source_text(index.span))
                    .is_some_and(|it| it as u32 >= size)
            {
                self.error(
                    Vjass::ArraySize,
                    index.span,
                    format!("the indexes of this array go from 0 to {}", size - 1),
                );
            }
            let is_first = position == Expr::literal(0);
            position = if is_first { offset } else { offset.op(BinaryOp::Add, position) };
        }
        let kind = match array.storage {
            ArrayStorage::Local(array) => LvalueKind::Direct(array.at(position)),
            ArrayStorage::Global(global_array) => LvalueKind::Element(global_array, position),
        };
        Operand::Lvalue(Lvalue { kind, ty: array.element, protection: array.protection })
    }

    pub(super) fn read(&mut self, operand: Operand, span: Span) -> Value {
        let what = match operand {
            Operand::Value(value) | Operand::Super(value) => return value,
            Operand::Lvalue(lvalue) => {
                let is_call = matches!(lvalue.kind, LvalueKind::Accessor(_));
                let value = self.read_lvalue(lvalue, span);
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
                return self.read_lvalue(whole, span);
            }
            Operand::Array(_) => {
                let message =
                    format!("`{}` is an array, and needs an index", self.source_text(span));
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
        let message = format!("`{}` {what}", self.source_text(span));
        self.error(Cjass::TypeMismatch, span, message);
        Value::ERROR
    }

    pub(super) fn read_lvalue(&mut self, lvalue: Lvalue, span: Span) -> Value {
        let expr = match lvalue.kind {
            LvalueKind::Direct(expr) => {
                if let Expr::Local(local) = expr {
                    self.unset_reads.read(local, span);
                }
                expr
            }
            LvalueKind::Element(global_array, index) => {
                if global_array.is_split() {
                    self.note_obstacle(LoadTimeObstacle::Call(span));
                }
                self.note_array_read(span);
                global_array.get(self.model, index)
            }
            LvalueKind::Accessor(accessor) => return self.call_getter(*accessor, span),
        };
        Value::new(expr, lvalue.ty)
    }

    /// Returns an array without an index as an lvalue, if the function's annotation allows that.
    fn unindexed(&mut self, array: &Array) -> Option<Lvalue> {
        let whole = match &array.storage {
            ArrayStorage::Local(local) => Some(local.clone()),
            ArrayStorage::Global(global_array) => global_array.whole(),
        };
        let whole =
            whole.filter(|_| array.offset.is_none() && self.tolerate_error(Check::Semantic));
        Some(Lvalue::direct(whole?, array.element))
    }

    /// All arrays are empty at load time, so a static that reads one is initialized when it is
    /// reached.
    fn note_array_read(&mut self, span: Span) {
        if self.source.is_some() {
            self.note_obstacle(LoadTimeObstacle::LaterVariable(span));
        }
    }

    /// Lowers `target` to an lvalue, or reports an error.
    pub(super) fn lvalue(&mut self, target: &ast::Expr, access: Access) -> Option<Lvalue> {
        let name = self.source_text(target.span);
        let operand = match self.context.plugins.extension {
            Some(extension) => extension.assignment_target(self, target, access),
            None => self.operand(target, access),
        };
        let reason = match operand {
            Operand::Lvalue(lvalue @ Lvalue { protection: Some(Protection::Constant), .. })
                if self.tolerate_error(Check::Semantic) =>
            {
                return Some(lvalue);
            }
            Operand::Array(array) if let Some(whole) = self.unindexed(&array) => {
                return Some(whole);
            }
            Operand::Lvalue(Lvalue { protection: Some(Protection::Constant), .. }) => {
                "is a constant, and cannot be assigned".to_owned()
            }
            Operand::Lvalue(Lvalue { protection: Some(Protection::Readonly(class)), .. }) => {
                format!(
                    "is `readonly`: only `{}` can assign it",
                    self.model.describe(Type::Class(class))
                )
            }
            Operand::Lvalue(lvalue) => return Some(lvalue),
            Operand::External(name) => {
                return Some(Lvalue::direct(Expr::Global(name), Type::Unknown));
            }
            Operand::Error => return None,
            Operand::Array(_) => "is an array; only its elements can be assigned".to_owned(),
            _ => "is not a variable, and cannot be assigned".to_owned(),
        };
        self.error(Cjass::NotAssignable, target.span, format!("`{name}` {reason}"));
        None
    }

    /// `spans` holds the span of the target, and then that of the value.
    pub(super) fn write(&mut self, lvalue: Lvalue, value: Value, spans: [Span; 2]) -> Statement {
        if !matches!(&lvalue.kind, LvalueKind::Direct(target) if is_local(target)) {
            self.note_side_effect(spans[0], "assign a global");
            self.output.side_effects.note_change();
        }
        match lvalue.kind {
            LvalueKind::Direct(target) => {
                Statement::set(target, self.convert(value, lvalue.ty, spans[1]))
            }
            LvalueKind::Element(global_array, index) => {
                let value = self.convert(value, lvalue.ty, spans[1]);
                global_array.set(self.model, index, value)
            }
            LvalueKind::Accessor(accessor) => self.call_setter(*accessor, value, spans),
        }
    }

    /// Evaluates into temporaries the parts of `lvalue` that must not be evaluated twice. If
    /// `is_written_late`, that includes every part that could change before the write.
    pub(super) fn stabilize(&mut self, lvalue: &mut Lvalue, is_written_late: bool, span: Span) {
        match &mut lvalue.kind {
            LvalueKind::Direct(Expr::Index(pair)) => {
                self.stabilize_part(&mut pair[1], Type::Integer, is_written_late)
            }
            LvalueKind::Direct(_) => {}
            LvalueKind::Element(_, index) => {
                self.stabilize_part(index, Type::Integer, is_written_late)
            }
            LvalueKind::Accessor(accessor) => {
                self.stabilize_accessor(accessor, is_written_late, span)
            }
        }
    }

    pub(super) fn stabilize_part(&mut self, part: &mut Expr, ty: Type, is_written_late: bool) {
        if part.has_call() || (is_written_late && !part.is_literal()) {
            *part = self.spill(Value::new(std::mem::replace(part, Expr::Null), ty)).expr;
        }
    }
}

fn is_local(target: &Expr) -> bool {
    matches!(target, Expr::Local(_)) || matches!(target, Expr::Index(pair) if is_local(&pair[0]))
}
