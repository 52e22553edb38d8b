//! Warnings about programs that are valid, but probably wrong. Each lint has its own file.

mod accidental_global;
mod assigned_counter;
mod call_graph;
mod captured_assignment;
mod dead_zone;
mod flow;
mod hidden_function;
mod inactive_code;
mod later_initializer;
mod linter;
mod mentions;
mod never_set;
mod overwritten_builtin;
mod read_before_set;
mod read_in_early_call;
mod removal;
mod shadowed;
mod suggestions;
mod unbalanced_assignment;
mod unused_global;
mod unused_value;
mod unused_variable;
mod usage;
mod use_after_block;
mod use_before_local;

pub use self::linter::{Finding, Linter};
use self::usage::Usage;
use crate::policy::Lint;
use crate::source::span::Span;

type UsageCheck = fn(&mut Linter, &Usage);

/// The checks that need the reads and writes of variables, each with the warnings that it reports.
const USAGE_CHECKS: [(UsageCheck, &[Lint]); 12] = [
    (accidental_global::check, &[Lint::AccidentalGlobal, Lint::SharedGlobal]),
    (never_set::check, &[Lint::NeverSet]),
    (use_after_block::check, &[Lint::UseAfterBlock]),
    (use_before_local::check, &[Lint::UseBeforeLocal]),
    (hidden_function::check, &[Lint::HiddenFunction]),
    (read_before_set::check, &[Lint::ReadBeforeSet]),
    (read_in_early_call::check, &[Lint::ReadBeforeSet]),
    (unbalanced_assignment::check, &[Lint::UnbalancedAssignment]),
    (assigned_counter::check, &[Lint::AssignedCounter]),
    (captured_assignment::check, &[Lint::CapturedAssignment]),
    (
        unused_variable::check,
        &[Lint::UnusedVariable, Lint::UnusedParameter, Lint::UnusedLoopVariable],
    ),
    (unused_value::check, &[Lint::UnusedValue]),
];

type GraphCheck = fn(&mut Linter);

/// The checks that need only the scope graph, each with the warnings that it reports.
const GRAPH_CHECKS: [(GraphCheck, &[Lint]); 4] = [
    (dead_zone::check, &[Lint::UseBeforeLocal]),
    (overwritten_builtin::check, &[Lint::OverwrittenBuiltin]),
    (later_initializer::check, &[Lint::LaterInitializer]),
    (unused_global::check, &[Lint::UnusedGlobal]),
];

const SHADOWING: [Lint; 3] =
    [Lint::ShadowedVariable, Lint::ShadowedGlobal, Lint::RedeclaredVariable];

/// The results of the checks that pass over the unlinted sections of a program.
#[derive(Default)]
pub struct LocalResults {
    pub findings: Vec<Finding>,
    /// Where a warning was held back for a reason outside its function's code.
    pub held_back: Vec<Span>,
}

/// Whether `lint` needs the program to be built with its operations.
pub fn needs_operations(lint: Lint) -> bool {
    USAGE_CHECKS.iter().any(|(_, lints)| lints.contains(&lint))
}

impl Linter<'_> {
    /// Runs the checks that are enabled. `earlier` is what they have found in the unlinted sections.
    pub fn run(&mut self, earlier: Vec<Finding>) -> LocalResults {
        self.found = earlier;
        let mut usage = None;
        for (check, lints) in USAGE_CHECKS {
            if lints.iter().any(|it| self.is_on(*it)) {
                let usage = usage.get_or_insert_with(|| Usage::new(self));
                check(self, usage);
            }
        }
        if SHADOWING.iter().any(|it| self.is_on(*it)) {
            shadowed::check(self);
        }
        let found = std::mem::take(&mut self.found).into_iter();
        self.found = found.filter(|it| !self.is_library_code(it.span)).collect();
        let local = LocalResults { findings: self.found.clone(), held_back: self.held_back.take() };
        for (check, lints) in GRAPH_CHECKS {
            if lints.iter().any(|it| self.is_on(*it)) {
                check(self);
            }
        }
        local
    }
}
