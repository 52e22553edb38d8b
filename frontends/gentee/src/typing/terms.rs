//! The expressions of a program, as far as their types go.

use std::ops::Range;

use ecow::EcoString;
use purview_core::id_type;
use purview_core::program::{DeclarationId, UseId};
use purview_core::source::span::Span;
use purview_core::support::ids::IdVec;

use crate::types::{Shape, TypeId};

id_type!(pub(crate) TermId);

/// In the order in which the compiler meets them, so each comes after its operands.
#[derive(Default)]
pub(crate) struct Terms {
    pub(crate) all: IdVec<TermId, Term>,
    operands: Vec<TermId>,
}

#[derive(Clone)]
pub(crate) struct Operands(Range<u32>);

pub(crate) enum Term {
    /// One whose type the text shows. `None` if it has none, or that is not followed.
    Plain(Option<Shape>),
    /// The name of a type, as a value.
    Type(Shape),
    /// It has the type of another.
    Like(TermId),
    Name {
        id: UseId,
        is_addressed: bool,
    },
    /// A variable, where it is declared.
    Declared(DeclarationId),
    Macro(UseId),
    Call {
        callee: UseId,
        arguments: Operands,
        span: Span,
        is_discarded: bool,
    },
    /// Through an address. It gives a `uint`, unless it is the call of a `text` function.
    PointerCall,
    /// A field, a property or a method. Only the last has arguments.
    Member {
        /// `None` after a leading dot.
        owner: Option<TermId>,
        id: UseId,
        arguments: Option<Operands>,
        is_assigned: bool,
    },
    /// A call of a method that the text does not name as one, such as a conversion.
    Implied {
        name: EcoString,
        operands: Operands,
        span: Span,
    },
    /// The object, then the indices.
    Index(Operands, Span),
    Operator {
        sign: EcoString,
        operands: Operands,
        span: Span,
    },
    As {
        variable: TermId,
        value: TermId,
        span: Span,
    },

    // The rest have no value.
    Define(DeclarationId, TermId),
    Each {
        variable: DeclarationId,
        written: Option<TypeId>,
        source: TermId,
        span: Span,
    },
    /// Starts a function that is no subfunc, with the type of a method's object.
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

    pub(crate) fn known(&mut self, kind: TypeId) -> TermId {
        self.push(Term::Plain(Some(kind.into())))
    }

    pub(crate) fn unknown(&mut self) -> TermId {
        self.push(Term::Plain(None))
    }

    pub(crate) fn operator(&mut self, sign: &str, operands: &[TermId], span: Span) -> TermId {
        let operands = self.list(operands.iter().copied());
        self.push(Term::Operator { sign: sign.into(), operands, span })
    }

    pub(crate) fn list(&mut self, terms: impl IntoIterator<Item = TermId>) -> Operands {
        let start = self.operands.len() as u32;
        self.operands.extend(terms);
        Operands(start..self.operands.len() as u32)
    }

    /// Notes that `id` is assigned to, or that its address is taken.
    pub(crate) fn mark_target(&mut self, id: TermId, sign: &str) {
        match &mut self.all[id] {
            Term::Name { is_addressed, .. } => *is_addressed = sign == "&",
            Term::Member { is_assigned, .. } => *is_assigned = sign != "&",
            _ => {}
        }
    }

    pub(super) fn operands(&self, operands: &Operands) -> &[TermId] {
        &self.operands[operands.0.start as usize..operands.0.end as usize]
    }
}
