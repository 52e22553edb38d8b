//! The front end for cJass, and for the vJass that it extends, which includes Zinc.
//!
//! ```text
//! preprocess → syntax → assemble → elaborate → lower → ir
//! ```
//!
//! Beside this pipeline, `migration` warns about differences from AdicHelper, `to_vjass` writes
//! vJass, `interpret` runs the IR, `editing` reads tokens for an editor, and `memory` saves work
//! after an edit. `driver` calls the stages in order.

mod assemble;
mod driver;
mod editing;
mod elaborate;
mod interpret;
pub mod inventory;
pub mod ir;
mod lower;
mod memory;
mod migration;
mod preprocess;
mod shared;
mod syntax;
mod to_vjass;

use purview_frontend::{Conventions, FrontEnd, IncludeFolder};

pub use self::driver::{Edited, Options, Output, Test, analyze_edited};
pub use self::memory::Memory;
pub use self::preprocess::{SUPPORT_FILE, is_zinc_file};

pub const FRONT_END: FrontEnd = FrontEnd {
    name: "cjass",
    aliases: &["vjass", "jass", "zinc"],
    extensions: &["cj", "j", "cjass", "vj", "vjass", "ai", "zn"],
    is_opt_in: false,
    analyze: driver::analyze,
    tokens: preprocess::tokens,
    is_entry_point: |name| {
        ["main", "config", "onInit", "onDestroy"].contains(&name) || name.starts_with("InitTrig")
    },
    built_in_names: Vec::new,
    include_order: &[
        IncludeFolder::SearchPath,
        IncludeFolder::OfIncludingFile,
        IncludeFolder::OfEarlierIncludes,
        IncludeFolder::Current,
    ],
    conventions: Conventions {
        self_names: &["this", "thistype"],
        non_overriding_methods: &["create", "destroy", "onInit", "onDestroy"],
        is_internal_name: |name| name.contains("cj"),
        reflection: None,
    },
    editing: editing::EDITING,
};
