//! Plain cJass: functions, globals and arrays, with blocks and block locals still in place.
//!
//! Structs, macros and every kind of sugar are gone, and every name is the one that the compiled
//! script uses. The back ends start from here.

mod build;
pub mod cfg;
pub mod def_use;
mod expr;
mod flushed;
pub(crate) mod intrinsics;
pub(crate) mod verify;

use ecow::EcoString;
use purview_core::id_type;
use purview_core::program::DeclarationId;
use purview_core::source::span::Span;
use purview_core::support::ids::IdVec;
use rustc_hash::FxHashSet;

pub use self::expr::Expr;
pub use self::flushed::{Lifetime, is_flushed};
pub use crate::syntax::operators::{BinaryOp, UnaryOp};

id_type!(pub LocalId);

#[derive(Debug, Default)]
pub struct Script {
    /// New handle types, each with the type that it extends.
    pub types: Vec<(EcoString, EcoString)>,
    pub globals: Vec<Global>,
    /// Their bodies are empty.
    pub natives: Vec<Function>,
    /// Each calls only those above it, and itself.
    pub functions: Vec<Function>,
    pub names: UsedNames,
}

/// A vJass program whose functions are plain.
#[derive(Debug, Default)]
pub struct VjassScript {
    /// Each with its depth of indentation.
    pub pieces: Vec<(usize, Piece)>,
    pub names: UsedNames,
}

#[derive(Debug)]
pub enum Piece {
    Line(Expr),
    Statement(Statement),
    Global(Global),
    Function { header: String, function: Function, footer: &'static str },
}

/// The names that a back end must not give to anything of its own.
pub type UsedNames = FxHashSet<EcoString>;

#[derive(Clone, Debug)]
pub struct Global {
    pub name: EcoString,
    pub type_name: EcoString,
    pub is_constant: bool,
    pub is_array: bool,
    pub value: Option<Expr>,
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    pub name: EcoString,
    pub is_constant: bool,
    /// `None` for `nothing`.
    pub returns: Option<EcoString>,
    /// The parameters come first.
    pub locals: IdVec<LocalId, Local>,
    pub body: Vec<Statement>,
    /// Present, in place of the locals and the body, if an [`EarlyPrinter`] has had them.
    pub printed: Option<Box<Printed>>,
    /// What the verifier needs of the body that was printed.
    pub summary: Option<Box<verify::Summary>>,
    /// The flags of its pjass annotation, which is written above it.
    pub annotation: EcoString,
    /// Whether its author has vouched for code that breaks the rules, or counts on the names of its
    /// locals. Nothing in it may then be mended, merged or dropped.
    pub is_unchecked: bool,
}

/// Prints a function as soon as it is lowered, while it is in the cache, so that its memory can
/// serve the next. It is told whether to flush all locals.
pub type EarlyPrinter = fn(Function, &UsedNames, bool) -> Printed;

#[derive(Clone, Debug)]
pub struct Printed {
    pub text: String,
    /// The type of the global that carries the result past the flush.
    pub carrier: Option<EcoString>,
}

#[derive(Clone, Debug)]
pub struct Local {
    /// The back end names block locals and temporaries.
    pub name: EcoString,
    pub type_name: EcoString,
    pub is_array: bool,
    pub kind: LocalKind,
    /// The conditions of the kept `static if` arms around its declaration.
    pub guards: Vec<EcoString>,
    /// `None` if it is made up.
    pub declaration: Option<DeclarationId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LocalKind {
    Parameter,
    /// Declared directly in the function's body.
    Function,
    Block,
    /// Made up by the front end. It lives to the end of its block.
    Temporary,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    /// Empty for generated code.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Declare(LocalId, Option<Expr>),
    /// Where the static with this global is declared. Only a run has these.
    Static(EcoString),
    /// The target, then the value.
    Set(Expr, Expr),
    Call(Expr),
    /// Arms with their conditions; a last arm without one is the `else`.
    If(Vec<Arm>),
    /// The same, decided by JassHelper. Its arms are not blocks.
    StaticIf(Vec<Arm>),
    Loop(Vec<Statement>),
    Block(Vec<Statement>),
    ExitWhen(Expr),
    Return(Option<Expr>),
    /// `flush locals`
    Flush,
    /// The author's word that a local needs no flushing here.
    AssumeNull(LocalId),
    /// A vJass line that is kept as it is.
    Verbatim(EcoString),
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub condition: Option<Expr>,
    /// Of the condition. Empty for generated code.
    pub span: Span,
    pub body: Vec<Statement>,
}

impl Function {
    pub fn parameters(&self) -> impl Iterator<Item = (LocalId, &Local)> {
        self.locals.iter().take_while(|(_, local)| local.kind == LocalKind::Parameter)
    }
}

impl Statement {
    /// Its own whole expressions, without those of the statements inside it.
    pub fn exprs(&self) -> impl Iterator<Item = &Expr> {
        let (pair, arms): ([Option<&Expr>; 2], &[Arm]) = match &self.kind {
            StatementKind::Declare(_, value) | StatementKind::Return(value) => {
                ([value.as_ref(), None], &[])
            }
            StatementKind::Set(target, value) => ([Some(target), Some(value)], &[]),
            StatementKind::Call(expr) | StatementKind::ExitWhen(expr) => ([Some(expr), None], &[]),
            StatementKind::If(arms) | StatementKind::StaticIf(arms) => ([None, None], arms),
            _ => ([None, None], &[]),
        };
        pair.into_iter().flatten().chain(arms.iter().flat_map(|arm| &arm.condition))
    }

    /// Calls `visit` on each whole expression of this statement and of those inside it.
    pub(crate) fn visit_exprs_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        match &mut self.kind {
            StatementKind::Declare(_, value) | StatementKind::Return(value) => {
                value.iter_mut().for_each(visit)
            }
            StatementKind::Set(target, value) => [target, value].into_iter().for_each(visit),
            StatementKind::Call(expr) | StatementKind::ExitWhen(expr) => visit(expr),
            StatementKind::If(arms) | StatementKind::StaticIf(arms) => {
                for arm in arms {
                    arm.condition.iter_mut().for_each(&mut *visit);
                    arm.body.iter_mut().for_each(|inner| inner.visit_exprs_mut(visit));
                }
            }
            StatementKind::Loop(body) | StatementKind::Block(body) => {
                body.iter_mut().for_each(|inner| inner.visit_exprs_mut(visit));
            }
            StatementKind::Static(_)
            | StatementKind::Flush
            | StatementKind::AssumeNull(_)
            | StatementKind::Verbatim(_) => {}
        }
    }
}
