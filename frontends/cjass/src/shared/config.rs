//! The settings of one compilation, as the stages see them.

use purview_core::policy::Lint;
use purview_core::source::loader::SourceFile;

/// The driver builds this from the request and the caller's `Options`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Config<'a> {
    pub(crate) goal: Goal,
    /// The game's `common.j` and `Blizzard.j`, or nothing.
    pub(crate) api: &'a [SourceFile],
    /// Whether the program is the API itself, in which natives are declared above the globals.
    pub(crate) is_api: bool,
    /// Predefined macros, each `NAME` or `NAME=TEXT`.
    pub(crate) defines: &'a [String],
    /// The lints that will run on the analysis.
    pub(crate) lints: &'a [Lint],
    pub(crate) debug: bool,
    pub(crate) auto_flush: bool,
    /// No map is built, so an `//! external` that is not run needs no warning.
    pub(crate) script_only: bool,
    /// Each library's structs and initializer run before those of the next library.
    pub(crate) initializes_by_library: bool,
    /// Whether Zinc's libraries go first, if that is not for the program's text to decide.
    pub(crate) zinc_goes_first: Option<bool>,
    /// The text of the macro `DATE`.
    pub(crate) date: &'a str,
    /// The text of the macro `TIME`.
    pub(crate) time: &'a str,
    /// The function that a run starts at, in place of `main`.
    pub(crate) entry: Option<&'a str>,
    /// Whether a run with an entry leaves out the program's initializers.
    pub(crate) skips_initializers: bool,
    /// Whether, in a run with an entry, a native without a body does nothing.
    pub(crate) stubs_natives: bool,
    /// The files that a run reads after the program, with bodies for the game's functions.
    pub(crate) natives: &'a [SourceFile],
}

/// What the front end produces, besides diagnostics and bindings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Nothing. The program is only checked, and may be just a part of a map.
    #[default]
    Check,
    /// A runner for the interpreter.
    Run,
    /// A script of plain functions and arrays.
    Jass,
    /// Plain functions inside the program's own libraries and structs.
    Vjass,
}
