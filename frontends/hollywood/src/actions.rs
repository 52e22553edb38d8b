//! What the lowering leaves for a run: the meaning of each of Hollywood's own operations.

use ecow::EcoString;
use purview_core::program::{Code, DeclarationId, Purpose};
use purview_core::source::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::builtins::Builtins;
use super::constants::Constants;
use super::syntax::operator::{Infix, Prefix};

pub(super) enum Action {
    Nil,
    Number(f64),
    Text(EcoString),
    Prefix(Prefix),
    Infix(Infix),
    /// A table and a key.
    Index,
    /// A table and a key. It gives the function with the table, which is its first argument.
    Method,
    /// The first result of a call.
    First,
    /// `?` before a call.
    Guard,
    /// For each item, whether its key comes before it.
    Table(Vec<bool>),
    /// The sizes of an array.
    Dim {
        of_strings: bool,
    },
    CounterInRange,
    AdvanceCounter,
}

impl Action {
    pub(super) fn purpose(&self) -> Purpose {
        match self {
            // Any value can be compared for equality, or tested.
            Self::Infix(Infix::Equal | Infix::NotEqual) | Self::Prefix(Prefix::Not) => {
                Purpose::MakesData
            }
            Self::Infix(_) | Self::Prefix(_) => Purpose::Calculates,
            Self::Index | Self::Method => Purpose::Selects,
            Self::Table(_) | Self::Dim { .. } => Purpose::MakesData,
            Self::First => Purpose::PassesOn,
            _ => Purpose::Unknown,
        }
    }
}

/// Empty unless the script is read in order to be run.
#[derive(Default)]
pub(super) struct Actions {
    by_code: Vec<Action>,
    /// The parameters that `...` declares.
    pub(super) rest_parameters: FxHashSet<DeclarationId>,
    /// The name of what is called or indexed at a place, for messages.
    subjects: FxHashMap<(u32, u32), EcoString>,
}

pub(super) struct Script {
    pub(super) actions: Actions,
    pub(super) builtins: Builtins,
    pub(super) constants: Constants,
}

impl Actions {
    pub(super) fn add(&mut self, action: Action) -> Code {
        self.by_code.push(action);
        (self.by_code.len() - 1) as Code
    }

    pub(super) fn get(&self, code: Code) -> &Action {
        &self.by_code[code as usize]
    }

    pub(super) fn name_subject(&mut self, at: Span, name: &str) {
        self.subjects.insert((at.start, at.end), name.into());
    }

    pub(super) fn forget_subject(&mut self, at: Span) {
        self.subjects.remove(&(at.start, at.end));
    }

    pub(super) fn subject(&self, at: Span) -> Option<&EcoString> {
        self.subjects.get(&(at.start, at.end))
    }
}
