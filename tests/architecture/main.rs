//! Checks the structure of the source code: which modules may depend on which, and that each
//! language is complete.

mod cjass_stages;
mod boundaries;
mod core_layers;
mod languages;
mod layers;
mod source;
