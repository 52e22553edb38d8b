//! The result of a front end.

use std::any::Any;

use purview_core::evaluate::{Outcome, Settings};
use purview_core::resolve::Resolved;
use purview_core::resolve::binding::Binding;
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::Sources;
use purview_core::source::span::MappedText;

/// Runs one analyzed program, which must have no errors. The closure owns the data of its runtime.
pub type Runner = Box<dyn Fn(&Resolved, Settings) -> Outcome + Send + Sync>;

/// All that is known about one program.
pub struct Analysis {
    pub sources: Sources,
    pub text: MappedText,
    /// Where the program starts in `text`. The host's declarations come before it.
    pub start: u32,
    pub diagnostics: Diagnostics,
    /// `None` if a limit was exceeded before any name could be bound.
    pub resolved: Option<Resolved>,
    /// The bindings of member accesses, which are resolved by type and not by scope.
    pub member_bindings: Vec<Binding>,
    /// Present in [`Mode::Run`](crate::Mode::Run).
    pub runner: Option<Runner>,
    /// The input of the language's back end. The type is the front end's own.
    pub output: Option<Box<dyn Any + Send + Sync>>,
}

impl Analysis {
    /// The analysis of a program that is rejected before any name is bound.
    pub fn unresolved(sources: Sources, diagnostics: Diagnostics) -> Self {
        let (text, start, resolved, member_bindings, runner, output) = Default::default();
        Self { sources, text, start, diagnostics, resolved, member_bindings, runner, output }
    }
}
