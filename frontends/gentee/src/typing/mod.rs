//! Infers the types of expressions, which decide the members, overloads and operators that they
//! use.
//!
//! This runs after the resolver, so a variable has the type of the declaration that the policy
//! binds it to. Types decide which declarations are applicable, and the resolver which of those are
//! visible. An unknown type never causes an error.

mod calls;
mod errors;
mod members;
pub(super) mod name_checks;
pub(super) mod opaque;
mod overloads;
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

pub(super) use self::overloads::{Argument, Namespace, Overload, Overloads};
use self::variables::TypeOverride;
use crate::lower::catalog::Catalog;
use crate::lower::host;
use crate::lower::terms::{Operands, Term, TermId, Terms};
use crate::lower::types::{ANY, FullType, INT, LONG, TypeId, UINT, ULONG};

/// What the runtime needs from the type checker, besides the bindings.
#[derive(Default)]
pub(super) struct TypeInfo {
    /// The uses at which a variable aliases an object, with the object's type if it is known.
    pub(super) retyped_uses: FxHashMap<UseId, Option<TypeId>>,
    /// For a member after a leading dot, the number of `with` blocks between it and its receiver.
    pub(super) receiver_depths: FxHashMap<UseId, usize>,
    /// The function calls whose overload is chosen at run time, because an argument's type is
    /// unknown.
    pub(super) deferred_calls: FxHashSet<Span>,
}

/// How much of the program was read, and whether it will run.
#[derive(Clone, Copy)]
pub(super) struct CheckOptions {
    pub(super) has_library: bool,
    /// Whether any declaration may be in text that could not be read.
    pub(super) has_unread_source: bool,
    pub(super) is_for_run: bool,
}

struct TypeChecker<'a> {
    resolved: &'a mut Resolved,
    text: &'a MappedText,
    diagnostics: &'a mut Diagnostics,
    catalog: &'a Catalog,
    overloads: &'a Overloads,
    terms: &'a Terms,
    options: CheckOptions,
    /// The names of the standard library, if its source was not read.
    library_names: FxHashSet<&'static str>,
    full_types: IdVec<TermId, Option<FullType>>,
    /// The types of macros and of the variables that `foreach` declares.
    inferred: FxHashMap<DeclarationId, Option<FullType>>,
    /// For each variable, the overrides that may still be in effect, the latest last.
    type_overrides: FxHashMap<DeclarationId, Vec<TypeOverride>>,
    /// For each variable, the last override whose scope has ended.
    ended_overrides: FxHashMap<DeclarationId, TypeOverride>,
    function: Option<DeclarationId>,
    /// The position of the current function's header, which decides the functions visible in its
    /// body.
    current_header: Option<ProgramPoint>,
    /// The receivers that a leading dot can refer to, innermost last.
    implicit_receivers: Vec<Option<FullType>>,
    /// The explicit receiver of the member that is being bound.
    explicit_receiver: Option<TermId>,
    is_in_constant: bool,
    type_info: TypeInfo,
}

pub(super) fn check(
    analysis: &mut Analysis,
    catalog: &Catalog,
    terms: &Terms,
    options: CheckOptions,
) -> Option<(Overloads, TypeInfo)> {
    let Analysis { resolved: Some(resolved), text, diagnostics, .. } = analysis else {
        return None;
    };
    let overloads = Overloads::new(&resolved.graph, catalog, options.has_library);
    let mut checker = TypeChecker {
        resolved,
        text,
        diagnostics,
        catalog,
        overloads: &overloads,
        terms,
        options,
        library_names: host::library_names().take_while(|_| !options.has_library).collect(),
        full_types: Vec::with_capacity(terms.all.len()).into(),
        inferred: FxHashMap::default(),
        type_overrides: FxHashMap::default(),
        ended_overrides: FxHashMap::default(),
        function: None,
        current_header: None,
        implicit_receivers: Vec::new(),
        explicit_receiver: None,
        is_in_constant: false,
        type_info: TypeInfo::default(),
    };
    for term in terms.all.values() {
        let full_type =
            checker.term(term).filter(|it| it.ty != ANY && !catalog.types.get(it.ty).is_unknown);
        checker.full_types.push(full_type);
    }
    let type_info = checker.type_info;
    Some((overloads, type_info))
}

impl TypeChecker<'_> {
    fn term(&mut self, term: &Term) -> Option<FullType> {
        match *term {
            Term::Fixed(full_type) => return full_type,
            Term::Type(_) | Term::PointerCall => return Some(UINT.into()),
            Term::SameAs(other) => return self.full_types[other],
            Term::Name { id, is_addressed } => return self.name(id, is_addressed),
            Term::Declared(variable) => return self.catalog.variables.get(&variable).copied(),
            Term::Macro(id) => return *self.inferred.get(&self.resolved.declaration(id)?)?,
            Term::Call { callee, ref arguments, span, is_discarded } => {
                let full_type = self.call(callee, &self.arguments(arguments), span);
                self.note_keyboard(callee, is_discarded);
                return full_type;
            }
            Term::Member { is_assigned: true, arguments: None, .. } => {}
            Term::Member { owner, id, ref arguments, .. } => {
                let arguments = arguments.as_ref().map(|it| self.arguments(it));
                return self.member(owner, id, arguments.as_deref());
            }
            Term::ImplicitCall { ref name, ref operands, span } => {
                return self
                    .implicit_call((Namespace::Method, name), &self.arguments(operands), span)?
                    .returns;
            }
            Term::Index(ref operands, span) => return self.index(&self.arguments(operands), span),
            Term::Operator { ref symbol, ref operands, span } => {
                return self.operator(symbol, self.terms.operands(operands), span);
            }
            Term::As { variable, value, span } => return self.retype(variable, value, span),
            Term::Define(declaration, value) => {
                _ = self.inferred.insert(declaration, self.full_types[value].map(macro_type));
            }
            Term::ForEach { variable, annotation, source, span } => {
                self.foreach_variable(variable, annotation, self.full_types[source], span);
            }
            Term::Function(declaration, this) => {
                self.function = Some(declaration);
                self.current_header = Some(self.resolved.graph.point_of_declaration(declaration));
                self.implicit_receivers.extend(this.map(|it| Some(it.into())));
            }
            Term::EndFunction => {
                (self.function, self.current_header) = (None, None);
                self.implicit_receivers.clear();
                self.type_overrides.clear();
                self.ended_overrides.clear();
            }
            Term::With(subject) => {
                self.implicit_receivers.push(self.full_types[subject].map(|it| it.ty.into()))
            }
            Term::EndWith => _ = self.implicit_receivers.pop(),
            Term::Constant => self.is_in_constant = true,
            Term::EndConstant => self.is_in_constant = false,
        }
        None
    }

    fn arguments(&self, operands: &Operands) -> SmallVec<[Argument; 4]> {
        self.terms.operands(operands).iter().map(|it| self.full_types[*it]).collect()
    }

    fn used_name(&self, id: UseId) -> ecow::EcoString {
        let program = &self.resolved.graph.program;
        program.spelling(program.uses[id].name).into()
    }
}

/// An integer macro is unsigned, even if its value has a minus sign.
pub(super) fn macro_type(full_type: FullType) -> FullType {
    match full_type.ty {
        INT => UINT.into(),
        LONG => ULONG.into(),
        _ => full_type,
    }
}
