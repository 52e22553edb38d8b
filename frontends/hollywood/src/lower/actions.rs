//! What the lowering passes to the runtime: the meaning of each of Hollywood's own operations.

use ecow::EcoString;
use purview_core::program::{DeclarationId, Opcode, OperationHint};
use purview_core::source::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::builtins::Builtins;
use super::constants::Constants;
use crate::syntax::operator::{Infix, Prefix};

pub(crate) enum Action {
    Nil,
    Number(f64),
    Text(EcoString),
    Prefix(Prefix),
    Infix(Infix),
    /// Indexing. The operands are a table and a key.
    Index,
    /// A method lookup on a table and a key. It returns the function and the table, which becomes
    /// the first argument.
    Method,
    /// The first result of a call.
    FirstResult,
    /// `?` before a call.
    Guard,
    /// A table constructor. For each item, this says whether a key operand comes before it.
    Table(Vec<bool>),
    /// Creates an array. The operands are its sizes.
    Dim {
        of_strings: bool,
    },
    CounterInRange,
    AdvanceCounter,
}

impl Action {
    pub(crate) fn purpose(&self) -> OperationHint {
        match self {
            // Any value can be compared for equality, or tested.
            Self::Infix(Infix::Equal | Infix::NotEqual) | Self::Prefix(Prefix::Not) => {
                OperationHint::CreatesData
            }
            Self::Infix(_) | Self::Prefix(_) => OperationHint::Arithmetic,
            Self::Index | Self::Method => OperationHint::Index,
            Self::Table(_) | Self::Dim { .. } => OperationHint::CreatesData,
            Self::FirstResult => OperationHint::Identity,
            _ => OperationHint::Unknown,
        }
    }
}

/// The actions of a script. This is empty unless the script is lowered to be run.
#[derive(Default)]
pub(crate) struct Actions {
    by_code: Vec<Action>,
    /// The parameters that `...` declares.
    pub(crate) rest_parameters: FxHashSet<DeclarationId>,
    /// The name of what is called or indexed at each span, for error messages.
    operand_names: FxHashMap<(u32, u32), EcoString>,
}

pub(crate) struct Script {
    pub(crate) actions: Actions,
    pub(crate) builtins: Builtins,
    pub(crate) constants: Constants,
}

impl Actions {
    pub(crate) fn add(&mut self, action: Action) -> Opcode {
        self.by_code.push(action);
        (self.by_code.len() - 1) as Opcode
    }

    pub(crate) fn get(&self, code: Opcode) -> &Action {
        &self.by_code[code as usize]
    }

    pub(crate) fn set_operand_name(&mut self, at: Span, name: &str) {
        self.operand_names.insert((at.start, at.end), name.into());
    }

    pub(crate) fn remove_operand_name(&mut self, at: Span) {
        self.operand_names.remove(&(at.start, at.end));
    }

    pub(crate) fn operand_name(&self, at: Span) -> Option<&EcoString> {
        self.operand_names.get(&(at.start, at.end))
    }
}
