//! Functions that exist only in the interpreter. Their names have spaces, so no program can call
//! them.

pub(crate) const REAL_FROM_BITS: &str = "real from bits";
pub(crate) const BITS_OF_REAL: &str = "bits of real";
/// Replaces the body of a function that is accepted only because of its pjass annotation.
pub(crate) const UNCHECKED: &str = "unchecked code";
/// Makes the calls that `main` would make for the initializers, when a run starts elsewhere.
pub(crate) const STARTUP: &str = "start up";
