//! The syntax tree of expressions, statements and declarations.
//!
//! Names and literals are spans of the preprocessed text. The ids that link them to the core's
//! program are `None` until `elaborate::declare` builds that program.

use purview_core::id_type;
use purview_core::program::{DeclarationId, UseId};
use purview_core::source::span::Span;
use thin_vec::ThinVec;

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

/// Expressions make up most of a tree, so every large payload is boxed.
#[derive(Clone, Debug, Default)]
pub(crate) enum ExprKind {
    /// A syntax error that has been reported.
    #[default]
    Error,
    Number,
    /// The 1 by which a Zinc loop over a range counts. It has no text of its own.
    One,
    String,
    Rawcode,
    Boolean(bool),
    Null,
    Name(Option<UseId>),
    /// `.name`. Its use id is that of the implied `this`.
    ThisMember(Ident),
    Member(Box<Member>),
    /// The array, then the index. `i:a` is stored like `a[i]`.
    Index(Box<[Expr; 2]>),
    Call(Box<Call>),
    FunctionRef(Box<Expr>),
    /// The function is in `Tree::lambdas`, under the start of this expression's span.
    Lambda,
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<[Expr; 2]>),
    /// `++` has the operator `Add`, and `--` has `Subtract`.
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
    /// A syntax error that has been reported.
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
    /// The keyword that opens the block.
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
    /// The initializers. Every `for` loop has `Some`, even with an empty list.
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
    /// The test of a `do` loop, which comes last in the body and sees its locals.
    ClosingBody,
    AfterSteps,
}

/// The header of a loop over units.
#[derive(Clone, Debug)]
pub(crate) struct UnitLoop {
    /// The name of the source, such as `UnitsInGroup` or `UnitsInRange`.
    pub(crate) source: Span,
    pub(crate) arguments: Box<[Expr]>,
    /// The group after `use`, which the loop fills and then empties.
    pub(crate) scratch: Option<Expr>,
    /// Whether the loop removes the units from the source group.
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
    /// Whether this is written in Zinc, which has no word for that.
    pub(crate) is_zinc: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Variable {
    pub(crate) modifiers: Modifiers,
    pub(crate) type_name: Ident,
    pub(crate) name: Span,
    pub(crate) is_array: bool,
    pub(crate) sizes: ThinVec<Expr>,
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
    /// The `defaults` value of an interface method. `Some(None)` is `defaults nothing`.
    pub(crate) default: Option<Option<Expr>>,
    /// Whether the parameters and the return type are missing or could not be parsed.
    pub(crate) is_partial: bool,
}

impl Expr {
    /// Whether this is a literal other than `null`, or a signed number.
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
