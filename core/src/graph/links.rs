//! Adds the edges that need a name to be resolved first: imports, inheritance, delegation and
//! templates.

use std::mem::discriminant;

use petgraph::Direction::Incoming;
use rustc_hash::FxHashSet;

use super::{Edge, LookupStart, ScopeGraph, ScopeId, Trace};
use crate::program::{ConstructId, DeclarationId, Link, LinkTarget, Qualifier, UseId};

/// Links are added until a fixpoint, since one may depend on another, as an import of an import
/// does. This limits the number of rounds.
pub(crate) const MAX_LINK_ROUNDS: usize = 256;

impl ScopeGraph {
    pub(super) fn add_links(&mut self) {
        let links = std::mem::take(&mut self.program.links);
        // Lookups follow the latest edge first, so the first link is added last.
        let mut pending: Vec<Link> = links.iter().rev().copied().collect();
        pending.retain(|link| !self.add_direct_link(*link));
        let is_derivation =
            |it: &mut Link| matches!(it, Link::Derives { .. } | Link::SharesMembers { .. });
        let mut derivations: Vec<Link> = pending.extract_if(.., is_derivation).collect();
        derivations.reverse();
        for round in 0..=MAX_LINK_ROUNDS {
            let mut added: Vec<Link> =
                pending.extract_if(.., |it| self.add_resolved_link(*it)).collect();
            if added.is_empty() {
                added = self.add_derivations(&mut derivations);
            }
            if added.is_empty() {
                break;
            } else if round == MAX_LINK_ROUNDS {
                self.link_over_limit = added.into_iter().find_map(target_use);
            }
        }
        for link in pending.into_iter().chain(derivations) {
            if let Link::Derives { class: owner, .. } | Link::ImportsAll { into: owner, .. } = link
            {
                self.scopes[self.scope_of[owner]].is_incomplete = true;
            }
        }
        self.flatten_originals();
        self.program.links = links;
    }

    /// Adds a link that needs no lookup. Returns false for any other link.
    fn add_direct_link(&mut self, link: Link) -> bool {
        match link {
            Link::Members { class, declaration } => {
                self.members_of.insert(declaration, self.scope_of[class]);
            }
            Link::TemplateDefinition { template, declaration } => {
                let point = self.declarations[declaration].point;
                let namespaces: Vec<_> =
                    self.enclosing(point.scope).take_while(|scope| *scope != self.root).collect();
                for namespace in namespaces.into_iter().rev() {
                    let edge = Edge::Import(point.position);
                    self.add_edge(self.scope_of[template], namespace, edge);
                }
            }
            Link::UnknownMembers { construct } => {
                self.scopes[self.scope_of[construct]].is_incomplete = true
            }
            Link::Constructor { declaration } => _ = self.constructors.insert(declaration),
            _ => return false,
        }
        true
    }

    /// Adds a link whose target needs a lookup. Returns false if the target does not resolve yet.
    fn add_resolved_link(&mut self, link: Link) -> bool {
        let added = match link {
            Link::Inherits { class, parent } => self.link_class(class, parent, Edge::Inheritance),
            Link::Delegates { class, field, target } => {
                self.link_class(class, target, Edge::Delegation(field))
            }
            Link::RefersTo { declaration, target } => {
                self.resolve_target(target, &mut ()).map(|target| {
                    if target != declaration {
                        self.original_of.insert(declaration, target);
                    }
                })
            }
            Link::ImportsAll { into, from } => {
                self.resolve_target(from, &mut ()).and_then(|it| self.members(it)).map(|from| {
                    self.add_edge(self.scope_of[into], from, Edge::Import(u32::MAX));
                })
            }
            _ => Some(()),
        };
        added.is_some()
    }

    pub(super) fn link_class(
        &mut self,
        class: ConstructId,
        target: UseId,
        edge: Edge,
    ) -> Option<()> {
        let members = self.members(self.resolve_target(LinkTarget::Use(target), &mut ())?)?;
        let class = self.scope_of[class];
        if self.reaches(members, class, edge) {
            self.cycles.push(target);
        } else {
            self.add_edge(class, members, edge);
        }
        Some(())
    }

    /// Resolves `target` with the edges that have been added so far.
    pub(super) fn resolve_target(
        &self,
        target: LinkTarget,
        trace: &mut impl Trace,
    ) -> Option<DeclarationId> {
        let last = match target {
            LinkTarget::Declaration(declaration) => {
                return Some(self.follow_originals(declaration));
            }
            LinkTarget::Use(last) => last,
        };
        let owner = |id: &UseId| match self.program.qualifier(*id) {
            Some(Qualifier::MemberOf(owner)) if owner < *id => Some(owner),
            _ => None,
        };
        let path: Vec<UseId> = std::iter::successors(Some(last), owner).collect();
        path.into_iter().rev().try_fold(None, |owner, id| {
            let found = match self.lookup_start(id, |_| owner) {
                LookupStart::Lexical => self.walk(self.query_for(id), trace),
                LookupStart::MembersOf(scope) => self.lookup_in(scope, id, trace).found(),
                LookupStart::Dynamic => None,
            };
            let found = self.follow_originals(found?);
            trace.enter(found);
            Some(Some(found))
        })?
    }

    /// Follows a chain of declarations that refer to one another to its end. There are no cycles.
    fn follow_originals(&self, mut declaration: DeclarationId) -> DeclarationId {
        while let Some(next) = self.original_of.get(&declaration) {
            declaration = *next;
        }
        declaration
    }

    fn flatten_originals(&mut self) {
        for first in Vec::from_iter(self.original_of.keys().copied()) {
            let (last, mut current) = (self.follow_originals(first), first);
            while current != last {
                current = self.original_of.insert(current, last).unwrap_or(last);
            }
        }
    }

    /// Whether `goal` is reachable from `start` along edges of the same variant as `kind`.
    fn reaches(&self, start: ScopeId, goal: ScopeId, kind: Edge) -> bool {
        let is_same_kind = |edge: &Edge| discriminant(edge) == discriminant(&kind);
        // Without this shortcut, building a long chain would take quadratic time.
        if !self.scopes.edges_directed(goal, Incoming).any(|it| is_same_kind(it.weight())) {
            return start == goal;
        }
        let (mut pending, mut seen) = (vec![start], FxHashSet::default());
        while let Some(scope) = pending.pop() {
            if scope == goal {
                return true;
            }
            for (edge, next) in self.edges(scope) {
                if is_same_kind(&edge) && seen.insert(next) {
                    pending.push(next);
                }
            }
        }
        false
    }
}

/// The use that names the target of `link`.
fn target_use(link: Link) -> Option<UseId> {
    match link {
        Link::Inherits { parent: id, .. }
        | Link::Derives { parent: id, .. }
        | Link::SharesMembers { target: LinkTarget::Use(id), .. }
        | Link::Delegates { target: id, .. }
        | Link::RefersTo { target: LinkTarget::Use(id), .. }
        | Link::ImportsAll { from: LinkTarget::Use(id), .. } => Some(id),
        _ => None,
    }
}
