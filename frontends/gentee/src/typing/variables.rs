//! The types of names, and those that `as` and `foreach` lend to a variable.

use purview_core::graph::{ProgramPoint, ScopeId};
use purview_core::policy::Role;
use purview_core::program::{Access, DeclarationId, DeclarationKind, UseId};
use purview_core::source::span::Span;

use super::{Family, Term, TermId, Typing};
use crate::types::{Shape, TypeId, UINT};

/// A type that a `uint` has until a scope ends.
#[derive(Clone, Copy)]
pub(super) struct Loan {
    pub(super) shape: Option<Shape>,
    scope: ScopeId,
    pub(super) span: Span,
}

impl Typing<'_> {
    pub(super) fn name(&mut self, id: UseId, is_addressed: bool) -> Option<Shape> {
        let Some(declaration) = self.resolved.declaration(id) else {
            return self.named_type(id).map(|_| UINT.into());
        };
        match self.resolved.graph.program.declarations[declaration].kind {
            DeclarationKind::Type => Some(UINT.into()),
            DeclarationKind::Function if self.is_alias(id) => Some(UINT.into()),
            DeclarationKind::Function => {
                let is_local = self.resolved.graph.role(declaration) == Role::LocalFunction;
                if !is_addressed || is_local {
                    self.report_uncalled_function(id, declaration);
                } else if self.is_overloaded(&self.used_name(id)) {
                    self.report_overloaded_address(id);
                }
                None
            }
            _ => match self.loan(declaration, self.resolved.graph.point_of_use(id)) {
                Some(loan) => self.note_lent(id, loan.shape),
                None => self.own_shape(declaration),
            },
        }
    }

    /// `variable as value`.
    pub(super) fn retype(&mut self, variable: TermId, value: TermId, span: Span) -> Option<Shape> {
        let shape = match self.terms.all[value] {
            Term::Type(shape) => Some(shape),
            Term::Name { id, .. } => self.named_type(id).map(Shape::from).or(self.shapes[value]),
            _ => self.shapes[value],
        };
        let graph = &self.resolved.graph;
        let (id, declaration, place) = match self.terms.all[variable] {
            Term::Name { id, .. } => {
                (Some(id), self.resolved.declaration(id), graph.point_of_use(id))
            }
            Term::Declared(it) => (None, Some(graph.original(it)), graph.point_of_declaration(it)),
            _ => {
                self.error("as", span, "only the name of a local can stand before `as`");
                return shape;
            }
        };
        let Some(declaration) = declaration else { return shape };
        let at = id.map_or(span, |it| self.use_span(it));
        let own = self.own_shape(declaration).map(|it| it.kind);
        if graph.role(declaration) == Role::Global {
            self.report_retyped_global(declaration, at);
        } else if let Some(own) = own.filter(|it| *it != UINT) {
            self.report_retyped_type(declaration, own, at);
            return None;
        } else if let Some(given) = shape.filter(|it| it.kind.is_number() && it.kind != UINT) {
            let message =
                format!("`as` takes an object or a `uint`, not {}", self.quoted(given.kind));
            self.error("as", span, message);
        }
        self.lend(declaration, Loan { shape, scope: place.scope, span });
        id.map_or(shape, |id| self.note_lent(id, shape))
    }

    /// `foreach` gives its variable each number, or lends it the type of the objects.
    pub(super) fn each(
        &mut self,
        written_variable: DeclarationId,
        written: Option<TypeId>,
        source: Option<Shape>,
        span: Span,
    ) {
        let item = self.item_of(source, span).or(written);
        let graph = &self.resolved.graph;
        let (variable, place) =
            (graph.original(written_variable), graph.point_of_declaration(written_variable));
        let at = graph.program.declarations[written_variable].span;
        let needed = item.map(|it| if it.is_number() { it } else { UINT });
        if variable == written_variable {
            self.inferred.insert(variable, needed.map(Shape::from));
        }
        let own = self.own_shape(variable).map(|it| it.kind).filter(|it| Some(*it) != needed);
        if let (Some(item), Some(other)) = (item, written.filter(|it| Some(*it) != item).or(own)) {
            let message = format!(
                "the items are of type {}, and the variable of type {}",
                self.quoted(item),
                self.quoted(other)
            );
            self.error("loop-variable", at, message);
        }
        self.lend(variable, Loan { shape: item.map(Shape::from), scope: place.scope, span: at });
    }

    /// The loan that was last in force for the variable that `term` names, if none is now.
    pub(super) fn ended_loan(&self, term: TermId) -> Option<Loan> {
        let Term::Name { id, .. } = self.terms.all[term] else { return None };
        self.ended_loans.get(&self.resolved.declaration(id)?).copied()
    }

    /// Whether `id` is the second name that the attribute `alias` gives to a function.
    pub(super) fn is_alias(&self, id: UseId) -> bool {
        let program = &self.resolved.graph.program;
        let (graph, used) = (&self.resolved.graph, program.uses[id].name);
        (self.resolved.declaration(id)).is_some_and(|it| {
            graph.name_index(program.declarations[it].name) != graph.name_index(used)
        })
    }

    /// A loop calls three methods of its source. The first may return the item itself.
    fn item_of(&mut self, source: Option<Shape>, span: Span) -> Option<TypeId> {
        let (source, mut returned) = (source?, None);
        for name in ["first", "eof", "next"] {
            let errors = self.diagnostics.len();
            let method = self.implied((Family::Method, name), &[Some(source), None], span);
            if self.diagnostics.len() > errors {
                return None;
            }
            returned = returned.or(method.filter(|_| name == "first").and_then(|it| it.returns));
        }
        let returned = returned.map(|it| it.kind).filter(|it| *it != UINT);
        returned.or(source.item).or(self.catalog.types.get(source.kind).item)
    }

    fn own_shape(&self, variable: DeclarationId) -> Option<Shape> {
        self.catalog.variables.get(&variable).copied().or_else(|| *self.inferred.get(&variable)?)
    }

    /// The type that `id` names, where a variable of the function has that name too.
    fn named_type(&self, id: UseId) -> Option<TypeId> {
        let program = &self.resolved.graph.program;
        let is_type = |it: DeclarationId| program.declarations[it].kind == DeclarationKind::Type;
        let used = &program.uses[id];
        (used.access == Access::Read && self.resolved.declaration(id).is_none_or(is_type))
            .then(|| self.catalog.types.find(program.spelling(used.name)))?
    }

    fn lend(&mut self, variable: DeclarationId, mut loan: Loan) {
        let graph = &self.resolved.graph;
        if graph.scope(loan.scope).construct.is_some_and(|it| self.catalog.switches.contains(&it)) {
            loan.scope = graph.parent(loan.scope).unwrap_or(loan.scope);
        }
        self.loans.entry(variable).or_default().push(loan);
    }

    fn loan(&mut self, variable: DeclarationId, place: ProgramPoint) -> Option<Loan> {
        let (graph, loans) = (&self.resolved.graph, self.loans.get_mut(&variable)?);
        let has_ended = |loan: &mut Loan| graph.enclosing(place.scope).all(|it| it != loan.scope);
        while let Some(ended) = loans.pop_if(has_ended) {
            self.ended_loans.insert(variable, ended);
        }
        loans.last().copied()
    }

    fn note_lent(&mut self, id: UseId, shape: Option<Shape>) -> Option<Shape> {
        match shape.map(|it| it.kind) {
            Some(kind) if kind.is_number() => _ = self.findings.lent.remove(&id),
            kind => _ = self.findings.lent.insert(id, kind),
        }
        shape
    }
}
