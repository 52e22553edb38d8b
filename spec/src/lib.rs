//! The scoping policies that ship with purview, and their rules with runnable examples.
//!
//! This crate is an internal part of `purview`; only that crate's interface is stable.

pub mod axes;
pub mod catalog;
pub mod dialects;
pub mod editing;
pub mod glossary;
pub mod lessons;
pub mod misconceptions;
pub mod natives;
pub mod playground;
pub mod policies;
pub mod rules;
pub mod samples;
pub mod switches;
