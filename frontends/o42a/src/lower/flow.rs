//! Summarizes how a statement can end, in order to find unreachable code.

/// The default value describes a field, a clause or an import, which are not executed.
#[derive(Clone, Copy, Default)]
pub(super) struct FlowSummary {
    pub(super) is_executable: bool,
    pub(super) may_fail: bool,
    /// Whether control never continues to the next statement.
    pub(super) diverges: bool,
    /// Whether the statement may repeat or exit a block.
    pub(super) may_jump: bool,
    pub(super) has_claim: bool,
}

impl FlowSummary {
    pub(super) const CONDITION: Self = Self {
        is_executable: true,
        may_fail: true,
        diverges: false,
        may_jump: false,
        has_claim: false,
    };
    pub(super) const VALUE: Self = Self { diverges: true, ..Self::CONDITION };
    pub(super) const JUMP: Self = Self { may_fail: false, may_jump: true, ..Self::VALUE };

    pub(super) fn then(self, next: Self) -> Self {
        Self {
            is_executable: self.is_executable || next.is_executable,
            may_fail: self.may_fail || next.may_fail,
            diverges: self.diverges || next.diverges,
            may_jump: self.may_jump || next.may_jump,
            has_claim: self.has_claim || next.has_claim,
        }
    }

    pub(super) fn or_else(self, other: Self) -> Self {
        Self { diverges: self.diverges && other.diverges, ..self.then(other) }
    }

    /// The summary for a sentence that an issue may skip.
    pub(super) fn guarded(self) -> Self {
        Self { diverges: false, ..self.then(Self::CONDITION) }
    }

    /// The summary for this code in braces, where a jump may reach the end of the block.
    pub(super) fn in_braces(self) -> Self {
        Self {
            is_executable: true,
            may_fail: true,
            diverges: self.diverges && !self.may_jump,
            ..self
        }
    }
}
