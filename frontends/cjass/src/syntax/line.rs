//! One parsed line.
//!
//! Lines stay a flat list until `static if` and modules have been applied, since those may cut
//! across any nesting. Only a function body that has neither is nested at once.

use purview_core::source::span::Span;
use purview_core::support::affinity::Affinity;

use super::ast::{Expr, Ident, Loop, LoopTest, Modifiers, Signature, Statement, Variable};
use super::error::SyntaxError;

#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) kind: LineKind,
    pub(crate) span: Span,
    /// The line's keyword, or else its first word.
    pub(crate) head: Span,
    pub(crate) modifiers: Modifiers,
    pub(crate) form: BlockForm,
    /// An upper bound on the depth of the line's expressions, including those in its lambdas.
    pub(crate) operations: u16,
    pub(crate) lambdas: Vec<Lambda>,
    /// A syntax error, which is reported only if `static if` does not exclude the line.
    pub(crate) error: Option<Box<SyntaxError>>,
}

/// How a block is delimited.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum BlockForm {
    Keyword,
    Braces,
    /// The next statement is the whole body.
    Inline,
}

#[derive(Clone, Debug)]
pub(crate) struct Lambda {
    pub(crate) span: Span,
    pub(crate) signature: Signature,
    pub(crate) lines: Vec<Line>,
}

#[derive(Clone, Debug)]
pub(crate) enum LineKind {
    Statement(Statement),
    /// All the lines between a function's header and its end.
    Body(Box<Body>),
    Variables(Vec<Variable>),
    If(Expr),
    StaticIf(Expr),
    ElseIf(Expr),
    Else,
    Loop(Construct, Box<Loop>),
    Block,
    Globals,
    Namespace(Box<NamespaceHeader>),
    Class(Box<ClassHeader>),
    Module(Span),
    /// A function or method. For a C-style header, the enclosing construct decides which.
    Function(Construct, Box<Signature>),
    Native(Box<Signature>),
    Callback(Span, Option<Expr>),
    Inject(Span),
    HandleType(Span, Ident),
    Hook(Box<[Expr; 2]>),
    Keyword(Span),
    Implement(Requirement),
    End(Construct, Option<Box<LoopTest>>),
    /// Exists only until braces are matched.
    CloseBrace(Option<Box<LoopTest>>),
    /// The line could not be parsed.
    Unknown,
}

#[derive(Clone, Debug)]
pub(crate) struct Body {
    pub(crate) statements: Vec<Statement>,
    pub(crate) summary: BodySummary,
    /// The thread that parsed it.
    pub(crate) affinity: Affinity,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct BodySummary {
    /// Its lines, without the last line break.
    pub(crate) span: Span,
    /// The numbers of its lines and of their operations.
    pub(crate) lines: u32,
    pub(crate) operations: u32,
    pub(crate) has_braces: bool,
}

/// A kind of block. It is displayed as the keyword that opens it.
#[derive(Clone, Copy, Debug, PartialEq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Construct {
    If,
    Loop,
    While,
    WhileNot,
    Do,
    For,
    ForP,
    #[strum(serialize = "vblock")]
    Block,
    Globals,
    Library,
    Scope,
    Struct,
    Interface,
    Module,
    Function,
    Method,
    Inject,
    /// A C-style function or a callback, which only a brace can close. The space in its name keeps
    /// any `end` keyword from matching it.
    #[strum(serialize = " function")]
    Braced,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct NamespaceHeader {
    pub(crate) name: Span,
    pub(crate) is_library: bool,
    pub(crate) is_once: bool,
    pub(crate) initializer: Option<Ident>,
    pub(crate) requirements: Vec<Requirement>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Requirement {
    pub(crate) name: Span,
    pub(crate) is_optional: bool,
}

/// The declaration of a type whose values are integers.
#[derive(Clone, Debug)]
pub(crate) struct ClassHeader {
    pub(crate) name: Span,
    pub(crate) kind: ClassKind,
    /// The number of instances, or for a dynamic array its length and then the number of cells.
    pub(crate) sizes: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub(crate) enum ClassKind {
    Struct { parent: Option<Ident> },
    ArrayStruct,
    Interface,
    DynamicArray { element: Ident },
    FunctionInterface(Signature),
}

impl LineKind {
    /// The construct that the line opens. A method signature in an interface also returns one,
    /// although it has no body.
    pub(crate) fn opens(&self) -> Option<Construct> {
        Some(match self {
            Self::If(_) | Self::StaticIf(_) => Construct::If,
            Self::Loop(construct, _) | Self::Function(construct, _) => *construct,
            Self::Block => Construct::Block,
            Self::Globals => Construct::Globals,
            Self::Namespace(header) if header.is_library => Construct::Library,
            Self::Namespace(_) => Construct::Scope,
            Self::Class(header) => match header.kind {
                ClassKind::Struct { .. } | ClassKind::ArrayStruct => Construct::Struct,
                ClassKind::Interface => Construct::Interface,
                ClassKind::DynamicArray { .. } | ClassKind::FunctionInterface(_) => return None,
            },
            Self::Module(_) => Construct::Module,
            Self::Callback(..) => Construct::Braced,
            Self::Inject(_) => Construct::Inject,
            _ => return None,
        })
    }
}

impl Line {
    pub(crate) fn new(kind: LineKind, span: Span) -> Self {
        let (modifiers, form) = (Modifiers::default(), BlockForm::Keyword);
        Self {
            kind,
            span,
            head: span,
            modifiers,
            form,
            operations: 0,
            lambdas: Vec::new(),
            error: None,
        }
    }

    pub(crate) fn ends(&self, construct: Construct) -> bool {
        matches!(self.kind, LineKind::End(ended, _) if ended == construct)
    }

    /// Whether this opens or holds a block that no keyword ends, which only cJass and Zinc have.
    pub(crate) fn has_c_form(&self) -> bool {
        self.form != BlockForm::Keyword
            || matches!(&self.kind, LineKind::Body(it) if it.summary.has_braces)
    }

    /// Records a syntax error, unless the line already has one.
    pub(crate) fn set_error(&mut self, error: SyntaxError) {
        self.error.get_or_insert_with(|| Box::new(error));
    }
}
