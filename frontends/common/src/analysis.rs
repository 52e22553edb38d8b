//! What a front end hands back.

use std::any::Any;

use purview_core::evaluate::{Outcome, Settings};
use purview_core::resolve::Resolved;
use purview_core::resolve::binding::Binding;
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::Sources;
use purview_core::source::span::MappedText;

/// Runs the program that it was made for, if that has no errors. It owns what its runtime needs.
pub type Runner = Box<dyn Fn(&Resolved, Settings) -> Outcome + Send + Sync>;

/// All that is known about one program.
pub struct Analysis {
    pub sources: Sources,
    pub text: MappedText,
    /// Where the program starts in `text`. The declarations of its host are above it.
    pub start: u32,
    pub diagnostics: Diagnostics,
    /// `None` if a limit was passed before any name could be bound.
    pub resolved: Option<Resolved>,
    /// The uses of members, which the types of expressions bind.
    pub member_bindings: Vec<Binding>,
    /// Present if the program was read in order to be run.
    pub runner: Option<Runner>,
    /// The program as its language's back end takes it. The type is the front end's own.
    pub output: Option<Box<dyn Any + Send + Sync>>,
}

impl Analysis {
    /// For a program that is refused before any name is bound.
    pub fn unresolved(sources: Sources, diagnostics: Diagnostics) -> Self {
        let (text, start, resolved, member_bindings, runner, output) = Default::default();
        Self { sources, text, start, diagnostics, resolved, member_bindings, runner, output }
    }
}
