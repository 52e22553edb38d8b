//! Looks names up among the members of a class or a namespace.

use std::iter::from_fn;

use smallvec::{SmallVec, smallvec};

use super::{Edge, ProgramPoint, Query, ScopeGraph, ScopeId, Trace};
use crate::policy::{RedeclaredMember, Role};
use crate::program::{
    Access, ConstructId, ConstructKind, DeclarationId, Name, NameSpace, Qualifier, UseId,
    Visibility,
};

/// The class and template from which a member is accessed, which decide what is private.
#[derive(Clone, Copy, Debug, Default)]
pub struct AccessContext {
    pub class: Option<ConstructId>,
    pub template: Option<ConstructId>,
}

#[derive(Clone, Debug)]
pub struct Member {
    pub declaration: DeclarationId,
    /// The delegate fields that lead to it, outermost first.
    pub through: Vec<DeclarationId>,
}

#[derive(Clone, Debug)]
pub enum MemberLookup {
    Found(Member),
    Private(DeclarationId),
    Absent,
}

/// Where the lookup of a use starts, as its qualifier decides.
#[derive(Clone, Copy)]
pub(crate) enum LookupStart {
    /// At the use, going outward, as for an unqualified name.
    Lexical,
    MembersOf(ScopeId),
    /// Among the members of a value, which are not known until the program runs.
    Dynamic,
}

/// At most this many ancestors of a class are searched, which bounds the time of a lookup.
pub(crate) const MAX_ANCESTORS: usize = 1024;

impl ScopeGraph {
    /// Finds `name` in `class`, then in its ancestors, then through its delegates.
    pub fn lookup_member(
        &self,
        class: ConstructId,
        name: &str,
        accessor: AccessContext,
    ) -> MemberLookup {
        let Some(key) = self.find_key(name, NameSpace::Ordinary) else {
            return MemberLookup::Absent;
        };
        let class = self.scope_of[class];
        let query = Query {
            template: accessor.template.map(|template| self.scope_of[template]),
            ..Query::new(key, ProgramPoint { scope: class, position: u32::MAX })
        };
        self.search_members(class, query, accessor.class.map(|class| self.scope_of[class]), &mut ())
    }

    /// The member `name` of the type `owner`, if it is accessible from the use `id`.
    pub(crate) fn member_visible_at_use(
        &self,
        id: UseId,
        owner: DeclarationId,
        name: Name,
    ) -> Option<DeclarationId> {
        let (class, query) = (self.members(owner)?, self.query_for(id));
        let accessor = self.scopes[class].extent.contains(&query.point.position).then_some(class);
        let query = Query { key: self.ordinary_key(name), accepts_any_kind: true, ..query };
        self.search_members(class, query, accessor, &mut ()).found()
    }

    /// The class that `declaration` is the constructor of.
    pub fn constructed_by(&self, declaration: DeclarationId) -> Option<DeclarationId> {
        self.constructors
            .contains(&declaration)
            .then(|| self.lookup_outside_scope_of(declaration))?
    }

    /// The inherited member that `declaration` overrides.
    pub fn overridden_by(&self, declaration: DeclarationId) -> Option<DeclarationId> {
        let class = Some(self.declaring_scope(declaration))
            .filter(|_| self.role(declaration) == Role::Member)?;
        let key = self.declared_key(declaration);
        self.class_and_ancestors(class)
            .skip(1)
            .find_map(|it| self.visible_in(it, key, u32::MAX).next())
    }

    /// The visibility of `declaration`. It is public if the policy ignores the declared one.
    pub fn visibility(&self, declaration: DeclarationId) -> Visibility {
        match self.program.declarations[declaration].visibility {
            Visibility::Private | Visibility::Protected
                if !self.policy.general.inheritance_keeps_fields_private =>
            {
                Visibility::Public
            }
            marked => marked,
        }
    }

    /// The member `name` that `class` itself declares.
    pub(crate) fn own_member(&self, class: ScopeId, name: &str) -> Option<DeclarationId> {
        let member =
            self.visible_in(class, self.find_key(name, NameSpace::Ordinary)?, u32::MAX).next()?;
        Some(self.original(member))
    }

    /// Where the lookup of `id` starts. `resolve` returns the declaration of an earlier use.
    pub(crate) fn lookup_start(
        &self,
        id: UseId,
        resolve: impl FnOnce(UseId) -> Option<DeclarationId>,
    ) -> LookupStart {
        match self.program.qualifier(id) {
            Some(Qualifier::Inside(construct)) => LookupStart::MembersOf(self.scope_of[construct]),
            Some(Qualifier::MemberOf(owner)) => resolve(owner)
                .and_then(|it| self.members(it))
                .map_or(LookupStart::Dynamic, LookupStart::MembersOf),
            Some(Qualifier::OfValue) => LookupStart::Dynamic,
            _ => LookupStart::Lexical,
        }
    }

    /// The scope that holds the members of `declaration`.
    pub fn members(&self, declaration: DeclarationId) -> Option<ScopeId> {
        self.members_of.get(&self.original(declaration)).copied()
    }

    /// The class or namespace that holds the members of `declaration`.
    pub fn body_of(&self, declaration: DeclarationId) -> Option<ConstructId> {
        let own = self
            .members(declaration)
            .filter(|_| !self.shares_members_of.contains_key(&declaration));
        self.scopes[own?].construct
    }

