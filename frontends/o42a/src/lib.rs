//! The front end for o42a 0.2.8.

mod lower;
mod runtime;
mod syntax;

use std::sync::Arc;

use purview_core::evaluate::evaluate;
use purview_core::policy::EqualNames::ByWords;
use purview_frontend::editing::Editing;
use purview_frontend::reader::{Input, Reader};
use purview_frontend::{Analysis, Conventions, FrontEnd, IncludeFolder, Request};

pub const FRONT_END: FrontEnd = FrontEnd {
    name: "o42a",
    aliases: &[],
    extensions: &["o42a"],
    is_opt_in: false,
    analyze,
    tokens: syntax::tokens,
    is_entry_point: |_| false,
    built_in_names: Vec::new,
    include_order: &[IncludeFolder::OfIncludingFile, IncludeFolder::SearchPath],
    conventions: Conventions::NONE,
    editing: Editing { comment_marks: &[["~~", "~~"]], ..Editing::PLAIN },
};

fn analyze(request: Request) -> Analysis {
    // A local never changes after its declaration, so the flow lints do not apply.
    let (mut reader, main) = Reader::new("o42a", Request { lints: &[], ..request });
    let tree = syntax::parse(&mut reader, &main);
    if reader.is_abandoned() {
        return reader.finish(&|_, _| false);
    }
    let is_for_run = reader.builder.keeps_operations;
    let mut lowered = lower::file(&mut reader, &tree);
    let module = module_name(&main);
    // Library names are folded, so `Print` is still found under a case-sensitive policy.
    let is_external = |name: &str, _| {
        lowered.possibly_external.contains(name) || {
            let name = ByWords.fold(name);
            name == module || lowered.library_names.contains(&*name)
        }
    };
    let mut analysis = reader.finish(&is_external);
    lowered.assignments.check(&mut analysis);
    lower::add_import_help(&mut analysis);
    if is_for_run {
        lowered.tables.module_name.get_or_insert(module);
        let tables = Arc::new(lowered.tables);
        analysis.runner = Some(Box::new(move |resolved, settings| {
            evaluate(resolved, runtime::O42a::new(tables.clone()), settings)
        }));
    }
    analysis
}

/// A module is named after its file, with `_` read as a space.
fn module_name(file: &Input) -> String {
    let stem = file.name.rsplit(['/', '\\']).next().and_then(|it| it.split('.').next());
    ByWords.fold(&stem.unwrap_or_default().replace('_', " ")).into()
}
