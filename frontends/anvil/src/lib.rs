//! The front end for Anvil's scripts.
//!
//! No implementation of Anvil could be found, only a part of its manual. `docs/anvil.md` lists
//! what is documented and what is inferred.

mod lower;
mod runtime;
mod syntax;

use purview_core::program::Access;
use purview_frontend::editing::Editing;
use purview_frontend::reader::Reader;
use purview_frontend::{Analysis, Conventions, FrontEnd, IncludeFolder, Mode, Request};

/// The namespace that holds the standard libraries.
const LIBRARY_NAMESPACE: &str = "anvil";

pub const FRONT_END: FrontEnd = FrontEnd {
    name: "anvil",
    aliases: &[],
    extensions: &["anvil"],
    is_opt_in: false,
    analyze,
    tokens: syntax::tokens::tokens,
    is_entry_point: |name| name == "main",
    built_in_names: Vec::new,
    include_order: &[IncludeFolder::OfIncludingFile, IncludeFolder::SearchPath],
    conventions: Conventions { self_names: &["this", "class"], ..Conventions::NONE },
    editing: Editing::PLAIN,
};

fn analyze(request: Request) -> Analysis {
    let is_for_run = request.mode == Mode::Run;
    let (mut reader, main) = Reader::new("anvil", request);
    let hints = reader.builder.lint_hints();
    (hints.local_keyword, hints.unpacks_values) = (Some("var"), true);
    hints.null_literals = &["null", "undefined"];
    let lowered = lower::program(&mut reader, main);
    let mut analysis = reader.finish(&|name, access| {
        name == LIBRARY_NAMESPACE || (access == Access::Type && lowered.import_roots.contains(name))
    });
    lower::check_assignment_targets(&mut analysis, &lowered.unparsed_names);
    analysis.runner = is_for_run.then(|| runtime::runner(lowered.tables));
    analysis
}
