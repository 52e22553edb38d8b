//! What evaluating code may do, and so which code may change places.

use std::ops::{BitOr, BitOrAssign};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Effects(u8);

/// Natives whose result depends only on their arguments.
const PURE: [&str; 7] = ["I2R", "R2I", "I2S", "R2S", "S2I", "S2R", "GetHandleId"];
const TABLE_READS: [&str; 2] = ["Load", "HaveSaved"];
/// Prefixes of natives that only answer a question.
const QUESTIONS: [&str; 9] = [
    "Get",
    "Is",
    "BlzGet",
    "BlzIs",
    "BlzBit",
    "BlzGroupGet",
    "BlzGroupUnitAt",
    "String",
    "Convert",
];
/// Other natives that only answer, or make an object that nothing else knows of yet.
#[rustfmt::skip]
const HARMLESS: [&str; 25] = [
    "Sin", "Cos", "Tan", "Asin", "Acos", "Atan", "Atan2", "SquareRoot", "Pow", "Deg2Rad", "Rad2Deg",
    "SubString", "OrderId", "Player", "FirstOfGroup", "Condition", "Filter", "Location", "Rect",
    "InitHashtable", "CreateTrigger", "CreateTimer", "CreateGroup", "CreateForce", "CreateRegion",
];
/// Prefixes that contradict the lists above. Nothing may move past the local player.
const BARRIERS: [&str; 4] = ["LoadGame", "GetRandom", "GetLocalPlayer", "BlzGetLocal"];

impl Effects {
    pub(super) const NONE: Self = Self(0);
    /// It reads a global that may be assigned, or a hashtable.
    pub(super) const READS: Self = Self(1);
    /// It asks the game something. Such calls keep their order, and are never left out.
    pub(super) const ASKS: Self = Self(2);
    /// It may end the thread.
    pub(super) const FAILS: Self = Self(4);
    /// It may do anything, such as assign a global, fire a trigger or wait.
    pub(super) const ANY: Self = Self(15);

    pub(super) fn of_native(name: &str) -> Self {
        let has_prefix = |prefixes: &[&str]| prefixes.iter().any(|it| name.starts_with(it));
        if has_prefix(&BARRIERS) {
            Self::ANY
        } else if PURE.contains(&name) {
            Self::NONE
        } else if has_prefix(&TABLE_READS) {
            Self::READS
        } else if has_prefix(&QUESTIONS) || HARMLESS.contains(&name) {
            Self::ASKS
        } else {
            Self::ANY
        }
    }

    /// Whether nothing would show if the code were not evaluated.
    pub(super) fn can_be_skipped(self) -> bool {
        self | Self::READS == Self::READS
    }

    /// Whether this code can run after `other` in place of before it.
    ///
    /// A failure may overtake a question, whose answer is then of no use. Otherwise no wrapper of a
    /// hashtable that is made at start-up could take a native's result as its argument.
    pub(super) fn can_follow(self, other: Self) -> bool {
        let is_overtaken = other.0 & Self::ASKS.0 != 0 && !self.can_be_skipped();
        self == Self::NONE || other == Self::NONE || (self | other != Self::ANY && !is_overtaken)
    }
}

impl BitOr for Effects {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Effects {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
