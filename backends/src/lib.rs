//! The back ends of purview, which turn a front end's result into text for other programs.
//!
//! This crate is an internal part of `purview`; only that crate's interface is stable.

pub mod dialect;
pub mod jass;
pub mod map;
pub mod picture;
