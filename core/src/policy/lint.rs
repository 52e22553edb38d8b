//! The names of the warnings that a policy can turn on.

use strum::{Display, EnumIter, EnumString, IntoStaticStr};

/// A warning. Its full name is `POLICY/NAME`, and each policy lists those that are on by default.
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
    HandleLeak,
    ObjectLeak,
    UseAfterDestroy,
    Desync,
    MisplacedWait,
    MissingFunction,
    UnsetGlobal,
    OutOfRange,
    MissingOperator,
    /// This warning is about comments, so the library reports it.
    UnknownWarning,
}

impl Lint {
    /// Whether the warning needs types, so that a back end reports it from the compiled program.
    pub fn needs_back_end(self) -> bool {
        (Self::HandleLeak..=Self::MissingOperator).contains(&self)
    }

    /// The warnings of a policy that neither lists its own nor extends another policy.
    pub(crate) const DEFAULTS: [Self; 11] = [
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
