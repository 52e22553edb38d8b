//! The walk through the scope graph that finds a declaration. Every binding comes from here.

use super::{Edge, Key, ProgramPoint, ScopeGraph, ScopeId};
use crate::policy::{Home, Role};
use crate::program::{
    Access, ConstructKind, DeclarationId, DeclarationKind, Qualifier, Space, UseId,
};

#[derive(Clone, Copy)]
pub(crate) struct Query {
    pub(crate) key: Key,
    pub(crate) access: Access,
    pub(crate) place: ProgramPoint,
    /// Outside its function, the lookup goes on from here and not from the enclosing class.
    pub(crate) template: Option<ScopeId>,
    /// Whether the variables of functions are out of reach from the start.
    pub(crate) behind_barrier: bool,
    pub(crate) is_local_only: bool,
    /// Passes over the members of the classes around the place.
    pub(crate) skips_members: bool,
    /// Passes over functions that take another number of arguments.
    pub(crate) arguments: Option<u8>,
    /// Passes over every other declaration. An explanation asks so whether one is visible.
    pub(crate) only: Option<DeclarationId>,
    pub(crate) takes_any_kind: bool,
    /// Passes over the class that it stands in, and sees what an heir sees.
    pub(crate) is_override: bool,
    /// Passes over every declaration that does not hold the class that it stands in.
    pub(crate) is_enclosing_only: bool,
}

/// Is told of each scope that a lookup searches, and of the edge that led there.
pub(crate) trait Trace {
    const LISTS_SCOPES: bool = true;

    fn search(&mut self, scope: ScopeId, edge: Edge);

    /// The lookup of a path goes on among the members of `declaration`.
    fn enter(&mut self, _declaration: DeclarationId) {}
}

/// No trace, at no cost.
impl Trace for () {
    const LISTS_SCOPES: bool = false;

    fn search(&mut self, _: ScopeId, _: Edge) {}
}

impl Query {
    pub(crate) fn new(key: Key, place: ProgramPoint) -> Self {
        Self {
            key,
            access: Access::Read,
            place,
            template: None,
            behind_barrier: false,
            is_local_only: false,
            skips_members: false,
            arguments: None,
            only: None,
            takes_any_kind: false,
            is_override: false,
            is_enclosing_only: false,
        }
    }
}

impl ScopeGraph {
    /// What `name` would mean if it stood where `place` stands.
    pub fn lookup_at_use(&self, place: UseId, name: &str) -> Option<DeclarationId> {
        let query = self.query_for(place);
        let key = self.find_key(name, query.access.space())?;
        let access = if query.access == Access::Jump { Access::Jump } else { Access::Read };
        self.lookup(Query { key, access, ..query })
    }

    /// What `name` means outside all namespaces.
    pub fn lookup_global(&self, name: &str) -> Option<DeclarationId> {
        let place = ProgramPoint { scope: self.root, position: u32::MAX };
        self.lookup(Query::new(self.find_key(name, Space::Ordinary)?, place))
    }

    /// The declaration that `declaration` hides at the point where it is written.
    pub fn hidden_declaration(&self, declaration: DeclarationId) -> Option<DeclarationId> {
        let placed = self.declarations[declaration];
        let same_scope =
            self.holding(placed.home, self.declared_key(declaration), placed.place.position);
        let earlier = same_scope.map(|it| self.original(it)).find(|it| *it != declaration);
        earlier.or_else(|| self.lookup_around(declaration)).filter(|it| *it != declaration)
    }

    /// What the name of `declaration` means just outside its home.
    pub(crate) fn lookup_around(&self, declaration: DeclarationId) -> Option<DeclarationId> {
        let (declared, placed) =
            (&self.program.declarations[declaration], self.declarations[declaration]);
        let outside = ProgramPoint { scope: self.parent(placed.home)?, ..placed.place };
        self.lookup(Query {
            template: declared.template.map(|template| self.scope_of[template]),
            behind_barrier: self.edges(placed.home).any(|(edge, _)| edge == Edge::Barrier),
            ..Query::new(self.declared_key(declaration), outside)
        })
    }

    #[inline]
    pub(crate) fn query_for(&self, id: UseId) -> Query {
        let (used, qualifier) = (&self.program.uses[id], self.program.qualifier(id));
        Query {
            key: self.used_key(id),
            access: used.access,
            place: self.uses[id].place,
            template: used.template.map(|template| self.scope_of[template]),
            behind_barrier: matches!(qualifier, Some(Qualifier::NotLocal | Qualifier::Enclosing)),
            is_local_only: qualifier == Some(Qualifier::LocalOnly),
            skips_members: !self.policy.general.class_code_sees_members,
            arguments: match qualifier {
                Some(Qualifier::Arguments(count)) => Some(count),
                _ => None,
            },
            only: None,
            takes_any_kind: false,
            is_override: used.is_override,
            is_enclosing_only: qualifier == Some(Qualifier::Enclosing),
        }
    }

