//! Lowers literals, operators and conversions.

use ecow::EcoString;
use purview_core::graph::MemberLookup;
use purview_core::program::Access;
use purview_core::source::span::Span;
use purview_core::support::ids::Id;

use super::body::BodyLowerer;
use super::operand::{Callee, Value};
use super::plugins::Event;
use crate::assemble::annotation::Check;
use crate::elaborate::entity::Entity;
use crate::elaborate::types::Type;
use crate::ir::{BinaryOp, Expr, UnaryOp};
use crate::shared::rule::{Cjass, Vjass};
use crate::syntax::ast::ExprKind;
use crate::syntax::{ast, literal};

impl BodyLowerer<'_> {
    pub(crate) fn value(&mut self, expr: &ast::Expr) -> Value {
        if let Some(extension) = self.context.plugins.extension
            && let Some(value) = extension.value(self, expr)
        {
            return value;
        }
        match &expr.kind {
            ExprKind::Number | ExprKind::Rawcode | ExprKind::String => {
                self.literal(expr).unwrap_or_else(|message| {
                    self.error(Cjass::Literal, expr.span, message);
                    Value::ERROR
                })
            }
            ExprKind::One => Value::integer(1),
            ExprKind::Boolean(value) => {
                let text = if *value {
                    const { EcoString::inline("true") }
                } else {
                    const { EcoString::inline("false") }
                };
                Value::new(Expr::Literal(text), Type::Boolean)
            }
            ExprKind::Null => Value::new(Expr::Null, Type::Null),
            ExprKind::Group(inner) => {
                let inner = self.value(inner);
                if inner.ty == Type::Unknown && inner.expr == Expr::Null {
                    inner
                } else {
                    Value::new(Expr::Group(Box::new(inner.expr)), inner.ty)
                }
            }
            ExprKind::Call(call) => self.call(&call.callee, &call.arguments),
            ExprKind::FunctionRef(target) => self.code(target),
            ExprKind::Lambda => self
                .model
                .tree
                .lambdas
                .get(&expr.span.start)
                .map_or(Value::ERROR, |id| self.code_of(*id, expr.span)),
            ExprKind::Unary(op, operand) => self.unary(*op, operand),
            ExprKind::Binary(op @ (BinaryOp::And | BinaryOp::Or), operands) => {
                self.logical(*op, operands)
            }
            ExprKind::Binary(op, operands) => self.binary(*op, operands, expr.span),
            ExprKind::IncDec { op, is_prefix, target } => self.inc_dec(*op, *is_prefix, target),
            ExprKind::Name(Some(used)) if let Some(local) = self.scalar_local(*used) => {
                self.unset_reads.read(local, expr.span);
                Value { expr: Expr::Local(local), ty: self.local_types[local.index()] }
            }
            ExprKind::Error
            | ExprKind::Name(_)
            | ExprKind::ThisMember(_)
            | ExprKind::Member(..)
            | ExprKind::Index(_) => {
                let operand = self.operand(expr, Access::Read);
                self.read(operand, expr.span)
            }
        }
    }

    pub(super) fn value_as(&mut self, expr: &ast::Expr, ty: Type) -> Expr {
        let value = self.value(expr);
        self.convert(value, ty, expr.span)
    }

    pub(super) fn convert(&mut self, value: Value, ty: Type, span: Span) -> Expr {
        if let (Type::TableCell, Expr::Literal(text)) = (value.ty, &value.expr) {
            return literal::table_cell(text, &self.model.jass_type(ty))
                .map(Expr::Literal)
                .unwrap_or_else(|| {
                    let message = format!(
                        "the table has {text} where a value of type `{}` is expected",
                        self.model.describe(ty)
                    );
                    self.error(Vjass::LoadData, span, message);
                    Expr::Null
                });
        }
        if let Some(pointer) = self.anonymous_function_as(ty, span) {
            return pointer;
        }
        if self.is_check_disabled(Check::Semantic) {
            let fits = self.model.is_convertible(value.ty, ty);
            return if fits { value.expr } else { self.reinterpret(value, ty) };
        } else if value.ty == Type::Nothing {
            self.error(
                Cjass::TypeMismatch,
                span,
                "this call returns nothing, so it has no value to use",
            );
        } else if (ty == Type::Code || ty == self.context.boolexpr)
            && ty != Type::Unknown
            && self.is_function_name(&value)
        {
            let name = self.source_text(span);
            let message = format!(
                "expected `{}`, found the bare name of a function",
                self.model.describe(ty)
            );
            self.error(Cjass::TypeMismatch, span, message).help(format!("write `function {name}`"));
        } else if !self.model.is_convertible(value.ty, ty) {
            let message = format!(
                "expected `{}`, found `{}`",
                self.model.describe(ty),
                self.model.describe(value.ty)
            );
            let error = self.error(Cjass::TypeMismatch, span, message);
            match (value.ty.erased(), ty.erased()) {
                (Type::Real, Type::Integer) => error.help("convert it with `R2I`"),
                (Type::Integer, Type::String) => error.help("convert it with `I2S`"),
                (Type::Real, Type::String) => error.help("convert it with `R2S`"),
                (Type::Integer | Type::Real | Type::Handle(_), Type::Boolean) => {
                    error.help("compare it with `!=` or `==`")
                }
                _ => error,
            };
        }
        // The game rejects `null` for a number.
        if value.ty == Type::Null && ty.is_number() {
            Expr::zero(&self.model.jass_type(ty.erased()))
        } else {
            value.expr
        }
    }

    fn literal(&mut self, expr: &ast::Expr) -> Result<Value, String> {
        let text = self.source_text(expr.span);
        Ok(match expr.kind {
            ExprKind::Number if literal::is_real(text) => {
                Value::new(Expr::Literal(text.into()), Type::Real)
            }
            ExprKind::Number => {
                Value::new(Expr::Literal(literal::integer_text(text)?), Type::Integer)
            }
            ExprKind::Rawcode => {
                let code = literal::rawcode(text)?;
                if text.contains('\\') && !self.is_zinc() {
                    self.notify(Event::EscapeInRawcode(expr.span, &code));
                }
                Value::new(Expr::Literal(code), Type::Integer)
            }
            _ => {
                if literal::has_highest_byte(text) && !self.is_check_disabled(Check::Syntax) {
                    self.error(
                        Cjass::Literal,
                        expr.span,
                        "pjass rejects the byte 0xFF in a string",
                    )
                    .as_warning()
                    .help("the byte is kept; if the file is in an old code page, save it as UTF-8");
                }
                let class = self.owner.class.filter(|_| text.contains("thistype"));
                let renamed =
                    class.map(|class| text.replace("thistype", &self.model.classes[class].name));
                let text = renamed.as_deref().unwrap_or(text);
                let parts = literal::string_parts(text)?.into_iter().map(Expr::Literal);
                if self.is_check_disabled(Check::Semantic) {
                    return Ok(Value::new(Expr::Literal(text.into()), Type::String));
                }
                Value::new(
                    parts.reduce(|sum, part| sum.op(BinaryOp::Add, part)).unwrap_or(Expr::Null),
                    Type::String,
                )
            }
        })
    }

    fn unary(&mut self, op: UnaryOp, operand: &ast::Expr) -> Value {
        if op == UnaryOp::Not {
            self.note_negation(operand);
        }
        let value = self.value(operand);
        let ty = match op {
            UnaryOp::Not => Type::Boolean,
            _ if matches!(value.ty, Type::Real | Type::Unknown) => value.ty,
            _ => Type::Integer,
        };
        if value.ty == Type::Null && op != UnaryOp::Not && !self.tolerate_error(Check::Semantic) {
            self.error(Cjass::TypeMismatch, operand.span, "expected a number, found `null`");
        }
        let operand = self.convert(value, ty, operand.span);
        match op {
            UnaryOp::Not if self.is_zinc() => Value::new(operand.inverted(), ty),
            _ => Value::new(Expr::Unary(op, Box::new(operand)), ty),
        }
    }

    /// Records that `condition` is about to be negated. JassHelper does that to a comparison in Zinc
    /// by turning it around, which decides what it may do with instances.
    pub(super) fn note_negation(&mut self, mut condition: &ast::Expr) {
        if !self.is_zinc() {
            return;
        }
        while let ExprKind::Group(inner) | ExprKind::Unary(UnaryOp::Not, inner) = &condition.kind {
            condition = inner;
        }
        let span = condition.span;
        self.negated_comparison = Some(span).filter(|_| self.negated_comparison != Some(span));
    }

    fn binary(&mut self, op: BinaryOp, operands: &[ast::Expr; 2], span: Span) -> Value {
        let is_negated = self.negated_comparison.take() == Some(span);
        let (left, right) = (self.value(&operands[0]), self.value(&operands[1]));
        if op == BinaryOp::Divide && self.is_zinc() && ![left.ty, right.ty].contains(&Type::Real) {
            self.integer_divisions.push(span);
        }
        // As in JassHelper, parentheses or a literal 0 ask for the plain index.
        let is_plain = |it: &ast::Expr| {
            matches!(it.kind, ExprKind::Group(_)) || self.source_text(it.span) == "0"
        };
        let has_instance = matches!(left.ty, Type::Class(_)) || matches!(right.ty, Type::Class(_));
        if has_instance && !operands.iter().any(is_plain) {
            if is_negated
                && !matches!(op, BinaryOp::Equal | BinaryOp::NotEqual)
                && self.overload(BinaryOp::Less, left.ty, right.ty, span).is_some()
            {
                self.notify(Event::NegatedComparisonOfInstances(span, op));
            }
            if let Some(id) = self.overload(op, left.ty, right.ty, span) {
                let (this, other) =
                    if op == BinaryOp::Greater { (right, left) } else { (left, right) };
                let result = self.call_function(
                    Callee { id, receiver: Some(this), bypasses_dispatch: false },
                    None,
                    vec![(other, span)],
                    span,
                );
                return if op == BinaryOp::NotEqual {
                    Value::new(result.expr.negated(), result.ty)
                } else {
                    result
                };
            }
            let is_named_instance = |it: &ast::Expr, ty| {
                matches!(ty, Type::Class(_)) && !matches!(it.kind, ExprKind::Call(..))
            };
            if matches!(op, BinaryOp::Less | BinaryOp::Greater)
                && !is_negated
                && (is_named_instance(&operands[0], left.ty)
                    || is_named_instance(&operands[1], right.ty))
            {
                self.error(
                    Vjass::Operator,
                    span,
                    "to order instances, both must be of one struct that has `operator <`",
                )
                .help("to compare an instance's index, write `integer(...)` around it");
            }
        }
        self.arithmetic(op, left, right, span)
    }

    fn overload(
        &self,
        op: BinaryOp,
        left: Type,
        right: Type,
        span: Span,
    ) -> Option<ast::FunctionId> {
        let (Type::Class(class), Type::Class(other)) = (left, right) else { return None };
        match op {
            BinaryOp::Equal | BinaryOp::NotEqual if class == other => {
                self.model.own_method(class, "==")
            }
            BinaryOp::Less | BinaryOp::Greater
                if self.model.classes[class].root == self.model.classes[other].root =>
            {
                let MemberLookup::Found(member) =
                    self.model.member(class, "<", self.owner.class, span)
                else {
                    return None;
                };
                let Entity::Function(id) = self.model.entities[member.declaration] else {
                    return None;
                };
                member.through.is_empty().then_some(id)
            }
            _ => None,
        }
    }

    /// Applies any operator but `and` and `or` to JASS2 values, without overloading.
    pub(super) fn arithmetic(
        &mut self,
        op: BinaryOp,
        left: Value,
        right: Value,
        span: Span,
    ) -> Value {
        let (left_type, right_type) = (left.ty.erased(), right.ty.erased());
        let both = |test: &dyn Fn(Type) -> bool| {
            [left_type, right_type].into_iter().all(|it| it == Type::Unknown || test(it))
        };
        let is_equatable = || {
            let is_handle = |ty| matches!(ty, Type::Handle(_));
            both(&Type::is_number)
                || both(&is_handle)
                || self.model.is_convertible(left_type, right_type)
                || self.model.is_convertible(right_type, left_type)
                || left_type == Type::Null
                || right_type == Type::Null
        };
        let ty = match op {
            _ if left_type == Type::Nothing || right_type == Type::Nothing => None,
            BinaryOp::Equal | BinaryOp::NotEqual => is_equatable().then_some(Type::Boolean),
            BinaryOp::Less
            | BinaryOp::LessOrEqual
            | BinaryOp::Greater
            | BinaryOp::GreaterOrEqual => both(&Type::is_number).then_some(Type::Boolean),
            BinaryOp::Remainder => both(&|it| it == Type::Integer).then_some(Type::Integer),
            _ if both(&Type::is_number)
                && (left_type == Type::Real || right_type == Type::Real) =>
            {
                Some(Type::Real)
            }
            _ if both(&Type::is_number) => {
                Some(if left_type == right_type { left_type } else { Type::Unknown })
            }
            _ => (op == BinaryOp::Add && both(&|it| it == Type::String)).then_some(Type::String),
        };
        if ty.is_none() && !self.tolerate_error(Check::Semantic) {
            let (symbol, model): (&str, _) = (op.into(), self.model);
            let message = format!(
                "cannot apply `{symbol}` to `{}` and `{}`",
                model.describe(left.ty),
                model.describe(right.ty)
            );
            let error = self.error(Cjass::TypeMismatch, span, message);
            if [left_type, right_type].contains(&Type::String)
                && (left_type.is_number() || right_type.is_number())
            {
                error.help("convert the number with `I2S` or `R2S`");
            }
        }
        Value::new(left.expr.op(op, right.expr), ty.unwrap_or_default())
    }
}
