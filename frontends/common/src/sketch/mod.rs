//! Small programs that are about nothing but scope, and belong to no language.
//!
//! Their only values are numbers, which are copied and printed, so any difference between two runs
//! comes from the policy. `diff` searches them, and the tests print them in real languages.

mod lower;
mod runtime;
mod statement;

use purview_core::checks;
use purview_core::evaluate::{Outcome, Settings, evaluate};
use purview_core::policy::Policy;
use purview_core::program::Program;
use purview_core::resolve::resolve;
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::{Location, Sources};
use purview_core::source::span::MappedText;

pub use self::runtime::NOTHING;
pub use self::statement::{Kind, Name, Nest, Statement, Value};
use crate::Analysis;

/// The function that a run calls.
pub const MAIN: Name = "main";

/// Every sketch that terminates does so within this many steps.
const MAX_STEPS: u64 = 2000;

/// A sketch as text.
#[derive(Clone, Debug, Default)]
pub struct Listing {
    pub text: String,
    /// The line of each statement, in the order of the text. A closing test counts as one.
    pub lines: Vec<u32>,
}

/// A sketch in the neutral notation, ready for any policy.
pub struct Sketch {
    pub listing: Listing,
    program: Program,
}

impl Sketch {
    /// `top_level` should have a function named [`MAIN`].
    pub fn new(top_level: &[Statement]) -> Self {
        lower::lower(top_level)
    }

    pub fn analyze(&self, policy: &Policy) -> Analysis {
        let source = &self.listing.text;
        let (sources, mut text) =
            (Sources::new("sketch".into(), source.clone()), MappedText::default());
        text.push(source, Location { start: 0, end: source.len() as u32, expansion: None });
        let (resolved, mut diagnostics) =
            (resolve(self.program.clone(), policy, &|_, _| false), Diagnostics::default());
        checks::report(&resolved, &sources, &text, &|_| false, &mut diagnostics);
        Analysis {
            sources,
            text,
            start: 0,
            diagnostics,
            resolved: Some(resolved),
            member_bindings: Vec::new(),
            runner: None,
            output: None,
        }
    }

    /// `None` if the program has errors.
    pub fn run(analysis: &Analysis) -> Option<Outcome> {
        let resolved = analysis.resolved.as_ref().filter(|_| !analysis.diagnostics.has_errors())?;
        Some(evaluate(
            resolved,
            runtime::Numbers::default(),
            Settings { max_steps: MAX_STEPS, is_traced: false },
        ))
    }
}
