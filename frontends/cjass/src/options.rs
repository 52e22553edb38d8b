//! What a caller can choose about one run.

use purview_core::lints::Lint;
use purview_core::source::loader::SourceFile;

use super::ir::EarlyPrinter;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The game's `common.j` and `Blizzard.j`. With them, every name is checked.
    pub api: Vec<SourceFile>,
    /// Whether the program is those files itself, whose natives stand above their globals.
    pub(crate) is_api: bool,
    /// Macros that hold from the start, each `NAME` or `NAME=TEXT`.
    pub(crate) defines: Vec<String>,
    pub debug: bool,
    pub auto_flush: bool,
    /// JassHelper's `[noimplicitthis]`: a member is named only after a dot.
    pub no_implicit_this: bool,
    /// JassHelper's `--scriptonly`: no map is built, so `//! external` has nothing to change.
    pub script_only: bool,
    /// The text of `DATE`.
    pub date: String,
    /// The text of `TIME`.
    pub time: String,
    /// Whether a compilation is to give vJass in place of JASS2.
    pub emits_vjass: bool,
    pub(crate) target: Target,
    /// For [`Target::Jass`], if the back end needs nothing of the script as a whole.
    pub early_printer: Option<EarlyPrinter>,
    /// The warnings that will be sought in the analysis.
    pub(crate) lints: Vec<Lint>,
}

/// What the front end is to produce, besides diagnostics and bindings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Target {
    /// Nothing: the program is only checked, and may be a part of a map.
    #[default]
    Check,
    /// A runner.
    Run,
    /// Plain functions and arrays.
    Jass,
    /// Plain functions inside the program's own libraries and structs.
    Vjass,
}