    pub(crate) fn lookup(&self, query: Query) -> Option<DeclarationId> {
        let found = self.walk(query, &mut ());
        if found.is_none() && query.arguments.is_some() {
            return self.walk(Query { arguments: None, ..query }, &mut ());
        }
        found
    }

    pub(crate) fn walk<T: Trace>(&self, mut query: Query, trace: &mut T) -> Option<DeclarationId> {
        let mut next = Some((query.place.scope, Edge::Parent));
        while let Some((mut scope, arrival)) = next.take() {
            if !T::LISTS_SCOPES {
                scope = self.past_plain_blocks(scope, query.key);
            }
            if self.scopes[scope].kind == ConstructKind::Class {
                scope = query.template.unwrap_or(scope);
            }
            let node = &self.scopes[scope];
            let is_skipped = if node.kind.is_local() {
                // A script's locals are to its functions what globals are.
                query.behind_barrier && node.kind != ConstructKind::Script
            } else {
                query.is_local_only
            };
            if !is_skipped {
                trace.search(scope, arrival);
                let found = match node.kind {
                    ConstructKind::Class | ConstructKind::Template if query.skips_members => None,
                    ConstructKind::Class => self.visible_member(scope, query, trace),
                    _ if node.key_bits & query.key.bit() == 0 => None,
                    _ => self.probe(scope, query, query.place.position),
                };
                if found.is_some() {
                    return found;
                }
            }
            if query.access == Access::Jump
                && node.kind == ConstructKind::Function
                && self.policy.rules(Role::Label).home != Home::Program
            {
                break;
            }
            if let Some(parent) = node.sole_parent {
                next = Some((parent, Edge::Parent));
                continue;
            }
            for (edge, target) in self.edges(scope) {
                let found = match edge {
                    Edge::Parent | Edge::Barrier => {
                        query.behind_barrier |= edge == Edge::Barrier;
                        next = Some((target, edge));
                        None
                    }
                    Edge::Import(position) if !is_skipped => {
                        trace.search(target, edge);
                        self.probe(target, query, position)
                    }
                    Edge::Host if !is_skipped && !query.skips_members => {
                        trace.search(target, edge);
                        self.visible_member(target, query, trace)
                    }
                    _ => None,
                };
                if found.is_some() {
                    return found;
                }
            }
        }
        None
    }

    /// The first scope from `scope` outwards at which a lookup of `key` has anything to do.
    #[inline]
    fn past_plain_blocks(&self, mut scope: ScopeId, key: Key) -> ScopeId {
        while let node = &self.scopes[scope]
            && node.key_bits & key.bit() == 0
            && !matches!(node.kind, ConstructKind::Class | ConstructKind::Function)
            && let Some(parent) = node.sole_parent
        {
            scope = parent;
        }
        scope
    }

    /// Whether `declaration` is the kind of thing that a use with `access` looks for.
    pub(crate) fn suits(&self, declaration: DeclarationId, access: Access) -> bool {
        let kind = || self.program.declarations[declaration].kind;
        match access {
            _ if !self.constructors.is_empty() && self.constructors.contains(&declaration) => false,
            Access::Type if self.policy.general.type_names_skip_variables => {
                matches!(
                    kind(),
                    DeclarationKind::Type | DeclarationKind::Namespace | DeclarationKind::Import
                )
            }
            Access::Call if self.policy.general.calls_skip_variables => {
                matches!(kind(), DeclarationKind::Function | DeclarationKind::Type)
            }
            _ => true,
        }
    }

    /// Whether the class around `place` is a part of the definition of `declaration`.
    fn encloses(&self, declaration: DeclarationId, place: ProgramPoint) -> bool {
        let placed = self.declarations[declaration];
        let start = self.class_of(place.scope).map(|it| self.scopes[it].extent.start);
        start.is_some_and(|it| (placed.place.position..placed.end).contains(&it))
    }

    /// The latest declaration in `scope` itself that holds at `position`.
    pub(super) fn probe(
        &self,
        scope: ScopeId,
        query: Query,
        position: u32,
    ) -> Option<DeclarationId> {
        // No real name has more overloads, and the search must not grow with the input.
        const MAX_OVERLOADS: usize = 256;
        let takes_arguments = |declaration| {
            query.arguments.is_none()
                || self.program.declarations[declaration]
                    .arity
                    .is_none_or(|arity| Some(arity) == query.arguments)
        };
        self.holding(scope, query.key, position)
            .take(MAX_OVERLOADS)
            .filter(|it| query.only.is_none_or(|only| only == *it))
            .filter(|it| !query.is_enclosing_only || self.encloses(*it, query.place))
            .find(|it| {
                query.takes_any_kind || (self.suits(*it, query.access) && takes_arguments(*it))
            })
    }
}
