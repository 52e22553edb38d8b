//! The level of each warning: off, warning or error.

use purview_core::source::diagnostic::{Diagnostic, Diagnostics, Severity};

use crate::Options;
use crate::policy::rule::short_name;

/// How a warning is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    Off,
    Warning,
    Error,
}

/// The name in [`Options::levels`](crate::Options::levels) for every warning that is not off.
pub const ALL_WARNINGS: &str = "warnings";

/// Whether a rule that its front end reports as a warning is an error, unless a level or a
/// suppression comment names it.
pub(crate) fn is_error_by_default(rule: &str) -> bool {
    rule == "cjass/unset-variable"
}

/// Drops and promotes warnings. Levels never affect errors.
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

/// An entry that names the rule overrides one for all warnings, and later entries override earlier.
pub(crate) fn level_of(levels: &[(String, Level)], rule: &str, default: Level) -> Level {
    let short = short_name(rule);
    let last = |matches: &dyn Fn(&str) -> bool| {
        levels.iter().rev().find(|(name, _)| matches(name)).map(|(_, level)| *level)
    };
    let for_all = last(&|name| name == ALL_WARNINGS).filter(|_| default == Level::Warning);
    last(&|name| name == rule || name == short).or(for_all).unwrap_or(default)
}

impl Options {
    /// The level of a warning that the binary itself reports.
    #[doc(hidden)]
    pub fn level_of(&self, rule: &str) -> Level {
        level_of(&self.levels, rule, Level::Warning)
    }
}
