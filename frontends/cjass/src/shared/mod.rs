//! What every stage uses: the configuration, the limits, the rule names and a few messages.

pub(crate) mod config;
pub(crate) mod limits;
pub(crate) mod messages;
pub(crate) mod rule;
pub(crate) mod spelling;
