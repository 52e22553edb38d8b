//! Resolves every use of a program under a policy.

pub mod binding;
mod dynamic_scope;
pub(crate) mod failure;
mod nesting;
mod remark;
mod selection;
#[cfg(test)]
mod tests;
mod typed;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use self::failure::NameIndex;
pub use self::failure::{Failure, Obstacle};
pub use self::remark::Remark;
use crate::graph::{
    self, Externals, LookupStart, Member, MemberLookup, Query, ScopeGraph, ScopeId,
};
use crate::policy::{Policy, Role, Storage, Unknown};
use crate::program::{
    Access, DeclarationId, Form, Program, Qualifier, Reach, Use, UseId, Visibility,
};
use crate::support::MIN_PARALLEL_BATCH;
use crate::support::ids::{Id, IdVec};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resolution {
    Declared(DeclarationId),
    /// A global that needs no declaration.
    ImplicitGlobal,
    External,
    /// A member of a value, which can be resolved only at run time.
    Dynamic,
    /// The nearest variable of that name in the running calls. If there is none, it is this global,
    /// or else an implicit one.
    Caller(Option<DeclarationId>),
    /// A field of the value of this variable.
    Environment(DeclarationId),
    Failed(Failure),
}

/// A program's scope graph, with the resolution of each use.
#[derive(Debug)]
pub struct Resolved {
    pub graph: ScopeGraph,
    pub(crate) resolutions: IdVec<UseId, Resolution>,
    pub(crate) index: NameIndex,
    pub(crate) nesting: nesting::Nesting,
    /// For a use of a method, the methods of other types that also match its arguments.
    pub(crate) other_candidates: FxHashMap<UseId, Vec<DeclarationId>>,
}

pub fn resolve(program: Program, policy: &Policy, externals: Externals<'_>) -> Resolved {
    let graph = graph::build(program, policy.clone(), externals);
    let index = NameIndex::default();
    let resolutions: Vec<Resolution> = (0..graph.uses.len())
        .into_par_iter()
        .with_min_len(MIN_PARALLEL_BATCH)
        .map(|id| resolve_use(&graph, &index, externals, UseId::from_index(id)))
        .collect();
    let (resolutions, other_candidates) = (resolutions.into(), FxHashMap::default());
    let nesting = Default::default();
    let mut resolved = Resolved { graph, resolutions, index, nesting, other_candidates };
    resolved.propagate_implicit_globals();
    resolved.resolve_selections();
    resolved.resolve_members();
    resolved.apply_dynamic_scope();
    resolved
}

impl Resolved {
    /// Resolves the same program under another policy. This drops the bindings that a front end has
    /// made from types.
    pub fn with_policy(&self, policy: &Policy, externals: Externals<'_>) -> Self {
        let mut program = self.graph.program.clone();
        let written = self.graph.declarations.values().iter().filter(|it| !it.is_implicit).count();
        program.declarations = program.declarations.values()[..written].to_vec().into();
        resolve(program, policy, externals)
    }

    #[inline]
    pub fn resolution(&self, id: UseId) -> Resolution {
        self.resolutions[id]
    }

    #[inline]
    pub fn declaration(&self, id: UseId) -> Option<DeclarationId> {
        match self.resolutions[id] {
            Resolution::Declared(declaration) => Some(declaration),
            _ => None,
        }
    }

    /// The uses of names that the host is assumed to provide.
    pub fn external_uses(&self) -> impl Iterator<Item = &Use> {
        let externals = self.resolutions.iter().filter(|it| *it.1 == Resolution::External);
        externals.map(|(id, _)| &self.graph.program.uses[id])
    }

    /// Once the program assigns an implicit global, the otherwise unbound uses of its name refer to
    /// it.
    fn propagate_implicit_globals(&mut self) {
        let Self { graph, resolutions, .. } = self;

        let is_written = |id: &UseId| {
            resolutions[*id] == Resolution::ImplicitGlobal
                && graph.program.uses[*id].access.writes()
        };
        let written: FxHashSet<_> =
            graph.uses.ids().filter(is_written).map(|id| graph.used_key(id)).collect();
        for id in graph.uses.ids().take_while(|_| !written.is_empty()) {
            let is_unbound =
                matches!(resolutions[id], Resolution::External | Resolution::Failed(_));
            if is_unbound
                && graph.program.uses[id].access != Access::Redirect
                && graph.program.qualifier(id).is_none()
                && written.contains(&graph.used_key(id))
            {
                resolutions[id] = Resolution::ImplicitGlobal;
            }
        }
    }

