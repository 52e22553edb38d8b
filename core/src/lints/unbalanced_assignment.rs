//! Warns of an assignment or a declaration whose numbers of targets and values differ.

use super::Linter;
use super::usage::{Unbalanced, Usage};
use crate::policy::Lint;
use crate::source::diagnostic::counted;

pub(super) fn check(linter: &mut Linter, usage: &Usage) {
    for &Unbalanced { at, targets, values } in &usage.unbalanced {
        let message =
            format!("this has {} for {}", counted(values, "value"), counted(targets, "name"));
        let (label, help) = match values < targets {
            true => ("gets no value", "each name takes a value of its own"),
            false => {
                ("the last name that is assigned", "write all the names first, then all values")
            }
        };
        linter.warn(Lint::UnbalancedAssignment, at, message).label(label).help(help);
    }
}
