//! Makes sure that each name in the lowered script means what it does in the user's text.
//!
//! Lowering moves code, and under some policies that could bind a name elsewhere.

use ecow::EcoString;
use purview_core::evaluate::Fault;
use purview_core::program::{DeclarationId, UseId};
use purview_core::resolve::{Resolution, Resolved};
use purview_core::source::span::Span;
use purview_core::support::ids::Id;
use rustc_hash::FxHashMap;

use super::unsupported;

#[derive(Default)]
pub(super) struct Meanings {
    pub(super) uses: Vec<(UseId, Meaning)>,
    /// By their names in the script.
    pub(super) outers: FxHashMap<EcoString, DeclarationId>,
}

pub(super) enum Meaning {
    Outer(EcoString),
    /// The local or static that is declared there.
    DeclaredAt(Span),
    ImplicitLocal,
    ImplicitGlobal,
}

impl Meanings {
    /// `written` is how many declarations the program had before a policy added its own.
    pub(super) fn verify(&self, resolved: &Resolved, written: usize) -> Result<(), Fault> {
        let program = &resolved.graph.program;
        let holds = |(id, meaning): &&(UseId, Meaning)| match (meaning, resolved.resolution(*id)) {
            (Meaning::Outer(name), Resolution::Declared(it)) => self.outers.get(name) == Some(&it),
            (Meaning::DeclaredAt(span), Resolution::Declared(it)) => {
                program.declarations[it].span == *span
            }
            (Meaning::ImplicitLocal, Resolution::Declared(it)) => it.index() >= written,
            (Meaning::ImplicitGlobal, Resolution::ImplicitGlobal) => true,
            _ => false,
        };
        let Some((id, _)) = self.uses.iter().find(|it| !holds(it)) else { return Ok(()) };
        let used = program.uses[*id];
        let name = program.spelling(used.name);
        Err(unsupported(used.span, format_args!("`{name}` as this policy binds it")))
    }
}
