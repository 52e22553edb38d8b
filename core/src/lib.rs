//! The language-neutral heart of purview: which declaration does a name mean?
//!
//! A front end describes what was written as a [`program::Program`]. A [`policy::Policy`] says
//! what that means for scope, and [`resolve::resolve`] joins the two. Nothing here names a
//! language, or touches a file, the clock or the terminal.
//!
//! This crate is an internal part of `purview`; only that crate's interface is stable.

pub mod checks;
pub mod evaluate;
pub mod explain;
pub mod graph;
pub mod lints;
pub mod policy;
pub mod program;
pub mod resolve;
pub mod source;
pub mod support;