    /// Resolves qualified names in source order, since each name of a path depends on the one
    /// before it.
    fn resolve_members(&mut self) {
        if !self.graph.program.has_qualifiers() {
            return;
        }
        for id in self.graph.uses.ids() {
            self.resolutions[id] =
                match self.graph.lookup_start(id, |owner| self.declaration(owner)) {
                    LookupStart::Lexical => continue,
                    LookupStart::MembersOf(owner) => self.resolve_member(owner, id),
                    LookupStart::Dynamic => Resolution::Dynamic,
                };
        }
    }

    fn resolve_member(&self, owner: ScopeId, id: UseId) -> Resolution {
        let graph = &self.graph;
        let is_inaccessible_via_derived =
            |member| match (graph.visibility(member), graph.program.qualifier(id)) {
                (
                    Visibility::Private | Visibility::Protected,
                    Some(Qualifier::MemberOf(object)),
                ) => {
                    !graph.program.uses[id].is_override
                        && graph.is_derived(object, |it| self.declaration(it))
                }
                _ => false,
            };
        match graph.lookup_in(owner, id, &mut ()) {
            MemberLookup::Found(member) if !is_inaccessible_via_derived(member.declaration) => {
                Resolution::Declared(graph.original(member.declaration))
            }
            _ if graph.has_unknown_members(owner) => Resolution::External,
            MemberLookup::Found(Member { declaration, .. })
            | MemberLookup::Private(declaration) => {
                Resolution::Failed(Failure::OutOfReach(Obstacle::Private, declaration))
            }
            MemberLookup::Absent => Resolution::Failed(Failure::NoSuchMember),
        }
    }
}

fn resolve_use(
    graph: &ScopeGraph,
    index: &NameIndex,
    externals: Externals<'_>,
    id: UseId,
) -> Resolution {
    if let Some(Qualifier::MemberOf(_) | Qualifier::Inside(_) | Qualifier::OfValue) =
        graph.program.qualifier(id)
    {
        return Resolution::Dynamic;
    }
    let query = graph.query_for(id);
    let found = graph.lookup(query);
    let is_enclosed = |it| {
        graph.is_inside_function(graph.declaring_scope(it))
            || graph.program.declarations[it].form == Form::OwnName
    };
    if query.access == Access::Redirect
        && graph.redirect_of(id).is_some_and(|it| it.1 == Reach::Enclosing)
        && !found.is_some_and(is_enclosed)
    {
        return Resolution::Failed(Failure::NeverDeclared);
    }
    let Some(found) = found else {
        return resolve_unknown(graph, index, externals, id);
    };
    let Some(initializing) = graph.uses[id].initializing else {
        return Resolution::Declared(graph.original(found));
    };
    if found == initializing
        && graph.policy.general.own_initializer_prefers_member
        && let Some(outer) = graph.lookup(Query { behind_barrier: true, ..query })
        && graph.role(outer) == Role::Member
    {
        return Resolution::Declared(outer);
    }
    let storage = |declaration| graph.rules(declaration).storage;
    if graph.role(initializing) == Role::Static
        && storage(initializing) == Storage::OncePerProgram
        && !matches!(storage(found), Storage::OncePerProgram | Storage::WithOwner)
    {
        return Resolution::Failed(Failure::OutOfReach(Obstacle::NotYetCreated, found));
    }
    Resolution::Declared(graph.original(found))
}

fn resolve_unknown(
    graph: &ScopeGraph,
    index: &NameIndex,
    externals: Externals<'_>,
    id: UseId,
) -> Resolution {
    let used = &graph.program.uses[id];
    let is_global = graph.unknown_name_rule(id) == Unknown::Global;
    let is_external = || {
        graph.program.qualifier(id) != Some(Qualifier::LocalOnly)
            && externals(graph.program.spelling(used.name), used.access)
    };
    if used.access == Access::Implied {
        return Resolution::Failed(Failure::NeverDeclared);
    } else if let Some(environment) = graph.environment_at(id) {
        return Resolution::Environment(graph.original(environment));
    } else if is_global && used.access.writes() {
        return Resolution::ImplicitGlobal;
    } else if graph.may_be_declared_elsewhere(id) {
        return Resolution::External;
    } else if is_global {
        return if is_external() { Resolution::External } else { Resolution::ImplicitGlobal };
    } else if graph.program.qualifier(id) == Some(Qualifier::Enclosing) && !is_external() {
        return Resolution::Failed(Failure::NoSuchMember);
    }
    let is_local = |it| graph.scope(graph.declarations[it].declaring_scope).kind.is_local();
    match index.diagnose(graph, id) {
        // The host's name wins over an invisible member, and in a call also over an invisible
        // local, since such names often coincide.
        Failure::NeverDeclared | Failure::OutOfReach(Obstacle::Member, _) if is_external() => {
            Resolution::External
        }
        Failure::OutOfReach(_, it)
            if matches!(used.access, Access::Call | Access::Define)
                && is_local(it)
                && is_external() =>
        {
            Resolution::External
        }
        failure => Resolution::Failed(failure),
    }
}
