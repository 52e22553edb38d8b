//! Tracks which names are types, because that decides how a statement is parsed.

use ecow::EcoString;
use purview_core::program::Visibility;
use rustc_hash::{FxHashMap, FxHashSet};

use super::host;

pub(super) struct TypeNames {
    names: FxHashMap<EcoString, Certainty>,
    private: Vec<EcoString>,
    /// The variables of the current function that are named like a type.
    shadowing_locals: FxHashSet<EcoString>,
}

#[derive(Clone, Copy, PartialEq)]
enum Certainty {
    Declared,
    /// A type of the standard library, which the program may not be using.
    Assumed,
}

impl Default for TypeNames {
    fn default() -> Self {
        let names = host::TYPES.iter().map(|it| ((*it).into(), Certainty::Declared)).collect();
        Self { names, private: Vec::new(), shadowing_locals: FxHashSet::default() }
    }
}

impl TypeNames {
    pub(super) fn assume_library(&mut self) {
        self.names.extend(host::LIBRARY_TYPES.iter().map(|it| ((*it).into(), Certainty::Assumed)));
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        self.names.contains_key(name)
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.names.get(name) == Some(&Certainty::Declared)
    }

    /// Whether `name`, as an operand, can mean nothing but a type.
    pub(super) fn is_only_type(&self, name: &str) -> bool {
        self.contains(name) && !self.shadowing_locals.contains(name)
    }

    pub(super) fn note_local(&mut self, name: &str) {
        if self.contains(name) {
            self.shadowing_locals.insert(name.into());
        }
    }

    /// A global or a function with this name shows that the program does not use the library's
    /// type.
    pub(super) fn note_global(&mut self, name: &str) {
        if self.names.get(name) == Some(&Certainty::Assumed) {
            self.names.remove(name);
        }
    }

    pub(super) fn end_function(&mut self) {
        self.shadowing_locals.clear();
    }

    pub(super) fn private_count(&self) -> usize {
        self.private.len()
    }

    pub(super) fn forget_private(&mut self, kept: usize) {
        self.private.drain(kept..).for_each(|name| _ = self.names.remove(&name));
    }

    pub(super) fn declare(&mut self, name: &str, visibility: Visibility) {
        let earlier = self.names.insert(name.into(), Certainty::Declared);
        if visibility == Visibility::Restricted && earlier != Some(Certainty::Declared) {
            self.private.push(name.into());
        }
    }
}
