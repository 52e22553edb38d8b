//! Which declaration does a name mean, and how long does it live?
//!
//! This library answers that for each [`Language`], and for yours, under their own scoping rules or
//! any others. It also compiles cJass and vJass to JASS2. It touches no files: the caller passes the
//! main one, and a [`Loader`] for those that it includes.
//!
//! | To | Call |
//! |---|---|
//! | find errors | [`check`] |
//! | bind names, and ask why | [`resolve`], then [`Resolution::explain`] or [`Resolution::graph`] |
//! | change the rules | [`Policy::from_toml`], and [`Options::policy`] |
//! | read what a rule says | [`Rule::named`] |
//! | build a program without a parser | [`Program`] |
//! | run a program | [`run`] |
//! | see what other rules would change | [`compare()`], [`diff()`] |
//! | do all of that for a language of your own | [`syntax`] |
//! | compile a script or a map | [`compile()`], [`Map`], [`SourceMap`] |
//!
//! ```
//! use purview::{Emit, Options, SourceFile};
//!
//! let source = SourceFile::new("hello.cj", "nothing main() { if true { integer n = 1 } }");
//! let compilation = purview::compile(source, &mut Vec::new(), &Options::default(), Emit::Jass);
//! assert!(!compilation.report.has_errors());
//! let script = String::from_utf8(compilation.script.unwrap()).unwrap();
//! assert!(script.contains("local integer cjlocgn_00000000"));
//! ```
//!
//! Everything documented here keeps working in later releases, which may add fields and variants. The
//! wording of messages may change, and so may the crates `purview-*` behind this one.

#![warn(clippy::exhaustive_enums, clippy::exhaustive_structs)]

mod analysis;
pub mod compare;
mod compile;
pub mod diff;
#[doc(hidden)]
#[expect(clippy::exhaustive_enums, clippy::exhaustive_structs, reason = "only the binary uses it")]
pub mod editor;
mod explain;
mod language;
#[doc(hidden)]
#[expect(clippy::exhaustive_enums, reason = "only the binary uses it")]
pub mod page;
mod policy;
mod report;
mod resolution;
mod run;
pub mod syntax;

// These are the only items of an inner crate that are stable, with their methods and traits.
use purview_frontend::Mode;

use self::analysis::{lints, threads};
pub use purview_core::evaluate::EventKind;
pub use purview_core::explain::initialization::StepKind;
pub use purview_core::resolve::binding::BindingKind;
pub use purview_core::source::diagnostic::Severity;
pub use purview_core::source::loader::{Loader, SourceFile};

pub use self::analysis::level::{ALL_WARNINGS, Level};
pub use self::analysis::options::{Emit, Options};
pub use self::compare::compare;
pub use self::compile::layout::{Flush, FunctionLayout, Slot, SlotVariable};
#[doc(hidden)]
pub use self::compile::map::program::MapProgram;
pub use self::compile::map::{Map, MapError};
pub use self::compile::source_map::SourceMap;
#[doc(hidden)]
pub use self::compile::source_map::{Located, LocatedName};
pub use self::compile::{Compilation, compile};
pub use self::diff::diff;
pub use self::explain::{Explanation, SearchedScope};
pub use self::language::Language;
pub use self::policy::Policy;
pub use self::policy::axis::Axis;
pub use self::policy::rule::Rule;
pub use self::report::{Diagnostic, Edit, Fix, Note, Place, Report};
pub use self::resolution::program::Program;
pub use self::resolution::uses::Use;
pub use self::resolution::{GraphFormat, Initialization, InitializationStep, Resolution};
pub use self::run::{Event, Run};

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;

/// The version of every JSON document that purview writes.
pub const JSON_VERSION: u32 = 1;

/// Finds a program's errors and warnings.
pub fn check(main: SourceFile, loader: &mut dyn Loader, options: &Options) -> Report {
    threads::run(|| {
        let analysis = lints::analyze(main, loader, options);
        Report::new(analysis.sources, analysis.diagnostics)
    })
}

/// Finds the declaration behind each use of a name.
pub fn resolve(main: SourceFile, loader: &mut dyn Loader, options: &Options) -> Resolution {
    threads::run(|| Resolution::new(lints::analyze(main, loader, options)))
}

/// Runs a program, unless it has errors.
pub fn run(main: SourceFile, loader: &mut dyn Loader, options: &Options) -> Run {
    threads::run(|| Run::new(analysis::analyze(main, loader, options, Mode::Run), options))
}
