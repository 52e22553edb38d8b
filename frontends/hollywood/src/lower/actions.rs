//! What the lowering leaves for a run: the meaning of each of Hollywood's own operations.

use ecow::EcoString;
use purview_core::program::{DeclarationId, Opcode, OperationHint};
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
    pub(super) fn purpose(&self) -> OperationHint {
        match self {
            // Any value can be compared for equality, or tested.
            Self::Infix(Infix::Equal | Infix::NotEqual) | Self::Prefix(Prefix::Not) => {
                OperationHint::CreatesData
            }
            Self::Infix(_) | Self::Prefix(_) => OperationHint::Arithmetic,
            Self::Index | Self::Method => OperationHint::Index,
            Self::Table(_) | Self::Dim { .. } => OperationHint::CreatesData,
            Self::First => OperationHint::Identity,
            _ => OperationHint::Unknown,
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
    pub(super) fn add(&mut self, action: Action) -> Opcode {
        self.by_code.push(action);
        (self.by_code.len() - 1) as Opcode
    }

    pub(super) fn get(&self, code: Opcode) -> &Action {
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
