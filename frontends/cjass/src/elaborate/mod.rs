//! Works out what every declaration means: its type, its storage, and its name in the output.
//!
//! Every name is bound by the core's resolver; nothing here looks one up by itself.

mod classes;
pub(crate) mod declare;
mod declare_body;
mod declare_class;
pub(crate) mod entity;
mod functions;
pub(crate) mod generated;
mod inheritance;
pub(crate) mod lint_notes;
pub(crate) mod model;
pub(crate) mod names;
mod provided;
mod sizes;
pub(crate) mod types;
pub(crate) mod unknown_names;
mod variables;

use ecow::EcoString;
use purview_core::policy::Unassigned;
use purview_core::program::{DeclarationId, UseId};
use purview_core::resolve::Resolved;
use purview_core::source::diagnostic::{Diagnostic, Diagnostics};
use purview_core::source::span::{MappedText, Span};
use purview_core::support::ids::IdVec;
use rustc_hash::FxHashSet;

use self::entity::Entity;
use self::generated::Generated;
use self::model::Model;
use self::names::Names;
use self::types::Handles;
use super::assemble::tree::Tree;
use crate::shared::config::Config;

/// The bound program, which elaboration and lowering only read.
#[derive(Clone, Copy)]
pub(crate) struct BoundProgram<'a> {
    pub(crate) config: &'a Config<'a>,
    pub(crate) text: &'a MappedText,
    pub(crate) tree: &'a Tree,
    /// Always under cJass's own rules.
    pub(crate) resolved: &'a Resolved,
    /// Present if another policy was asked for.
    pub(crate) rebinding: Option<&'a Rebinding>,
    pub(crate) entities: &'a IdVec<DeclarationId, Entity>,
    /// Some of the program is missing, so what cannot be found may be no mistake.
    pub(crate) is_partial: bool,
    /// Only functions were assembled, and each type that they name must keep its name.
    pub(crate) keeps_vjass: bool,
}

/// The bindings of the same program under a policy other than cJass's own.
pub(crate) struct Rebinding {
    pub(crate) resolved: Resolved,
    /// The uses whose binding differs from the one under cJass's own policy, in order.
    pub(crate) changed: Vec<UseId>,
}

impl Rebinding {
    /// Whether a read above every assignment is still sure to end the thread.
    pub(crate) fn keeps_unset_reads(&self) -> bool {
        self.changed.is_empty() && self.resolved.graph.policy.general.unassigned == Unassigned::Junk
    }
}

struct Elaborator<'a, 'd> {
    model: Model<'a>,
    diagnostics: &'d mut Diagnostics,
}

/// `opaque_types` are taken to exist, and the names in `taken` are never given out.
pub(crate) fn elaborate<'a>(
    bound: BoundProgram<'a>,
    opaque_types: &[&str],
    taken: FxHashSet<EcoString>,
    diagnostics: &mut Diagnostics,
) -> Model<'a> {
    let mut model = Model {
        bound,
        handles: Handles::new(bound),
        names: Names::new(bound),
        classes: IdVec::default(),
        variables: IdVec::default(),
        functions: IdVec::default(),
        generated: Generated::default(),
    };
    for name in opaque_types {
        model.handles.add(name);
    }
    model.names.reserve(taken);
    let mut elaborator = Elaborator { model, diagnostics };
    elaborator.check_namespaces();
    elaborator.handle_types();
    elaborator.natives();
    elaborator.classes();
    elaborator.variables();
    elaborator.functions();
    elaborator.capacities();
    elaborator.inheritance();
    elaborator.model.name_generated();
    elaborator.model
}

impl Elaborator<'_, '_> {
    fn error(
        &mut self,
        rule: impl ToString,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.diagnostics.error(rule, self.model.text.locate(span), message)
    }
}
