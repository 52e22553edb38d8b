//! The expressions of the IR. Only a call can have a side effect.

use ecow::EcoString;
use purview_core::program::UseId;
use thin_vec::ThinVec;

use super::{BinaryOp, LocalId, UnaryOp};
use crate::syntax::literal;

/// Expressions and statements are most of a compile's memory, so their lists take one word.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    /// A number, rawcode, string or boolean, as JASS2 writes it.
    Literal(EcoString),
    Null,
    Local(LocalId),
    Global(EcoString),
    /// A use that another policy binds differently. It is only interpreted, and never compiled.
    Rebound(UseId),
    /// The array, then the index.
    Index(Box<[Expr; 2]>),
    Call(EcoString, ThinVec<Expr>),
    /// `function f`
    Code(EcoString),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<[Expr; 2]>),
    /// Parentheses from the source. The printer adds any others that precedence requires.
    Group(Box<Expr>),
    /// vJass syntax that is passed on to JassHelper. The parts are printed one after another.
    Verbatim(Vec<Expr>),
}

impl Expr {
    #[inline]
    pub fn children(&self) -> &[Expr] {
        match self {
            Self::Index(pair) | Self::Binary(_, pair) => &**pair,
            Self::Call(_, arguments) => arguments,
            Self::Verbatim(parts) => parts,
            Self::Unary(_, inner) | Self::Group(inner) => std::slice::from_ref(inner),
            Self::Literal(_)
            | Self::Null
            | Self::Local(_)
            | Self::Global(_)
            | Self::Code(_)
            | Self::Rebound(_) => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Expr] {
        match self {
            Self::Index(pair) | Self::Binary(_, pair) => &mut **pair,
            Self::Call(_, arguments) => arguments,
            Self::Verbatim(parts) => parts,
            Self::Unary(_, inner) | Self::Group(inner) => std::slice::from_mut(inner),
            Self::Literal(_)
            | Self::Null
            | Self::Local(_)
            | Self::Global(_)
            | Self::Code(_)
            | Self::Rebound(_) => &mut [],
        }
    }

    /// Whether `test` holds for this expression or one inside it.
    pub fn any(&self, test: &mut impl FnMut(&Expr) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.any(test))
    }

    pub fn is_call(&self) -> bool {
        matches!(self, Self::Call(..))
    }

    pub fn has_call(&self) -> bool {
        self.any(&mut Self::is_call)
    }

    /// Whether this is a literal, or a number with a sign.
    pub fn is_literal(&self) -> bool {
        match self {
            Self::Unary(UnaryOp::Minus | UnaryOp::Plus, inner) => {
                matches!(**inner, Self::Literal(_))
            }
            _ => matches!(self, Self::Literal(_)),
        }
    }

    /// The value of a whole number or a rawcode.
    pub fn integer(&self) -> Option<i32> {
        let Self::Literal(text) = self else { return None };
        match text.strip_prefix('\'') {
            Some(_) => {
                Some(literal::bytes(text).iter().fold(0, |all, it| all << 8 | i32::from(*it)))
            }
            None => literal::integer(text),
        }
    }

    /// Calls `visit` on this expression, and then on those inside it.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.children().iter().for_each(|child| child.visit(visit));
    }

    /// Moves the expression out, and leaves `null`.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::Null)
    }

    pub fn into_ungrouped(self) -> Self {
        match self {
            Self::Group(inner) => inner.into_ungrouped(),
            _ => self,
        }
    }

    pub fn without_groups(&self) -> &Expr {
        match self {
            Self::Group(inner) => inner.without_groups(),
            _ => self,
        }
    }
}
