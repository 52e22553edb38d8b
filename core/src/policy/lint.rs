//! The names of the warnings that a policy can turn on.

use strum::{Display, EnumIter, EnumString, IntoStaticStr};

/// Each policy has these, as `POLICY/NAME`, and lists those that are on by default.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Hash,
    PartialOrd,
    Ord,
    Display,
    EnumIter,
    EnumString,
    IntoStaticStr,
)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Lint {
    AccidentalGlobal,
    SharedGlobal,
    OverwrittenBuiltin,
    HiddenFunction,
    NeverSet,
    UseAfterBlock,
    UseBeforeLocal,
    ReadBeforeSet,
    UnbalancedAssignment,
    AssignedCounter,
    CapturedAssignment,
    LaterInitializer,
    UnusedVariable,
    UnusedValue,
    UnusedParameter,
    UnusedLoopVariable,
    UnusedGlobal,
    ShadowedVariable,
    ShadowedGlobal,
    RedeclaredVariable,
    /// It needs types, so a back end finds it.
    HandleLeak,
    /// It is about comments, so the caller finds it.
    UnknownWarning,
}

impl Lint {
    /// Those of a policy that lists none and extends none.
    pub(crate) const USUAL: [Self; 11] = [
        Self::AccidentalGlobal,
        Self::OverwrittenBuiltin,
        Self::HiddenFunction,
        Self::NeverSet,
        Self::UseAfterBlock,
        Self::UseBeforeLocal,
        Self::ReadBeforeSet,
        Self::UnbalancedAssignment,
        Self::UnusedVariable,
        Self::UnusedValue,
        Self::UnknownWarning,
    ];
}
