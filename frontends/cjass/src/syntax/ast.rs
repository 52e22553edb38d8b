//! Expressions, statements and declarations, as they are written.
//!
//! Names and literals are spans of the preprocessed text. The ids that tie them to the core's
//! program are empty until it is built.

use purview_core::id_type;
use purview_core::program::{DeclarationId, UseId};
use purview_core::source::span::Span;

use super::operators::{BinaryOp, UnaryOp};

id_type!(pub(crate) FunctionId);
id_type!(
    /// A global, a static or a field.
    pub(crate) VariableId
);

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ident {
    pub(crate) span: Span,
    pub(crate) use_id: Option<UseId>,
}

impl From<Span> for Ident {
    fn from(span: Span) -> Self {
        Self { span, use_id: None }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) span: Span,
}

/// Expressions are most of a tree, so whatever takes more than a pointer is boxed.
#[derive(Clone, Debug, Default)]
pub(crate) enum ExprKind {
    /// Its fault has been reported.
    #[default]
    Error,
    Number,
    String,
    Rawcode,
    Boolean(bool),
    Null,
    Name(Option<UseId>),
    /// `.name`. The use is that of the `this` which it implies.
    ThisMember(Ident),
    Member(Box<Member>),
    /// The array, then the index. `i:a` is stored like `a[i]`.
    Index(Box<[Expr; 2]>),
    Call(Box<Call>),
    FunctionRef(Box<Expr>),
    /// Its function is found by the start of its span.
    Lambda,
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<[Expr; 2]>),
    /// `++` as an addition, or `--` as a subtraction.
    IncDec {
        op: BinaryOp,
        is_prefix: bool,
        target: Box<Expr>,
    },
    Group(Box<Expr>),
}

#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub(crate) object: Expr,
    pub(crate) name: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub(crate) callee: Expr,
    pub(crate) arguments: Box<[Expr]>,
}

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub(crate) kind: StatementKind,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum StatementKind {
    Declare(Vec<Variable>),
    Static(VariableId),
    Assign(Box<Assignment>),
    Evaluate(Expr),
    If(Vec<Arm>),
    /// A `static if` that is left for JassHelper to decide.
    StaticIf(Vec<Arm>),
    Loop(Box<Loop>),
    Block(Box<Block>),
    ExitWhen(Expr),
    Return(Option<Expr>),
    Flush,
    /// `//! dovjassinit`
    Initialize,
    /// An `implement` that is left for JassHelper.
    Implement,
    /// Its fault has been reported.
    Error,
}

#[derive(Clone, Debug)]
pub(crate) struct Assignment {
    pub(crate) target: Expr,
    pub(crate) op: Option<BinaryOp>,
    pub(crate) value: Expr,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Block {
    pub(crate) statements: Vec<Statement>,
    /// The word that starts it.
    pub(crate) opener: Span,
    pub(crate) closer: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Arm {
    /// `None` for `else`.
    pub(crate) condition: Option<Expr>,
    pub(crate) body: Block,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Loop {
    /// Present in a `for` loop, even when it is empty.
    pub(crate) init: Option<Vec<Statement>>,
    pub(crate) test: Option<LoopTest>,
    pub(crate) steps: Vec<Statement>,
    pub(crate) units: Option<UnitLoop>,
    pub(crate) body: Block,
}

#[derive(Clone, Debug)]
pub(crate) struct LoopTest {
    pub(crate) condition: Expr,
    /// The value of the condition that ends the loop.
    pub(crate) exits_on: bool,
    pub(crate) position: TestPosition,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TestPosition {
    BeforeBody,
    /// It closes the body of a `do` loop, and sees its locals.
    ClosingBody,
    AfterSteps,
}

/// The header of a loop over units.
#[derive(Clone, Debug)]
pub(crate) struct UnitLoop {
    /// `UnitsInGroup`, `UnitsInRange` or one of their kin.
    pub(crate) source: Span,
    pub(crate) arguments: Box<[Expr]>,
    /// The user's group, which the loop fills and drains.
    pub(crate) scratch: Option<Expr>,
    /// The group that is looped over ends up empty.
    pub(crate) drains_source: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Access {
    #[default]
    Unmarked,
    Public,
    Private,
    Readonly,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Modifiers {
    pub(crate) access: Access,
    pub(crate) is_static: bool,
    pub(crate) is_constant: bool,
    pub(crate) is_stub: bool,
    pub(crate) is_delegate: bool,
    pub(crate) is_local: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Variable {
    pub(crate) modifiers: Modifiers,
    pub(crate) type_name: Ident,
    pub(crate) name: Span,
    pub(crate) is_array: bool,
    pub(crate) sizes: Vec<Expr>,
    pub(crate) value: Option<Expr>,
    pub(crate) declaration: Option<DeclarationId>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Signature {
    pub(crate) modifiers: Modifiers,
    pub(crate) name: Span,
    pub(crate) is_operator: bool,
    pub(crate) parameters: Vec<Variable>,
    /// `None` for `nothing`.
    pub(crate) returns: Option<Ident>,
    /// What an interface's method gives when a struct lacks it; `Some(None)` for `nothing`.
    pub(crate) default: Option<Option<Expr>>,
    /// Its parameters and result were not written, or could not be read.
    pub(crate) is_partial: bool,
}

impl Expr {
    /// Whether it is a literal other than `null`, or a number with its sign.
    pub(crate) fn is_literal(&self) -> bool {
        match &self.kind {
            ExprKind::Unary(UnaryOp::Minus | UnaryOp::Plus, inner) => {
                matches!(inner.kind, ExprKind::Number | ExprKind::Rawcode)
            }
            kind => matches!(
                kind,
                ExprKind::Number | ExprKind::Rawcode | ExprKind::String | ExprKind::Boolean(_)
            ),
        }
    }

    pub(crate) fn without_groups(&self) -> &Expr {
        let mut expr = self;
        while let ExprKind::Group(inner) = &expr.kind {
            expr = inner;
        }
        expr
    }
}
