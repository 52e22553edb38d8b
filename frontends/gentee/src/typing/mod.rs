//! Works out the types of expressions, on which members, overloads and operators depend.
//!
//! It runs after the resolver, so a variable has the type of the declaration that the policy gives
//! it. Types say which declarations suit a use, and the resolver which of those are visible.
//! A type that is not known decides nothing, and is never the cause of an error.

mod calls;
mod faults;
mod members;
mod overloads;
mod terms;
mod variables;

use purview_core::graph::ProgramPoint;
use purview_core::program::{DeclarationId, UseId};
use purview_core::resolve::Resolved;
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::span::{MappedText, Span};
use purview_core::support::ids::IdVec;
use purview_frontend::Analysis;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

pub(super) use self::overloads::{Argument, Family, Overload, Overloads};
use self::terms::Operands;
pub(super) use self::terms::{Term, TermId, Terms};
use self::variables::Loan;
use super::host;
use super::runtime::Catalog;
use super::types::{ANY, INT, LONG, Shape, TypeId, UINT, ULONG};

/// What a run needs to know, besides the bindings.
#[derive(Default)]
pub(super) struct Findings {
    /// The uses of a variable that stands for an object there, with its type if that is known.
    pub(super) lent: FxHashMap<UseId, Option<TypeId>>,
    /// For a member after a leading dot: how many `with` blocks lie between it and its object.
    pub(super) subjects: FxHashMap<UseId, usize>,
    /// The calls of functions for which an argument of an unknown type leaves the choice to a run.
    pub(super) open_calls: FxHashSet<Span>,
}

/// What was read of the program, and why.
#[derive(Clone, Copy)]
pub(super) struct Coverage {
    pub(super) has_library: bool,
    /// Whether any declaration may be in text that could not be read.
    pub(super) has_gaps: bool,
    pub(super) is_for_run: bool,
}

struct Typing<'a> {
    resolved: &'a mut Resolved,
    text: &'a MappedText,
    diagnostics: &'a mut Diagnostics,
    catalog: &'a Catalog,
    overloads: &'a Overloads,
    terms: &'a Terms,
    coverage: Coverage,
    /// The names of the standard library, if its source was not read.
    library_names: FxHashSet<&'static str>,
    shapes: IdVec<TermId, Option<Shape>>,
    /// The types of macros and of the variables that `foreach` declares.
    inferred: FxHashMap<DeclarationId, Option<Shape>>,
    /// For each variable, those that may still hold, the latest last.
    loans: FxHashMap<DeclarationId, Vec<Loan>>,
    /// For each variable, the last loan that has ended.
    ended_loans: FxHashMap<DeclarationId, Loan>,
    function: Option<DeclarationId>,
    /// The header of that function. All its text sees the same functions.
    place: Option<ProgramPoint>,
    /// The objects of a leading dot, innermost last.
    subjects: Vec<Option<Shape>>,
    /// What stands before the dot of the member that is being bound.
    dotted: Option<TermId>,
    is_in_constant: bool,
    findings: Findings,
}

pub(super) fn check(
    analysis: &mut Analysis,
    catalog: &Catalog,
    terms: &Terms,
    coverage: Coverage,
) -> Option<(Overloads, Findings)> {
    let Analysis { resolved: Some(resolved), text, diagnostics, .. } = analysis else {
        return None;
    };
    let overloads = Overloads::new(&resolved.graph, catalog, coverage.has_library);
    let mut typing = Typing {
        resolved,
        text,
        diagnostics,
        catalog,
        overloads: &overloads,
        terms,
        coverage,
        library_names: host::library_names().take_while(|_| !coverage.has_library).collect(),
        shapes: Vec::with_capacity(terms.all.len()).into(),
        inferred: FxHashMap::default(),
        loans: FxHashMap::default(),
        ended_loans: FxHashMap::default(),
        function: None,
        place: None,
        subjects: Vec::new(),
        dotted: None,
        is_in_constant: false,
        findings: Findings::default(),
    };
    for term in terms.all.values() {
        let shape =
            typing.term(term).filter(|it| it.kind != ANY && !catalog.types.get(it.kind).is_unknown);
        typing.shapes.push(shape);
    }
    let findings = typing.findings;
    Some((overloads, findings))
}

impl Typing<'_> {
    fn term(&mut self, term: &Term) -> Option<Shape> {
        match *term {
            Term::Plain(shape) => return shape,
            Term::Type(_) | Term::PointerCall => return Some(UINT.into()),
            Term::Like(other) => return self.shapes[other],
            Term::Name { id, is_addressed } => return self.name(id, is_addressed),
            Term::Declared(variable) => return self.catalog.variables.get(&variable).copied(),
            Term::Macro(id) => return *self.inferred.get(&self.resolved.declaration(id)?)?,
            Term::Call { callee, ref arguments, span, is_discarded } => {
                let shape = self.call(callee, &self.arguments(arguments), span);
                self.note_keyboard(callee, is_discarded);
                return shape;
            }
            Term::Member { is_assigned: true, arguments: None, .. } => {}
            Term::Member { owner, id, ref arguments, .. } => {
                let arguments = arguments.as_ref().map(|it| self.arguments(it));
                return self.member(owner, id, arguments.as_deref());
            }
            Term::Implied { ref name, ref operands, span } => {
                return self
                    .implied((Family::Method, name), &self.arguments(operands), span)?
                    .returns;
            }
            Term::Index(ref operands, span) => return self.index(&self.arguments(operands), span),
            Term::Operator { ref sign, ref operands, span } => {
                return self.operator(sign, self.terms.operands(operands), span);
            }
            Term::As { variable, value, span } => return self.retype(variable, value, span),
            Term::Define(declaration, value) => {
                _ = self.inferred.insert(declaration, self.shapes[value].map(as_macro));
            }
            Term::Each { variable, written, source, span } => {
                self.each(variable, written, self.shapes[source], span);
            }
            Term::Function(declaration, this) => {
                self.function = Some(declaration);
                self.place = Some(self.resolved.graph.point_of_declaration(declaration));
                self.subjects.extend(this.map(|it| Some(it.into())));
            }
            Term::EndFunction => {
                (self.function, self.place) = (None, None);
                self.subjects.clear();
                self.loans.clear();
                self.ended_loans.clear();
            }
            Term::With(subject) => {
                self.subjects.push(self.shapes[subject].map(|it| it.kind.into()))
            }
            Term::EndWith => _ = self.subjects.pop(),
            Term::Constant => self.is_in_constant = true,
            Term::EndConstant => self.is_in_constant = false,
        }
        None
    }

    fn arguments(&self, operands: &Operands) -> SmallVec<[Argument; 4]> {
        self.terms.operands(operands).iter().map(|it| self.shapes[*it]).collect()
    }

    fn used_name(&self, id: UseId) -> ecow::EcoString {
        let program = &self.resolved.graph.program;
        program.spelling(program.uses[id].name).into()
    }
}

/// A minus sign does not make the integer of a macro a signed one.
pub(super) fn as_macro(shape: Shape) -> Shape {
    match shape.kind {
        INT => UINT.into(),
        LONG => ULONG.into(),
        _ => shape,
    }
}
