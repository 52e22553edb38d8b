//! Finds the smallest program whose result depends on one axis.

use std::ops::ControlFlow;

use purview_core::evaluate::RuntimeErrorKind;
use purview_core::policy::{Difference, Policy};
use purview_frontend::sketch::{Sketch, Statement};

use super::alphabet::Alphabet;
use super::programs;

/// The search for one axis gives up after this many programs. That keeps a whole `diff` quick.
const MAX_PROGRAMS: usize = 6000;

#[derive(Default)]
pub(super) struct SearchResult {
    pub(super) best: Option<Candidate>,
    pub(super) programs: usize,
    /// Every program of up to this many statements was tried.
    pub(super) size: usize,
}

pub(super) struct Candidate {
    pub(super) program: Vec<Statement>,
    /// Whether switching this axis alone turns one policy's result into the other's.
    pub(super) is_sole_cause: bool,
    size: usize,
    dialects: usize,
}

/// A program's output and runtime error. `None` if it is rejected before it runs.
type Behavior = Option<(String, Option<RuntimeErrorKind>)>;

/// `dialects` counts how many of the two languages can express a program.
pub(super) fn search(
    policies: [&Policy; 2],
    difference: &Difference,
    dialects: &dyn Fn(&[Statement]) -> usize,
) -> SearchResult {
    let switched = [0, 1].map(|side| {
        let mut policy = policies[side].clone();
        policy.adopt(policies[1 - side], difference);
        policy
    });
    let (alphabet, mut found) = (Alphabet::for_axis(difference), SearchResult::default());
    for size in 1..=programs::MAX_SIZE {
        let flow = programs::for_each_program(&alphabet, size, &mut |program| {
            if found.programs == MAX_PROGRAMS {
                return ControlFlow::Break(());
            }
            if !alphabet.allows(program) {
                return ControlFlow::Continue(());
            }
            found.programs += 1;
            let Some(is_sole_cause) = is_sole_cause_for(&Sketch::new(program), policies, &switched)
            else {
                return ControlFlow::Continue(());
            };
            let candidate = Candidate {
                program: program.to_vec(),
                is_sole_cause,
                size,
                dialects: dialects(program),
            };
            let is_perfect = candidate.is_sole_cause && candidate.dialects == 2;
            if found.best.as_ref().is_none_or(|best| candidate.rank() > best.rank()) {
                found.best = Some(candidate);
            }
            if is_perfect { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if flow.is_break() || found.best.as_ref().is_some_and(|it| it.is_sole_cause) {
            break;
        }
        found.size = size;
    }
    found
}

impl Candidate {
    fn rank(&self) -> impl Ord {
        (self.is_sole_cause, std::cmp::Reverse(self.size), self.dialects)
    }
}

/// Whether the axis alone explains why the policies differ on `sketch`.
///
/// Returns `None` if they agree, or if the axis has no effect.
fn is_sole_cause_for(
    sketch: &Sketch,
    policies: [&Policy; 2],
    switched: &[Policy; 2],
) -> Option<bool> {
    let observe = |policy| -> Behavior {
        Sketch::run(&sketch.analyze(policy)).map(|it| (it.output, it.error.map(|error| error.kind)))
    };
    let behaviors = policies.map(observe);
    let is_unknown = |it: &Behavior| {
        matches!(it, Some((_, Some(RuntimeErrorKind::Limit | RuntimeErrorKind::Unsupported))))
    };
    if behaviors[0] == behaviors[1] || behaviors.iter().any(is_unknown) {
        return None;
    }
    let after = [observe(&switched[0]), observe(&switched[1])];
    (after != behaviors).then(|| after[0] == behaviors[1] || after[1] == behaviors[0])
}
