//! Links objects to the objects that they derive from.
//!
//! An ancestor may itself be an inherited field, which hides any further out. So each object is
//! linked only after those that the lookup of its ancestor passes through.

use rustc_hash::FxHashMap;

use super::{Edge, ScopeGraph, ScopeId, Trace};
use crate::program::{DeclarationId, Link, LinkTarget, Qualifier, UseId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Heir {
    Class(ScopeId),
    Declaration(DeclarationId),
}

/// The links that are still to be added, each with its ancestor.
type Waiting = FxHashMap<Heir, Vec<(Link, LinkTarget)>>;

/// Finds the first heir that a lookup meets, and that is not linked yet.
struct Dependency<'a> {
    waiting: &'a Waiting,
    first: Option<Heir>,
}

impl ScopeGraph {
    /// Gives the links that it has added, and leaves those whose ancestors are not known.
    pub(super) fn add_derivations(&mut self, links: &mut Vec<Link>) -> Vec<Link> {
        let (mut waiting, mut order, mut added) = (Waiting::default(), Vec::new(), Vec::new());
        for link in std::mem::take(links) {
            let (heir, ancestor) = match link {
                Link::Derives { class, parent } => {
                    (Heir::Class(self.scope_of[class]), LinkTarget::Use(parent))
                }
                Link::SharesMembers { declaration, target, .. } => {
                    (Heir::Declaration(declaration), target)
                }
                _ => continue,
            };
            waiting.entry(heir).or_default().push((link, ancestor));
            order.push(heir);
        }
        for heir in order {
            // Lookups follow the latest edge first, so the first link is added last.
            let mut stack = waiting.remove(&heir).unwrap_or_default();
            while let Some(&(link, ancestor)) = stack.last() {
                let mut dependency = Dependency { waiting: &waiting, first: None };
                let target = self.target(ancestor, &mut dependency);
                if let Some(first) = dependency.first {
                    stack.extend(waiting.remove(&first).unwrap_or_default());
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

    /// Whether the object that `id` means is one that derives from the text of its members.
    ///
    /// `meaning` gives the declaration of `id`, and of the uses before it.
    pub(crate) fn is_derived(
        &self,
        mut id: UseId,
        meaning: impl Fn(UseId) -> Option<DeclarationId>,
    ) -> bool {
        while let Some(object) = meaning(id) {
            let home = self.declaring_scope(object);
            match self.program.qualifier(id) {
                _ if self.resemblances.get(&object) == Some(&true) => return true,
                Some(Qualifier::Inside(class)) => return self.scope_of[class] != home,
                Some(Qualifier::MemberOf(owner)) => match meaning(owner) {
                    Some(it) if self.members(it) == Some(home) => id = owner,
                    _ => return true,
                },
                _ => return !self.enclosing(self.uses[id].place.scope).any(|it| it == home),
            }
        }
        false
    }

    fn add_derivation(&mut self, link: Link, target: DeclarationId) -> Option<()> {
        match link {
            Link::Derives { class, parent } => self.link_class(class, parent, Edge::Inheritance),
            Link::SharesMembers { declaration, is_derived, .. } => {
                self.members_of.insert(declaration, self.members(target)?);
                let is_derived = is_derived || self.resemblances.get(&target) == Some(&true);
                self.resemblances.insert(declaration, is_derived);
                Some(())
            }
            _ => None,
        }
    }
}

impl Dependency<'_> {
    fn meet(&mut self, heir: Heir) {
        self.first = self.first.or_else(|| self.waiting.contains_key(&heir).then_some(heir));
    }
}

impl Trace for Dependency<'_> {
    const LISTS_SCOPES: bool = false;

    fn search(&mut self, scope: ScopeId, _: Edge) {
        self.meet(Heir::Class(scope));
    }

    fn enter(&mut self, declaration: DeclarationId) {
        self.meet(Heir::Declaration(declaration));
    }
}
