//! Data structures and algorithms that know nothing of programs.

pub mod assignment;
pub mod dataflow;
pub mod ids;
pub mod spelling;
