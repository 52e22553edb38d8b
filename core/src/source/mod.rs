//! Source files, positions in them, and diagnostics.

pub mod diagnostic;
pub mod files;
pub mod loader;
pub mod span;
pub mod text;
