//! Adds inheritance edges from objects to the objects that they derive from.
//!
//! The name of an ancestor may refer to an inherited field, which hides outer declarations. So each
//! object is linked only after the objects that the lookup of its ancestor searches.

use rustc_hash::FxHashMap;

use super::{Edge, ScopeGraph, ScopeId, Trace};
use crate::program::{DeclarationId, Link, LinkTarget, Qualifier, UseId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Derived {
    Class(ScopeId),
    Declaration(DeclarationId),
}

/// The links that are still to be added, each with its ancestor.
type PendingLinks = FxHashMap<Derived, Vec<(Link, LinkTarget)>>;

/// Finds the first object that a lookup searches and that is not linked yet.
struct DependencyFinder<'a> {
    pending: &'a PendingLinks,
    first: Option<Derived>,
}

impl ScopeGraph {
    /// Adds and returns the links whose ancestors resolve, and leaves the others in `links`.
    pub(super) fn add_derivations(&mut self, links: &mut Vec<Link>) -> Vec<Link> {
        let (mut pending, mut order, mut added) = (PendingLinks::default(), Vec::new(), Vec::new());
        for link in std::mem::take(links) {
            let (derived, ancestor) = match link {
                Link::Derives { class, parent } => {
                    (Derived::Class(self.scope_of[class]), LinkTarget::Use(parent))
                }
                Link::SharesMembers { declaration, target, .. } => {
                    (Derived::Declaration(declaration), target)
                }
                _ => continue,
            };
            pending.entry(derived).or_default().push((link, ancestor));
            order.push(derived);
        }
        for derived in order {
            // Lookups follow the latest edge first, so the first link is added last.
            let mut stack = pending.remove(&derived).unwrap_or_default();
            while let Some(&(link, ancestor)) = stack.last() {
                let mut finder = DependencyFinder { pending: &pending, first: None };
                let target = self.resolve_target(ancestor, &mut finder);
                if let Some(first) = finder.first {
                    stack.extend(pending.remove(&first).unwrap_or_default());
                    continue;
                }
                stack.pop();
                match target.and_then(|it| self.add_derivation(link, it)) {
                    Some(()) => added.push(link),
                    None => links.push(link),
                }
            }
        }
        added
    }

    /// Whether the object that `id` refers to inherits its members, as opposed to being the object
    /// in which they are written.
    ///
    /// `resolve` returns the declaration of `id` or of an earlier use.
    pub(crate) fn is_derived(
        &self,
        mut id: UseId,
        resolve: impl Fn(UseId) -> Option<DeclarationId>,
    ) -> bool {
        while let Some(object) = resolve(id) {
            let declaring_scope = self.declaring_scope(object);
            match self.program.qualifier(id) {
                _ if self.shares_members_of.get(&object) == Some(&true) => return true,
                Some(Qualifier::Inside(class)) => return self.scope_of[class] != declaring_scope,
                Some(Qualifier::MemberOf(owner)) => match resolve(owner) {
                    Some(it) if self.members(it) == Some(declaring_scope) => id = owner,
                    _ => return true,
                },
                _ => {
                    return !self
                        .enclosing(self.uses[id].point.scope)
                        .any(|it| it == declaring_scope);
                }
            }
        }
        false
    }

    fn add_derivation(&mut self, link: Link, target: DeclarationId) -> Option<()> {
        match link {
            Link::Derives { class, parent } => self.link_class(class, parent, Edge::Inheritance),
            Link::SharesMembers { declaration, is_derived, .. } => {
                self.members_of.insert(declaration, self.members(target)?);
                let is_derived = is_derived || self.shares_members_of.get(&target) == Some(&true);
                self.shares_members_of.insert(declaration, is_derived);
                Some(())
            }
            _ => None,
        }
    }
}

impl DependencyFinder<'_> {
    fn visit(&mut self, derived: Derived) {
        self.first = self.first.or_else(|| self.pending.contains_key(&derived).then_some(derived));
    }
}

impl Trace for DependencyFinder<'_> {
    const LISTS_SCOPES: bool = false;

    fn search(&mut self, scope: ScopeId, _: Edge) {
        self.visit(Derived::Class(scope));
    }

    fn enter(&mut self, declaration: DeclarationId) {
        self.visit(Derived::Declaration(declaration));
    }
}
