//! General data structures and algorithms, which do not depend on the rest of the core.

pub mod affinity;
pub mod assignment;
pub mod dataflow;
pub mod discard;
pub mod ids;
pub mod spelling;

/// Below this many items, handing work to another thread costs more than it saves.
pub(crate) const MIN_PARALLEL_BATCH: usize = 4096;
