//! The front end for Gentee 3.
//!
//! Like the real compiler it makes one pass, because includes, macros and types decide how the text
//! below them is parsed. The stages are `syntax`, `lower`, `typing` and `runtime`.

mod lower;
mod runtime;
mod syntax;
mod typing;

use purview_frontend::editing::Editing;
use purview_frontend::reader::Reader;
use purview_frontend::{Analysis, Conventions, FrontEnd, IncludeFolder, Mode, Request};

use self::lower::{Lowered, host};
use self::typing::{CheckOptions, name_checks, opaque};

pub const FRONT_END: FrontEnd = FrontEnd {
    name: "gentee",
    aliases: &[],
    extensions: &["g"],
    is_opt_in: false,
    analyze,
    tokens: syntax::tokens,
    is_entry_point: |_| false,
    built_in_names: Vec::new,
    include_order: &[IncludeFolder::OfIncludingFile, IncludeFolder::SearchPath],
    conventions: Conventions::NONE,
    editing: Editing::PLAIN,
};

fn analyze(request: Request) -> Analysis {
    let is_for_run = request.mode == Mode::Run;
    let (reader, main) = Reader::new("gentee", request);
    let lowered = lower::program(reader, main);
    let Lowered { reader, has_library, has_unread_source, retyped, catalog, terms } = lowered;
    let keeps_operations = reader.builder.keeps_operations;
    let mut analysis = reader.finish(&|name, access| host::provides(name, access, has_library));
    name_checks::calls_of_variables(&mut analysis);
    if !has_unread_source {
        name_checks::variables_as_types(&mut analysis);
    }
    let has_unread_source =
        has_unread_source || analysis.diagnostics.iter().any(|it| it.rule == "gentee/syntax");
    let options = CheckOptions { has_library, has_unread_source, is_for_run };
    let typed = typing::check(&mut analysis, &catalog, &terms, options);
    if let Some(resolved) = analysis.resolved.as_mut().filter(|_| keeps_operations) {
        resolved.graph.program.lint_hints.opaque_variables =
            opaque::variables(resolved, &catalog, &retyped);
    }
    analysis.runner = typed.filter(|_| is_for_run).map(|it| runtime::runner(catalog, it.0, it.1));
    analysis
}
