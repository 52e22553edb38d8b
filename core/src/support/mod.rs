//! Data structures and algorithms that know nothing of programs.

pub mod ids;
pub mod spelling;
