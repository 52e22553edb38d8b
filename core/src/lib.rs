//! The language-neutral core of purview, which finds the declaration that each name refers to.
//!
//! A front end describes what was written as a [`program::Program`]. A [`policy::Policy`] says what
//! that means for scope, and [`resolve::resolve`] combines the two. Nothing here names a language,
//! or touches a file, the clock or the terminal.
//!
//! The modules form layers, and each imports only from earlier ones: [`support`], [`source`],
//! [`program`], [`policy`], [`graph`], [`resolve`]. Above them are [`checks`], [`lints`],
//! [`explain`] and [`evaluate`], which do not import one another.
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
