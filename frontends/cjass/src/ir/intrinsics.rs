//! Functions that only a run has. No program can spell their names.

pub(crate) const REAL_FROM_BITS: &str = "real from bits";
pub(crate) const BITS_OF_REAL: &str = "bits of real";
/// Stands for the body of a function that only its pjass annotation lets through.
pub(crate) const UNCHECKED: &str = "unchecked code";
