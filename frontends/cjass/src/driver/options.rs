//! The settings that a caller can give.

use purview_core::policy::Lint;
use purview_core::source::loader::SourceFile;
use purview_frontend::Mode;

use crate::shared::config::{Config, Goal};

/// The settings that only cJass has. They are passed as [`Request::language_options`].
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The game's `common.j` and `Blizzard.j`. With them, every name is checked.
    pub api: Vec<SourceFile>,
    pub debug: bool,
    pub auto_flush: bool,
    /// JassHelper's `[noimplicitthis]`: a member can only be named after a dot.
    pub no_implicit_this: bool,
    /// JassHelper's `--scriptonly`: no map is built, so `//! external` has nothing to change.
    pub script_only: bool,
    /// As in cohadar's JassHelper: a library is initialized wholly before the next one's structs.
    pub initializes_by_library: bool,
    /// Whether Zinc's libraries go first. By default they do if the program also uses cJass.
    pub zinc_goes_first: Option<bool>,
    /// The text of the macro `DATE`.
    pub date: String,
    /// The text of the macro `TIME`.
    pub time: String,
    /// Whether compilation produces vJass instead of JASS2.
    pub emits_vjass: bool,
    /// Whether to stop once the declarations are known, and give only an [`Inventory`].
    pub takes_inventory: bool,
    pub test: Test,
}

/// How a run tests a part of a program. Nothing else heeds it.
#[derive(Clone, Debug, Default)]
pub struct Test {
    /// The function to run in place of `main`.
    pub entry: Option<String>,
    pub skips_initializers: bool,
    /// Whether a native without a body does nothing, where it would stop the run.
    pub stubs_natives: bool,
    /// Files whose functions replace those of the game that have the same names.
    pub natives: Vec<SourceFile>,
}

static NO_TEST: Test =
    Test { entry: None, skips_initializers: false, stubs_natives: false, natives: Vec::new() };

impl Options {
    pub(super) fn config<'a>(
        &'a self,
        mode: Mode,
        defines: &'a [String],
        lints: &'a [Lint],
    ) -> Config<'a> {
        let test = if mode == Mode::Run { &self.test } else { &NO_TEST };
        Config {
            goal: match mode {
                Mode::Check => Goal::Check,
                Mode::Run => Goal::Run,
                Mode::Compile if self.emits_vjass => Goal::Vjass,
                Mode::Compile => Goal::Jass,
            },
            api: &self.api,
            is_api: false,
            defines,
            lints,
            debug: self.debug,
            auto_flush: self.auto_flush,
            script_only: self.script_only,
            zinc_goes_first: self.zinc_goes_first,
            initializes_by_library: self.initializes_by_library,
            date: &self.date,
            time: &self.time,
            entry: test.entry.as_deref().filter(|it| *it != "main"),
            skips_initializers: test.skips_initializers,
            stubs_natives: test.stubs_natives,
            natives: &test.natives,
        }
    }
}
