//! The front end for Anvil's scripts.
//!
//! No implementation of Anvil could be found, only a part of its manual. `docs/anvil.md` lists
//! what is documented and what is inferred.

mod codes;
mod lower;
mod runtime;
mod syntax;
mod targets;

use purview_core::program::Access;
use purview_frontend::reader::Reader;
use purview_frontend::tokens;
use purview_frontend::{Analysis, Conventions, FrontEnd, IncludeFolder, Mode, Request};

/// The namespace that holds the standard libraries.
const LIBRARIES: &str = "anvil";

pub const FRONT_END: FrontEnd = FrontEnd {
    name: "anvil",
    aliases: &[],
    extensions: &["anvil"],
    analyze,
    tokens: syntax::tokens::tokens,
    is_name: |text| tokens::is_identifier(text, ""),
    is_entry_point: |name| name == "main",
    built_in_names: Vec::new,
    include_order: &[IncludeFolder::OfIncludingFile, IncludeFolder::SearchPath],
    conventions: Conventions { self_names: &["this"], ..Conventions::NONE },
};

fn analyze(request: Request) -> Analysis {
    let is_for_run = request.mode == Mode::Run;
    let (mut reader, main) = Reader::new("anvil", request);
    let for_lints = reader.builder.lint_hints();
    (for_lints.local_keyword, for_lints.unpacks_values) = (Some("var"), true);
    for_lints.null_literals = &["null", "undefined"];
    let notes = lower::program(&mut reader, main);
    let mut analysis = reader.finish(&|name, access| {
        name == LIBRARIES || (access == Access::Type && notes.import_roots.contains(name))
    });
    targets::check(&mut analysis, &notes.doubtful_names);
    analysis.runner = is_for_run.then(|| runtime::runner(notes.tables));
    analysis
}
