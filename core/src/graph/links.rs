//! Adds the edges that depend on what a name means: imports, inheritance, delegation, templates.

use std::mem::discriminant;

use petgraph::Direction::Incoming;
use rustc_hash::FxHashSet;

use super::{Edge, Qualified, ScopeGraph, ScopeId, Trace};
use crate::program::{ConstructId, DeclarationId, Link, LinkTarget, Qualifier, UseId};

/// A link may need another, as an import of an import does. This bounds such chains.
pub(crate) const MAX_ROUNDS: usize = 256;

impl ScopeGraph {
    pub(super) fn add_links(&mut self) {
        let links = std::mem::take(&mut self.program.links);
        // Lookups follow the latest edge first, so the first link is added last.
        let mut pending: Vec<Link> = links.iter().rev().copied().collect();
        pending.retain(|link| !self.add_plain_link(*link));
        let is_derivation =
            |it: &mut Link| matches!(it, Link::Derives { .. } | Link::SharesMembers { .. });
        let mut derivations: Vec<Link> = pending.extract_if(.., is_derivation).collect();
        derivations.reverse();
        for round in 0..=MAX_ROUNDS {
            let mut added: Vec<Link> =
                pending.extract_if(.., |it| self.add_named_link(*it)).collect();
            if added.is_empty() {
                added = self.add_derivations(&mut derivations);
            }
            if added.is_empty() {
                break;
            } else if round == MAX_ROUNDS {
                self.endless_link = added.into_iter().find_map(named_by);
            }
        }
        for link in pending.into_iter().chain(derivations) {
            if let Link::Derives { class: owner, .. } | Link::ImportsAll { into: owner, .. } = link
            {
                self.scopes[self.scope_of[owner]].has_unseen = true;
            }
        }
        self.flatten_same_as();
        self.program.links = links;
    }

    /// Returns false for a link that needs a lookup.
    fn add_plain_link(&mut self, link: Link) -> bool {
        match link {
            Link::Members { class, declaration } => {
                self.members_of.insert(declaration, self.scope_of[class]);
            }
            Link::TemplateDefinition { template, declaration } => {
                let place = self.declarations[declaration].place;
                let namespaces: Vec<_> =
                    self.enclosing(place.scope).take_while(|scope| *scope != self.root).collect();
                for namespace in namespaces.into_iter().rev() {
                    let edge = Edge::Import(place.position);
                    self.add_edge(self.scope_of[template], namespace, edge);
                }
            }
            Link::UnknownMembers { construct } => {
                self.scopes[self.scope_of[construct]].has_unseen = true
            }
            Link::Constructor { declaration } => _ = self.constructors.insert(declaration),
            _ => return false,
        }
        true
    }

    /// Returns false if its target is not known yet.
    fn add_named_link(&mut self, link: Link) -> bool {
        let added = match link {
            Link::Inherits { class, parent } => self.link_class(class, parent, Edge::Inheritance),
            Link::Delegates { class, field, target } => {
                self.link_class(class, target, Edge::Delegation(field))
            }
            Link::RefersTo { declaration, target } => self.target(target, &mut ()).map(|target| {
                if target != declaration {
                    self.same_as.insert(declaration, target);
                }
            }),
            Link::ImportsAll { into, from } => {
                self.target(from, &mut ()).and_then(|it| self.members(it)).map(|from| {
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
        let members = self.members(self.target(LinkTarget::Use(target), &mut ())?)?;
        let class = self.scope_of[class];
        if self.reaches(members, class, edge) {
            self.cycles.push(target);
        } else {
            self.add_edge(class, members, edge);
        }
        Some(())
    }

    /// The declaration that `target` leads to by now.
    pub(super) fn target(
        &self,
        target: LinkTarget,
        trace: &mut impl Trace,
    ) -> Option<DeclarationId> {
        let last = match target {
            LinkTarget::Declaration(declaration) => return Some(self.follow(declaration)),
            LinkTarget::Use(last) => last,
        };
        let owner = |id: &UseId| match self.program.qualifier(*id) {
            Some(Qualifier::MemberOf(owner)) if owner < *id => Some(owner),
            _ => None,
        };
        let path: Vec<UseId> = std::iter::successors(Some(last), owner).collect();
        path.into_iter().rev().try_fold(None, |owner, id| {
            let found = match self.qualified(id, |_| owner) {
                Qualified::No => self.walk(self.query_for(id), trace),
                Qualified::In(scope) => self.lookup_in(scope, id, trace).found(),
                Qualified::Dynamic => None,
            };
            let found = self.follow(found?);
            trace.enter(found);
            Some(Some(found))
        })?
    }

    /// The end of a chain of declarations that stand for one another. There are no cycles.
    fn follow(&self, mut declaration: DeclarationId) -> DeclarationId {
        while let Some(next) = self.same_as.get(&declaration) {
            declaration = *next;
        }
        declaration
    }

    fn flatten_same_as(&mut self) {
        for first in Vec::from_iter(self.same_as.keys().copied()) {
            let (last, mut current) = (self.follow(first), first);
            while current != last {
                current = self.same_as.insert(current, last).unwrap_or(last);
            }
        }
    }

    /// Whether edges of the same kind as `like` lead from `start` to `goal`.
    fn reaches(&self, start: ScopeId, goal: ScopeId, like: Edge) -> bool {
        let is_like = |edge: &Edge| discriminant(edge) == discriminant(&like);
        // Without this, a long chain would be walked once for each of its links.
        if !self.scopes.edges_directed(goal, Incoming).any(|it| is_like(it.weight())) {
            return start == goal;
        }
        let (mut pending, mut seen) = (vec![start], FxHashSet::default());
        while let Some(scope) = pending.pop() {
            if scope == goal {
                return true;
            }
            for (edge, next) in self.edges(scope) {
                if is_like(&edge) && seen.insert(next) {
                    pending.push(next);
                }
            }
        }
        false
    }
}

/// The use that names the other end of `link`.
fn named_by(link: Link) -> Option<UseId> {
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
