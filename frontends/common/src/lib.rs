//! The interface between purview and its front ends, and the code that front ends share.
//!
//! Each language's crate exports one [`FrontEnd`].
//!
//! This crate is an internal part of `purview`; only that crate's interface is stable.

pub mod analysis;
pub mod dynamic;
pub mod editing;
mod front_end;
pub mod limits;
pub mod lines;
pub mod numbers;
pub mod parse_errors;
pub mod phrases;
pub mod precedence;
pub mod reader;
pub mod sketch;
pub mod steps;
pub mod tokens;

pub use self::analysis::Analysis;
pub use self::front_end::{
    Conventions, FrontEnd, IncludeFolder, Mode, PinnedName, Reflection, Request,
};
pub use self::limits::STACK_BYTES;
