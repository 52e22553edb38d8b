//! General data structures and algorithms, which do not depend on the rest of the core.

pub mod assignment;
pub mod dataflow;
pub mod ids;
pub mod spelling;
