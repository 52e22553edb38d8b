//! The symbol table, which holds the declarations of all scopes.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Key, ScopeGraph, ScopeId};
use crate::policy::{Redeclaration, Role};
use crate::program::{DeclarationId, DeclarationKind};

/// The entries for one name in one scope, sorted by the position from which they are visible.
type Entries = SmallVec<[Entry; 2]>;

/// Most names are declared in only one scope, and are then found without hashing.
#[derive(Debug)]
pub(super) struct Table {
    /// For each folded name, the first scope and name space that declare it.
    first: Vec<FirstScope>,
    has_others: Vec<bool>,
    others: FxHashMap<(ScopeId, Key), Entries>,
}

#[derive(Clone, Debug, Default)]
struct FirstScope {
    place: Option<(ScopeId, Key)>,
    entries: Entries,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    declaration: DeclarationId,
    visible_from: u32,
}

impl Table {
    pub(super) fn new(names: usize, declarations: usize) -> Self {
        let mut others = FxHashMap::default();
        others.reserve(declarations.saturating_sub(names));
        Self { first: vec![FirstScope::default(); names], has_others: vec![false; names], others }
    }

    #[inline]
    fn get(&self, scope: ScopeId, key: Key) -> &[Entry] {
        let first = &self.first[key.folded()];
        match first.place {
            None => &[],
            Some(place) if place == (scope, key) => &first.entries,
            Some(_) if !self.has_others[key.folded()] => &[],
            Some(_) => self.others.get(&(scope, key)).map_or(&[], |it| it),
        }
    }

    fn get_mut(&mut self, scope: ScopeId, key: Key) -> &mut Entries {
        let first = &mut self.first[key.folded()];
        if *first.place.get_or_insert((scope, key)) == (scope, key) {
            return &mut first.entries;
        }
        self.has_others[key.folded()] = true;
        self.others.entry((scope, key)).or_default()
    }

    fn values(&self) -> impl Iterator<Item = &Entries> {
        self.first.iter().map(|it| &it.entries).chain(self.others.values())
    }
}

impl ScopeGraph {
    /// Adds a declaration to `scope`. If the policy forbids redeclaring its name, this records the
    /// conflict, keeps the first declaration and returns false.
    pub(super) fn insert(
        &mut self,
        scope: ScopeId,
        key: Key,
        declaration: DeclarationId,
        visible_from: u32,
    ) -> bool {
        let entries = self.table.get_mut(scope, key);
        if let Some(first) = entries.first().map(|entry| entry.declaration) {
            if first == declaration {
                return true;
            }
            let is_function = |id| self.program.declarations[id].kind == DeclarationKind::Function;
            let is_allowed =
                match self.policy.rules(self.declarations[declaration].effective_role).same_scope {
                    Redeclaration::Error => false,
                    Redeclaration::Hides => true,
                    Redeclaration::SameVariable => !is_function(first),
                    Redeclaration::Replaces => {
                        let role = self.declarations[first].effective_role;
                        role == Role::Parameter
                            || self.policy.rules(role).same_scope != Redeclaration::Error
                    }
                    Redeclaration::Overloads => is_function(first) && is_function(declaration),
                };
            if !is_allowed && !self.declarations[declaration].is_implicit {
                self.redeclarations.push((first.min(declaration), first.max(declaration)));
                return false;
            }
        }
        let index = entries.partition_point(|entry| entry.visible_from <= visible_from);
        entries.insert(index, Entry { declaration, visible_from });
        self.scopes[scope].key_bits |= key.bit();
        true
    }

    /// The declarations of `key` in `scope` itself that are visible at `position`, latest first.
    #[inline]
    pub(crate) fn visible_in(
        &self,
        scope: ScopeId,
        key: Key,
        position: u32,
    ) -> impl Iterator<Item = DeclarationId> {
        let entries = self.table.get(scope, key);
        let count = entries.partition_point(|entry| entry.visible_from <= position);
        entries[..count].iter().rev().map(|entry| entry.declaration)
    }

    /// Makes each redeclaration refer to the first declaration, where the policy treats them as the
    /// same variable.
    pub(super) fn merge_same_variables(&mut self) {
        for entries in self.table.values().filter(|entries| entries.len() > 1) {
            let all = || entries.iter().map(|entry| entry.declaration);
            let Some(first) = all().min_by_key(|it| self.declarations[*it].point.position) else {
                continue;
            };
            for later in all().filter(|it| *it != first) {
                let rules = self.policy.rules(self.declarations[later].effective_role);
                if rules.same_scope.is_same_variable() {
                    self.original_of.insert(later, first);
                }
            }
        }
    }
}
