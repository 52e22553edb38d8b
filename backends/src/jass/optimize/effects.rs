//! What evaluating code may do, and so which code may change places.

use std::ops::{BitOr, BitOrAssign};

use purview_spec::natives::Effect;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Effects {
    reads: State,
    writes: State,
    /// It asks the game something. Such calls keep their order, and are never left out.
    asks: bool,
    /// It may end the thread.
    fails: bool,
}

/// A set of things that may change. Globals share the bits, so two may be taken for one.
type State = u64;

const TABLES: State = 1;
/// The game's own globals, and its random numbers.
const GAME: State = 2;
const FIRST_GLOBAL: usize = 2;

impl Effects {
    pub(super) const NONE: Self = Self { reads: 0, writes: 0, asks: false, fails: false };
    pub(super) const FAILS: Self = Self { fails: true, ..Self::NONE };
    pub(super) const READS_GAME: Self = Self { reads: GAME, ..Self::NONE };
    pub(super) const WRITES_GAME: Self = Self { writes: GAME, ..Self::NONE };
    pub(super) const READS_TABLE: Self = Self { reads: TABLES, ..Self::NONE };
    pub(super) const WRITES_TABLE: Self = Self { writes: TABLES, ..Self::NONE };
    /// It may do anything, such as fire a trigger or wait.
    pub(super) const ANY: Self = Self { reads: !0, writes: !0, asks: true, fails: true };

    pub(super) fn of_native(name: &str) -> Self {
        match Effect::of(name) {
            Effect::Calculates => Self::NONE,
            Effect::ReadsTable => Self::READS_TABLE,
            Effect::WritesTable => Self::WRITES_TABLE,
            Effect::Asks => Self { asks: true, ..Self::NONE },
            Effect::Draws => Self { asks: true, writes: GAME, ..Self::NONE },
            Effect::Unlimited => Self::ANY,
        }
    }

    /// Of reading the script's global at `index`, if it may be assigned.
    pub(super) fn reading(index: usize) -> Self {
        Self { reads: state_of(index), ..Self::NONE }
    }

    pub(super) fn assigning(index: usize) -> Self {
        Self { writes: state_of(index), ..Self::NONE }
    }

    pub(super) fn asks(self) -> bool {
        self.asks
    }

    pub(super) fn writes(self) -> bool {
        self.writes != 0
    }

    /// Whether nothing would show if the code were not evaluated.
    pub(super) fn can_be_skipped(self) -> bool {
        !self.writes() && !self.asks && !self.fails
    }

    /// Whether `other` may change what this code reads.
    pub(super) fn is_changed_by(self, other: Self) -> bool {
        self.reads & other.writes != 0
    }

    /// Whether this code can run after `other` in place of before it.
    ///
    /// A failure may overtake a question, whose answer is then of no use. Otherwise no wrapper of a
    /// hashtable that is made at start-up could take a native's result as its argument.
    pub(super) fn can_follow(self, other: Self) -> bool {
        if self.can_be_skipped() || other.can_be_skipped() {
            return !self.is_changed_by(other) && !other.is_changed_by(self);
        }
        !self.writes() && !other.writes() && !other.asks
    }
}

fn state_of(global: usize) -> State {
    1 << (FIRST_GLOBAL + global % (State::BITS as usize - FIRST_GLOBAL))
}

impl BitOr for Effects {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            reads: self.reads | other.reads,
            writes: self.writes | other.writes,
            asks: self.asks | other.asks,
            fails: self.fails | other.fails,
        }
    }
}

impl BitOrAssign for Effects {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}
