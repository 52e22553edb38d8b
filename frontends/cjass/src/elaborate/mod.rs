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
pub(crate) mod model;
pub(crate) mod names;
mod provided;
pub(crate) mod scoped;
mod sizes;
pub(crate) mod types;
mod variables;

use purview_core::program::DeclarationId;
use purview_core::resolve::Resolved;
use purview_core::source::diagnostic::{Diagnostic, Diagnostics};
use purview_core::source::span::{MappedText, Span};
use purview_core::support::ids::IdVec;

use self::entity::Entity;
use self::generated::Generated;
use self::model::Model;
use self::names::Names;
use self::types::Handles;
use super::Options;
use super::assemble::tree::Tree;
use crate::interpret::rebinding::Rebinding;

/// The bound program, which elaboration and lowering only read.
#[derive(Clone, Copy)]
pub(crate) struct Bound<'a> {
    pub(crate) options: &'a Options,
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

struct Elaborator<'a, 'd> {
    model: Model<'a>,
    diagnostics: &'d mut Diagnostics,
}

/// `opaque_types` are taken to exist, and the names in `taken` are never given out.
pub(crate) fn elaborate<'a>(
    bound: Bound<'a>,
    opaque_types: &[&str],
    taken: super::ir::UsedNames,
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
