//! How a statement can end, as far as is needed to tell what is never reached.

/// The default is the flow of a field, a clause or an import, which do not run.
#[derive(Clone, Copy, Default)]
pub(super) struct Flow {
    pub(super) runs: bool,
    pub(super) may_fail: bool,
    /// Whether it never goes on to what follows it.
    pub(super) stops: bool,
    /// Whether it may repeat or leave a block.
    pub(super) may_jump: bool,
    pub(super) has_claim: bool,
}

impl Flow {
    pub(super) const CONDITION: Self =
        Self { runs: true, may_fail: true, stops: false, may_jump: false, has_claim: false };
    pub(super) const VALUE: Self = Self { stops: true, ..Self::CONDITION };
    pub(super) const JUMP: Self = Self { may_fail: false, may_jump: true, ..Self::VALUE };

    pub(super) fn then(self, next: Self) -> Self {
        Self {
            runs: self.runs || next.runs,
            may_fail: self.may_fail || next.may_fail,
            stops: self.stops || next.stops,
            may_jump: self.may_jump || next.may_jump,
            has_claim: self.has_claim || next.has_claim,
        }
    }

    pub(super) fn or_else(self, other: Self) -> Self {
        Self { stops: self.stops && other.stops, ..self.then(other) }
    }

    /// The flow of a sentence that an issue may skip.
    pub(super) fn guarded(self) -> Self {
        Self { stops: false, ..self.then(Self::CONDITION) }
    }

    /// The flow of braces around this, at whose end a jump may arrive.
    pub(super) fn in_braces(self) -> Self {
        Self { runs: true, may_fail: true, stops: self.stops && !self.may_jump, ..self }
    }
}
