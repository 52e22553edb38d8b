//! Infers the types of names, including the types that `as` and `foreach` give to a variable.

use purview_core::graph::{ProgramPoint, ScopeId};
use purview_core::policy::Role;
use purview_core::program::{Access, DeclarationId, DeclarationKind, UseId};
use purview_core::source::span::Span;

use super::{Namespace, TypeChecker};
use crate::lower::terms::{Term, TermId};
use crate::lower::types::{FullType, TypeId, UINT};

/// A type that replaces a variable's `uint` until a scope ends.
#[derive(Clone, Copy)]
pub(super) struct TypeOverride {
    pub(super) full_type: Option<FullType>,
    scope: ScopeId,
    pub(super) span: Span,
}

impl TypeChecker<'_> {
    pub(super) fn name(&mut self, id: UseId, is_addressed: bool) -> Option<FullType> {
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
            _ => match self.type_override(declaration, self.resolved.graph.point_of_use(id)) {
                Some(type_override) => self.record_retyped_use(id, type_override.full_type),
                None => self.declared_type(declaration),
            },
        }
    }

    /// Checks `variable as value`.
    pub(super) fn retype(
        &mut self,
        variable: TermId,
        value: TermId,
        span: Span,
    ) -> Option<FullType> {
        let full_type = match self.terms.all[value] {
            Term::Type(full_type) => Some(full_type),
            Term::Name { id, .. } => {
                self.named_type(id).map(FullType::from).or(self.full_types[value])
            }
            _ => self.full_types[value],
        };
        let graph = &self.resolved.graph;
        let (id, declaration, place) = match self.terms.all[variable] {
            Term::Name { id, .. } => {
                (Some(id), self.resolved.declaration(id), graph.point_of_use(id))
            }
            Term::Declared(it) => (None, Some(graph.original(it)), graph.point_of_declaration(it)),
            _ => {
                self.error("as", span, "only the name of a local can come before `as`");
                return full_type;
            }
        };
        let Some(declaration) = declaration else { return full_type };
        let at = id.map_or(span, |it| self.use_span(it));
        let declared = self.declared_type(declaration).map(|it| it.ty);
        if graph.role(declaration) == Role::Global {
            self.report_retyped_global(declaration, at);
        } else if let Some(declared) = declared.filter(|it| *it != UINT) {
            self.report_retyped_type(declaration, declared, at);
            return None;
        } else if let Some(given) = full_type.filter(|it| it.ty.is_number() && it.ty != UINT) {
            let message =
                format!("`as` takes an object or a `uint`, not {}", self.quoted(given.ty));
            self.error("as", span, message);
        }
        self.push_override(declaration, TypeOverride { full_type, scope: place.scope, span });
        id.map_or(full_type, |id| self.record_retyped_use(id, full_type))
    }

    /// A `foreach` variable takes the item type if that is numeric. Otherwise it is a `uint` that
    /// is retyped to the item type.
    pub(super) fn foreach_variable(
        &mut self,
        loop_variable: DeclarationId,
        annotation: Option<TypeId>,
        source: Option<FullType>,
        span: Span,
    ) {
        let item = self.item_of(source, span).or(annotation);
        let graph = &self.resolved.graph;
        let (variable, place) =
            (graph.original(loop_variable), graph.point_of_declaration(loop_variable));
        let at = graph.program.declarations[loop_variable].span;
        let needed = item.map(|it| if it.is_number() { it } else { UINT });
        if variable == loop_variable {
            self.inferred.insert(variable, needed.map(FullType::from));
        }
        let declared =
            self.declared_type(variable).map(|it| it.ty).filter(|it| Some(*it) != needed);
        if let (Some(item), Some(other)) =
            (item, annotation.filter(|it| Some(*it) != item).or(declared))
        {
            let message = format!(
                "the items are of type {}, and the variable of type {}",
                self.quoted(item),
                self.quoted(other)
            );
            self.error("loop-variable", at, message);
        }
        self.push_override(
            variable,
            TypeOverride { full_type: item.map(FullType::from), scope: place.scope, span: at },
        );
    }

    /// The last override of the variable that `term` names whose scope has ended.
    pub(super) fn ended_override(&self, term: TermId) -> Option<TypeOverride> {
        let Term::Name { id, .. } = self.terms.all[term] else { return None };
        self.ended_overrides.get(&self.resolved.declaration(id)?).copied()
    }

    /// Whether `id` is the second name that the attribute `alias` gives to a function.
    pub(super) fn is_alias(&self, id: UseId) -> bool {
        let program = &self.resolved.graph.program;
        let (graph, used) = (&self.resolved.graph, program.uses[id].name);
        (self.resolved.declaration(id)).is_some_and(|it| {
            graph.name_index(program.declarations[it].name) != graph.name_index(used)
        })
    }

    /// The item type of a `foreach`. The loop calls `first`, `eof` and `next` on its source, and
    /// `first` may return the item itself.
    fn item_of(&mut self, source: Option<FullType>, span: Span) -> Option<TypeId> {
        let (source, mut returned) = (source?, None);
        for name in ["first", "eof", "next"] {
            let errors = self.diagnostics.len();
            let method = self.implicit_call((Namespace::Method, name), &[Some(source), None], span);
            if self.diagnostics.len() > errors {
                return None;
            }
            returned = returned.or(method.filter(|_| name == "first").and_then(|it| it.returns));
        }
        let returned = returned.map(|it| it.ty).filter(|it| *it != UINT);
        returned.or(source.item).or(self.catalog.types.get(source.ty).item)
    }

    fn declared_type(&self, variable: DeclarationId) -> Option<FullType> {
        self.catalog.variables.get(&variable).copied().or_else(|| *self.inferred.get(&variable)?)
    }

    /// The type that `id` names, for a use that was lowered as a read because a local has the same
    /// name.
    fn named_type(&self, id: UseId) -> Option<TypeId> {
        let program = &self.resolved.graph.program;
        let is_type = |it: DeclarationId| program.declarations[it].kind == DeclarationKind::Type;
        let used = &program.uses[id];
        (used.access == Access::Read && self.resolved.declaration(id).is_none_or(is_type))
            .then(|| self.catalog.types.find(program.spelling(used.name)))?
    }

    fn push_override(&mut self, variable: DeclarationId, mut type_override: TypeOverride) {
        let graph = &self.resolved.graph;
        if graph
            .scope(type_override.scope)
            .construct
            .is_some_and(|it| self.catalog.switches.contains(&it))
        {
            type_override.scope = graph.parent(type_override.scope).unwrap_or(type_override.scope);
        }
        self.type_overrides.entry(variable).or_default().push(type_override);
    }

    fn type_override(
        &mut self,
        variable: DeclarationId,
        place: ProgramPoint,
    ) -> Option<TypeOverride> {
        let (graph, type_overrides) =
            (&self.resolved.graph, self.type_overrides.get_mut(&variable)?);
        let has_ended = |type_override: &mut TypeOverride| {
            graph.enclosing(place.scope).all(|it| it != type_override.scope)
        };
        while let Some(ended) = type_overrides.pop_if(has_ended) {
            self.ended_overrides.insert(variable, ended);
        }
        type_overrides.last().copied()
    }

    fn record_retyped_use(&mut self, id: UseId, full_type: Option<FullType>) -> Option<FullType> {
        match full_type.map(|it| it.ty) {
            Some(ty) if ty.is_number() => _ = self.type_info.retyped_uses.remove(&id),
            ty => _ = self.type_info.retyped_uses.insert(id, ty),
        }
        full_type
    }
}
