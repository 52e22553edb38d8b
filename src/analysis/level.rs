//! How seriously each warning is taken.

use purview_core::source::diagnostic::{Diagnostic, Diagnostics, Severity};

use crate::Options;
use crate::policy::rule::short_name;

/// What becomes of a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    Off,
    Warning,
    Error,
}

/// The name in [`Options::levels`](crate::Options::levels) for every warning that is not off.
pub const ALL_WARNINGS: &str = "warnings";

/// A front end reports these as warnings. They are errors unless a level or a comment names them.
pub(crate) fn is_error_by_default(rule: &str) -> bool {
    rule == "cjass/unset-variable"
}

/// An error stays one, whatever the levels say.
pub(crate) fn apply(levels: &[(String, Level)], diagnostics: &mut Diagnostics) {
    diagnostics.retain(|diagnostic: &mut Diagnostic| {
        if diagnostic.severity == Severity::Warning {
            let default =
                if is_error_by_default(&diagnostic.rule) { Level::Error } else { Level::Warning };
            match level_of(levels, &diagnostic.rule, default) {
                Level::Off => return false,
                Level::Warning => {}
                Level::Error => diagnostic.severity = Severity::Error,
            }
        }
        true
    });
}

/// A level for the rule by name wins over one for all warnings, and a later over an earlier.
pub(crate) fn level_of(levels: &[(String, Level)], rule: &str, default: Level) -> Level {
    let short = short_name(rule);
    let last = |is_meant: &dyn Fn(&str) -> bool| {
        levels.iter().rev().find(|(name, _)| is_meant(name)).map(|(_, level)| *level)
    };
    let for_all = last(&|name| name == ALL_WARNINGS).filter(|_| default == Level::Warning);
    last(&|name| name == rule || name == short).or(for_all).unwrap_or(default)
}

impl Options {
    /// For a warning that the binary gives by itself.
    #[doc(hidden)]
    pub fn level_of(&self, rule: &str) -> Level {
        level_of(&self.levels, rule, Level::Warning)
    }
}
