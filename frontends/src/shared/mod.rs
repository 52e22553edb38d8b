//! What the front ends have in common.

pub(crate) mod analysis;
pub(crate) mod attempts;
pub(crate) mod gaps;
pub(crate) mod limits;
pub(crate) mod lines;
pub(crate) mod phrases;
pub(crate) mod reading;
pub(crate) mod work;
