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
pub(super) struct Found {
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

/// What a user can see of a program. `None` stands for any refusal to run it.
type Seen = Option<(String, Option<RuntimeErrorKind>)>;

/// `dialects` counts the languages, of two, that can express a program.
pub(super) fn search(
    policies: [&Policy; 2],
    difference: &Difference,
    dialects: &dyn Fn(&[Statement]) -> usize,
) -> Found {
    let switched = [0, 1].map(|side| {
        let mut policy = policies[side].clone();
        policy.adopt(policies[1 - side], difference);
        policy
    });
    let (alphabet, mut found) = (Alphabet::for_axis(difference), Found::default());
    for size in 1..=programs::LARGEST {
        let flow = programs::each(&alphabet, size, &mut |program| {
            if found.programs == MAX_PROGRAMS {
                return ControlFlow::Break(());
            }
            if !alphabet.allows(program) {
                return ControlFlow::Continue(());
            }
            found.programs += 1;
            let Some(is_sole_cause) = judge(&Sketch::new(program), policies, &switched) else {
                return ControlFlow::Continue(());
            };
            let candidate = Candidate {
                program: program.to_vec(),
                is_sole_cause,
                size,
                dialects: dialects(program),
            };
            let is_perfect = candidate.is_sole_cause && candidate.dialects == 2;
            if found.best.as_ref().is_none_or(|best| candidate.merit() > best.merit()) {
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
    fn merit(&self) -> impl Ord {
        (self.is_sole_cause, std::cmp::Reverse(self.size), self.dialects)
    }
}

/// `None` if the policies agree on `sketch`, or the axis plays no part.
fn judge(sketch: &Sketch, policies: [&Policy; 2], switched: &[Policy; 2]) -> Option<bool> {
    let see = |policy| -> Seen {
        Sketch::run(&sketch.analyze(policy)).map(|it| (it.output, it.error.map(|error| error.kind)))
    };
    let seen = policies.map(see);
    let is_unknown = |it: &Seen| {
        matches!(it, Some((_, Some(RuntimeErrorKind::Limit | RuntimeErrorKind::Unsupported))))
    };
    if seen[0] == seen[1] || seen.iter().any(is_unknown) {
        return None;
    }
    let after = [see(&switched[0]), see(&switched[1])];
    (after != seen).then(|| after[0] == seen[1] || after[1] == seen[0])
}
