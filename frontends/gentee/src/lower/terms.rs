//! A flat form of the program's expressions, which keeps only what the type checker needs.

use std::ops::Range;

use ecow::EcoString;
use purview_core::id_type;
use purview_core::program::{DeclarationId, UseId};
use purview_core::source::span::Span;
use purview_core::support::ids::IdVec;

use super::types::{FullType, TypeId};

id_type!(pub(crate) TermId);

/// All terms in evaluation order, so each comes after its operands.
#[derive(Default)]
pub(crate) struct Terms {
    pub(crate) all: IdVec<TermId, Term>,
    operands: Vec<TermId>,
}

#[derive(Clone)]
pub(crate) struct Operands(Range<u32>);

pub(crate) enum Term {
    /// A term whose type is known from its syntax. `None` if it has no type, or the type is not
    /// tracked.
    Fixed(Option<FullType>),
    /// The name of a type, as a value.
    Type(FullType),
    /// A term with the same type as another.
    SameAs(TermId),
    Name {
        id: UseId,
        is_addressed: bool,
    },
    /// A variable at its declaration.
    Declared(DeclarationId),
    Macro(UseId),
    Call {
        callee: UseId,
        arguments: Operands,
        span: Span,
        is_discarded: bool,
    },
    /// A call through an address. It returns a `uint`, unless the callee is a `text` function.
    PointerCall,
    /// A field, a property or a method. Only a method has arguments.
    Member {
        /// `None` after a leading dot.
        owner: Option<TermId>,
        id: UseId,
        arguments: Option<Operands>,
        is_assigned: bool,
    },
    /// A method call that the syntax implies, such as a conversion.
    ImplicitCall {
        name: EcoString,
        operands: Operands,
        span: Span,
    },
    /// The object, then the indices.
    Index(Operands, Span),
    Operator {
        symbol: EcoString,
        operands: Operands,
        span: Span,
    },
    As {
        variable: TermId,
        value: TermId,
        span: Span,
    },

    // The remaining terms have no value.
    Define(DeclarationId, TermId),
    ForEach {
        variable: DeclarationId,
        annotation: Option<TypeId>,
        source: TermId,
        span: Span,
    },
    /// Starts a top-level function. For a method, it also holds the receiver's type.
    Function(DeclarationId, Option<TypeId>),
    EndFunction,
    With(TermId),
    EndWith,
    /// These enclose a constant expression, which has operators of its own.
    Constant,
    EndConstant,
}

impl Terms {
    pub(crate) fn push(&mut self, term: Term) -> TermId {
        self.all.push(term)
    }

    pub(crate) fn known(&mut self, ty: TypeId) -> TermId {
        self.push(Term::Fixed(Some(ty.into())))
    }

    pub(crate) fn unknown(&mut self) -> TermId {
        self.push(Term::Fixed(None))
    }

    pub(crate) fn operator(&mut self, symbol: &str, operands: &[TermId], span: Span) -> TermId {
        let operands = self.list(operands.iter().copied());
        self.push(Term::Operator { symbol: symbol.into(), operands, span })
    }

    pub(crate) fn list(&mut self, terms: impl IntoIterator<Item = TermId>) -> Operands {
        let start = self.operands.len() as u32;
        self.operands.extend(terms);
        Operands(start..self.operands.len() as u32)
    }

    /// Records that `id` is assigned to, or that its address is taken.
    pub(crate) fn mark_lvalue(&mut self, id: TermId, symbol: &str) {
        match &mut self.all[id] {
            Term::Name { is_addressed, .. } => *is_addressed = symbol == "&",
            Term::Member { is_assigned, .. } => *is_assigned = symbol != "&",
            _ => {}
        }
    }

    pub(crate) fn operands(&self, operands: &Operands) -> &[TermId] {
        &self.operands[operands.0.start as usize..operands.0.end as usize]
    }
}
