//! The options of the library's functions.

use purview_core::source::loader::SourceFile;

use crate::{Language, Level, Policy};

/// How a program is read. Start from [`Options::default`] and set the fields that you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// If this is `None`, the main file's extension decides, and failing that it is cJass.
    pub language: Option<Language>,
    /// Scoping rules in place of the language's own.
    pub policy: Option<Policy>,
    /// The game's `common.j` and `Blizzard.j`, in that order. With them, every name is checked.
    pub api: Vec<SourceFile>,
    /// Macros that override the program's own, each `NAME` (which is then 1) or `NAME=TEXT`.
    pub defines: Vec<String>,
    /// Keeps `debug` lines, and makes structs report their misuse.
    pub debug: bool,
    /// Sets handle locals to null wherever a function ends.
    pub auto_flush: bool,
    /// Replaces calls of functions of one expression or statement with that code. It is on by
    /// default, and has no effect with [`Self::debug`] or on vJass.
    pub inline: bool,
    /// Also inlines larger functions, folds constants, drops unused code, and shares slots by
    /// liveness. With [`Self::debug`] it does only the last, and it has no effect on vJass.
    pub optimize: bool,
    /// Shortens names and white space, for a release. It has no effect on vJass.
    pub minify: bool,
    /// Makes a compilation to JASS2 give a [`SourceMap`](crate::SourceMap).
    pub source_map: bool,
    /// Levels for warnings, each named with or without its language, or as
    /// [`ALL_WARNINGS`](crate::ALL_WARNINGS). An entry for one warning overrides an entry for all,
    /// and later entries override earlier ones.
    pub levels: Vec<(String, Level)>,
    /// Globals that the host or a plug-in provides. They cause no warnings.
    pub globals: Vec<String>,
    /// Makes a compilation say which variables share each slot, and what was flushed.
    pub layouts: bool,
    /// Makes a run record what happens to each variable.
    pub trace: bool,
    /// A run stops after this many steps. A step is about one name, operator or statement.
    pub most_steps: u64,
    /// The text of the macro `DATE`, such as `2026.01.31`.
    pub date: String,
    /// The text of the macro `TIME`, such as `23:59:59`.
    pub time: String,
    /// JassHelper's `[noimplicitthis]` setting, for when the binary replaces JassHelper.
    #[doc(hidden)]
    pub no_implicit_this: bool,
    /// JassHelper's `--scriptonly` flag, for the same use.
    #[doc(hidden)]
    pub script_only: bool,
    /// AdicHelper's `/nop` flag, for the same use.
    #[doc(hidden)]
    pub keeps_unused: bool,
    /// Set for a map that cohadar's JassHelper built, to keep its order of initialization.
    #[doc(hidden)]
    pub initializes_by_library: bool,
    /// Set when files are added to a map, so that they do not reorder its libraries.
    #[doc(hidden)]
    pub zinc_goes_first: Option<bool>,
    /// Set by the binary, to run a part of a cJass program.
    #[doc(hidden)]
    pub test: purview_cjass::Test,
}

/// The language that [`compile`](crate::compile()) writes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Emit {
    /// Plain JASS2, which the game runs.
    #[default]
    Jass,
    /// vJass without any cJass, for JassHelper.
    Vjass,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            language: None,
            policy: None,
            api: Vec::new(),
            defines: Vec::new(),
            debug: false,
            auto_flush: false,
            inline: true,
            optimize: false,
            minify: false,
            source_map: false,
            levels: Vec::new(),
            globals: Vec::new(),
            layouts: false,
            trace: false,
            most_steps: 20_000_000,
            date: "1970.01.01".into(),
            time: "00:00:00".into(),
            no_implicit_this: false,
            script_only: false,
            keeps_unused: false,
            zinc_goes_first: None,
            initializes_by_library: false,
            test: purview_cjass::Test::default(),
        }
    }
}

impl Options {
    /// These options for reading a compiler's output, in which macros and flushes are done, and
    /// about which a warning would be of no use.
    #[doc(hidden)]
    #[must_use]
    pub fn for_compiled_script(&self) -> Self {
        let levels = vec![(crate::ALL_WARNINGS.into(), Level::Off)];
        Self { defines: Vec::new(), auto_flush: false, levels, ..self.clone() }
    }

    pub(crate) fn policy_for(&self, language: Language) -> Policy {
        self.policy_over(&language.policy())
    }

    /// The rules for a program whose own are `own`.
    pub(super) fn policy_over(&self, own: &Policy) -> Policy {
        self.policy.as_ref().unwrap_or(own).applied_to(own)
    }

    pub(crate) fn language_of(&self, main: &SourceFile) -> Language {
        self.language.or_else(|| Language::of_file(&main.name)).unwrap_or_default()
    }

    pub(super) fn for_cjass(&self, emit: Emit) -> purview_cjass::Options {
        purview_cjass::Options {
            api: self.api.clone(),
            debug: self.debug,
            auto_flush: self.auto_flush,
            no_implicit_this: self.no_implicit_this,
            script_only: self.script_only,
            zinc_goes_first: self.zinc_goes_first,
            initializes_by_library: self.initializes_by_library,
            date: self.date.clone(),
            time: self.time.clone(),
            emits_vjass: emit == Emit::Vjass,
            takes_inventory: false,
            test: self.test.clone(),
        }
    }
}