    /// Looks the name of `id` up in `owner`, without searching the enclosing scopes.
    pub(crate) fn lookup_in(
        &self,
        owner: ScopeId,
        id: UseId,
        trace: &mut impl Trace,
    ) -> MemberLookup {
        let (mut query, scope) = (self.query_for(id), &self.scopes[owner]);
        query.accepts_any_kind = query.access != Access::Type;
        trace.search(owner, Edge::Parent);
        let own = if scope.kind == ConstructKind::Class {
            let accessor = Some(owner).filter(|_| scope.extent.contains(&query.point.position));
            self.search_members(owner, query, accessor, trace)
        } else {
            self.probe(owner, query, u32::MAX).map_or(MemberLookup::Absent, MemberLookup::direct)
        };
        let mut imported = self.edges(owner).filter(|(edge, _)| matches!(edge, Edge::Import(_)));
        let search = |(edge, from)| {
            trace.search(from, edge);
            self.probe(from, query, u32::MAX)
        };
        match own {
            MemberLookup::Absent => imported.find_map(search).map_or(own, MemberLookup::direct),
            _ => own,
        }
    }

    pub(crate) fn has_unknown_members(&self, scope: ScopeId) -> bool {
        let node = &self.scopes[scope];
        node.is_incomplete
            || (node.kind == ConstructKind::Class
                && self.class_and_ancestors(scope).any(|it| self.scopes[it].is_incomplete))
    }

    pub(super) fn visible_member(
        &self,
        class: ScopeId,
        query: Query,
        trace: &mut impl Trace,
    ) -> Option<DeclarationId> {
        self.search_members(class, query, Some(class), trace).found()
    }

    fn search_members(
        &self,
        class: ScopeId,
        query: Query,
        accessor: Option<ScopeId>,
        trace: &mut impl Trace,
    ) -> MemberLookup {
        let mut outcome = MemberLookup::Absent;
        let mut pending: Vec<(ScopeId, Vec<DeclarationId>)> = Vec::new();
        let mut delegates_seen = Vec::new();
        let mut next = Some((class, Vec::new()));
        while let Some((class, through)) = next {
            let has_name = |it: &ScopeId| self.probe(*it, query, u32::MAX).is_some();
            let winning_class = (self.policy.general.redeclared_member
                == RedeclaredMember::Ignored)
                .then(|| self.class_and_ancestors(class).filter(has_name).last())
                .flatten();
            for owner in self.class_and_ancestors(class) {
                match through.last() {
                    _ if owner != class => trace.search(owner, Edge::Inheritance),
                    Some(field) => trace.search(owner, Edge::Delegation(*field)),
                    None => {}
                }
                if query.is_override && self.class_of(query.point.scope) == Some(owner) {
                    continue;
                }
                let template = query.template.filter(|_| accessor == Some(owner));
                for declaration in template
                    .into_iter()
                    .chain(Some(owner).filter(|it| {
                        winning_class.is_none_or(|winning_class| winning_class == *it)
                    }))
                    .filter_map(|scope| self.probe(scope, query, u32::MAX))
                {
                    let is_accessible = match self.visibility(declaration) {
                        Visibility::Public => true,
                        Visibility::Restricted => accessor == Some(owner),
                        Visibility::Private => owner == class && !query.is_override,
                        Visibility::Protected => {
                            owner == class
                                || query.is_override
                                || self.class_of(query.point.scope) == Some(class)
                        }
                    };
                    if self.role(declaration) == Role::Member && is_accessible {
                        return MemberLookup::Found(Member { declaration, through });
                    }
                    outcome = MemberLookup::Private(declaration);
                }
                // The stack is searched from its end: an ancestor's delegates first, and those of
                // each class in declaration order.
                let first_delegate = pending.len();
                for (edge, target) in self.edges(owner) {
                    if let Edge::Delegation(field) = edge {
                        pending.push((target, [through.as_slice(), &[field]].concat()));
                    }
                }
                pending[first_delegate..].reverse();
            }
            next = from_fn(|| pending.pop()).find(|(target, _)| !delegates_seen.contains(target));
            delegates_seen.extend(next.as_ref().map(|(target, _)| *target));
        }
        outcome
    }

    /// `class`, then its ancestors, depth first.
    pub(crate) fn class_and_ancestors(&self, class: ScopeId) -> impl Iterator<Item = ScopeId> {
        let mut pending: SmallVec<[ScopeId; 4]> = smallvec![class];
        let next = move || {
            let class = pending.pop()?;
            let first = pending.len();
            pending.extend(self.parents(class).take(MAX_ANCESTORS + 1));
            pending[first..].reverse();
            Some(class)
        };
        // One ancestor more than the limit is returned, so that exceeding it can be detected.
        std::iter::from_fn(next).take(MAX_ANCESTORS + 2)
    }

    /// The classes that `class` inherits from directly.
    pub(crate) fn parents(&self, class: ScopeId) -> impl Iterator<Item = ScopeId> {
        self.edges(class).filter(|(edge, _)| *edge == Edge::Inheritance).map(|(_, parent)| parent)
    }
}

impl MemberLookup {
    fn direct(declaration: DeclarationId) -> Self {
        Self::Found(Member { declaration, through: Vec::new() })
    }

    pub(crate) fn found(self) -> Option<DeclarationId> {
        match self {
            Self::Found(member) => Some(member.declaration),
            Self::Private(_) | Self::Absent => None,
        }
    }
}
