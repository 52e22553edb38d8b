//! Checks the structure of the source code: which modules may depend on which.

mod cjass_stages;
mod core_layers;
mod layers;
mod source;
