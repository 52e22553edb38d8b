//! Determines each declaration's type, storage and name in the output.
//!
//! [`declare`] first describes the tree to the core, whose resolver binds the names. [`elaborate`]
//! then builds the [`Model`] that lowering reads.

mod bound;
mod classes;
pub(crate) mod declare;
mod declare_body;
mod declare_class;
pub(crate) mod entity;
mod functions;
pub(crate) mod generated;
mod inheritance;
pub(crate) mod kept;
pub(crate) mod lint_hints;
pub(crate) mod model;
pub(crate) mod names;
mod natives;
mod sizes;
pub(crate) mod types;
pub(crate) mod unknown_names;
mod variables;
mod zinc;

use ecow::EcoString;
use purview_core::source::diagnostic::{Diagnostic, Diagnostics};
use purview_core::source::span::Span;
use purview_core::support::ids::IdVec;
use rustc_hash::FxHashSet;

pub(crate) use self::bound::{BoundProgram, Rebinding};
use self::generated::Generated;
use self::model::Model;
use self::names::Names;
use self::types::HandleTypes;

struct Elaborator<'a, 'd> {
    model: Model<'a>,
    diagnostics: &'d mut Diagnostics,
}

/// Builds the model. `opaque_types` are assumed to exist, and no generated name is one of `taken`.
pub(crate) fn elaborate<'a>(
    bound: BoundProgram<'a>,
    opaque_types: &[&str],
    taken: FxHashSet<EcoString>,
    diagnostics: &mut Diagnostics,
) -> Model<'a> {
    let mut model = Model {
        bound,
        handles: HandleTypes::new(bound),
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
    elaborator.check_zinc();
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
