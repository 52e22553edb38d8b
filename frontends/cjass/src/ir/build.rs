//! Constructors for generated code.

use std::fmt::Display;

use ecow::{EcoString, eco_format};
use purview_core::source::span::Span;
use thin_vec::ThinVec;

use super::{
    Arm, BinaryOp, Expr, Function, Global, Local, LocalId, LocalKind, Origin, Statement,
    StatementKind, UnaryOp,
};

impl Expr {
    pub fn literal(value: impl Display) -> Self {
        Self::Literal(eco_format!("{value}"))
    }

    /// A string literal. `text` must need no escapes.
    pub fn string(text: &str) -> Self {
        Self::Literal(eco_format!("\"{text}\""))
    }

    pub fn global(name: impl Into<EcoString>) -> Self {
        Self::Global(name.into())
    }

    pub fn call(name: impl Into<EcoString>, arguments: impl Into<ThinVec<Expr>>) -> Self {
        Self::Call(name.into(), arguments.into())
    }

    pub fn at(self, index: Expr) -> Self {
        Self::Index(Box::new([self, index]))
    }

    pub fn op(self, op: BinaryOp, right: Expr) -> Self {
        Self::Binary(op, Box::new([self, right]))
    }

    pub fn negated(self) -> Self {
        Self::Unary(UnaryOp::Not, Box::new(self))
    }

    /// Like [`Self::negated`], but turns a comparison around, which saves the game an operation.
    pub fn inverted(self) -> Self {
        use BinaryOp::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        const OPPOSITES: [[BinaryOp; 2]; 3] =
            [[Equal, NotEqual], [Less, GreaterOrEqual], [Greater, LessOrEqual]];
        let opposite = |op| {
            let pair = OPPOSITES.iter().find(|it| it.contains(&op))?;
            pair.iter().copied().find(|it| *it != op)
        };
        match self {
            Self::Binary(op, operands) if let Some(op) = opposite(op) => Self::Binary(op, operands),
            Self::Unary(UnaryOp::Not, operand) => *operand,
            Self::Group(inner) => Self::Group(Box::new(inner.inverted())),
            other => other.negated(),
        }
    }

    /// The value that an array element of type `type_name` starts with.
    pub fn zero(type_name: &str) -> Self {
        match type_name {
            "integer" => Self::literal(0),
            "real" => Self::literal("0."),
            "boolean" => Self::literal(false),
            _ => Self::Null,
        }
    }
}

impl Arm {
    pub fn new(condition: Option<Expr>, body: Vec<Statement>) -> Self {
        Self { condition, span: Span::default(), inlinings: ThinVec::new(), body }
    }
}

impl From<StatementKind> for Statement {
    fn from(kind: StatementKind) -> Self {
        Self::at(Span::default(), kind)
    }
}

impl Statement {
    pub fn at(span: Span, kind: StatementKind) -> Self {
        Self { kind, span, inlinings: ThinVec::new() }
    }

    pub fn set(target: Expr, value: Expr) -> Self {
        StatementKind::Set(target, value).into()
    }

    pub fn call(name: impl Into<EcoString>, arguments: impl Into<ThinVec<Expr>>) -> Self {
        StatementKind::Call(Expr::call(name, arguments)).into()
    }

    pub fn if_then(condition: Expr, body: impl Into<Vec<Statement>>) -> Self {
        StatementKind::If(vec![Arm::new(Some(condition), body.into())]).into()
    }

    pub fn if_else(condition: Expr, then: Vec<Statement>, otherwise: Vec<Statement>) -> Self {
        StatementKind::If(vec![Arm::new(Some(condition), then), Arm::new(None, otherwise)]).into()
    }

    pub fn returning(value: Expr) -> Self {
        StatementKind::Return(Some(value)).into()
    }
}

impl Global {
    pub fn scalar(name: EcoString, type_name: impl Into<EcoString>, value: Option<Expr>) -> Self {
        let (type_name, origin) = (type_name.into(), Origin::default());
        Self { name, type_name, is_constant: false, is_array: false, value, origin }
    }

    pub fn constant(name: EcoString, type_name: impl Into<EcoString>, value: Expr) -> Self {
        Self { is_constant: true, ..Self::scalar(name, type_name, Some(value)) }
    }

    pub fn array(name: EcoString, type_name: impl Into<EcoString>) -> Self {
        Self { is_array: true, ..Self::scalar(name, type_name, None) }
    }

    pub fn with_origin(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }
}

impl Local {
    pub fn temporary(type_name: EcoString) -> Self {
        Self {
            name: EcoString::new(),
            type_name,
            is_array: false,
            kind: LocalKind::Temporary,
            guards: ThinVec::new(),
            declaration: None,
        }
    }
}

impl Function {
    pub fn new(name: EcoString, returns: Option<EcoString>) -> Self {
        Self { name, returns, ..Self::default() }
    }

    pub fn with_origin(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }

    pub fn add_local(
        &mut self,
        name: impl Into<EcoString>,
        type_name: impl Into<EcoString>,
        kind: LocalKind,
    ) -> LocalId {
        self.locals.push(Local { name: name.into(), kind, ..Local::temporary(type_name.into()) })
    }
}
