//! The dataflow state that tells whether a variable is assigned on no path, or on every path.

use super::dataflow::JoinSemiLattice;

/// Describes the paths that reach a program point. It tracks 64 variables, with one bit for each.
#[derive(Clone, Copy)]
pub struct AssignmentState {
    /// The variables that have a value on some path.
    assigned: u64,
    /// The variables that have no value on some path.
    unassigned: u64,
    /// The variables whose read has aborted some path. A later read would be just as wrong.
    aborted: u64,
}

impl AssignmentState {
    /// The state at a function's entry, where no variable has a value.
    pub const ENTRY: Self = Self { assigned: 0, unassigned: u64::MAX, aborted: 0 };

    /// The assignment does not count on a path that was aborted before it.
    #[inline]
    pub fn assign(&mut self, variables: u64) {
        self.assigned |= self.unassigned & variables;
        self.unassigned &= !variables;
        self.aborted &= !variables;
    }

    /// Takes the values away, as a declaration that creates a fresh variable does.
    #[inline]
    pub fn unassign(&mut self, variables: u64) {
        self.assigned &= !variables;
        self.unassigned |= variables;
    }

    /// Records a read, in a language where reading a variable without a value aborts the run.
    #[inline]
    pub fn abort_if_unassigned(&mut self, variables: u64) {
        self.aborted |= self.unassigned & variables;
        self.unassigned &= !variables;
    }

    /// The variables that have a value on no path.
    #[inline]
    pub fn definitely_unassigned(self) -> u64 {
        (self.unassigned | self.aborted) & !self.assigned
    }

    /// The variables that have a value on every path.
    #[inline]
    pub fn definitely_assigned(self) -> u64 {
        self.assigned & !(self.unassigned | self.aborted)
    }
}

impl JoinSemiLattice for AssignmentState {
    #[inline]
    fn join(&mut self, other: &Self) -> bool {
        self.assigned.join(&other.assigned)
            | self.unassigned.join(&other.unassigned)
            | self.aborted.join(&other.aborted)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_variable_that_one_branch_assigns_is_neither_assigned_nor_unassigned() {
        let [mut left, mut right] = [AssignmentState::ENTRY; 2];
        left.assign(0b011);
        right.assign(0b001);
        assert!(left.join(&right));
        assert_eq!(left.definitely_assigned(), 0b001);
        assert_eq!(left.definitely_unassigned(), !0b011);
        left.unassign(0b011);
        assert_eq!(left.definitely_unassigned(), u64::MAX);
    }

    #[test]
    fn an_assignment_after_an_aborting_read_does_not_reach_the_next_iteration() {
        let [mut head, mut body] = [AssignmentState::ENTRY; 2];
        body.abort_if_unassigned(0b01);
        assert_eq!(body.definitely_unassigned(), u64::MAX);
        body.assign(0b11);
        head.join(&body);
        assert_eq!(head.definitely_unassigned(), !0b10);
    }
}
