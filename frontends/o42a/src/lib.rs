//! The front end for o42a 0.2.8.

mod assignments;
mod code;
mod imports;
mod library;
mod literals;
mod lower;
mod runtime;
mod syntax;

use std::sync::Arc;

use purview_core::evaluate::evaluate;
use purview_core::policy::EqualNames::ByWords;
use purview_frontend::reader::{Input, Reader};
use purview_frontend::tokens;
use purview_frontend::{Analysis, Conventions, FrontEnd, IncludeFolder, Request};

pub const FRONT_END: FrontEnd = FrontEnd {
    name: "o42a",
    aliases: &[],
    extensions: &["o42a"],
    analyze,
    tokens: syntax::tokens,
    is_name: |text| tokens::is_identifier(text, " -") && !text.ends_with([' ', '-']),
    is_entry_point: |_| false,
    built_in_names: Vec::new,
    include_order: &[IncludeFolder::OfIncludingFile, IncludeFolder::SearchPath],
    conventions: Conventions::NONE,
};

fn analyze(request: Request) -> Analysis {
    // A local has one value from its declaration on, so there is no flow to follow.
    let (mut reader, main) = Reader::new("o42a", Request { lints: &[], ..request });
    let tree = syntax::parse(&mut reader, &main);
    if reader.is_abandoned() {
        return reader.finish(&|_, _| false);
    }
    let is_for_run = reader.builder.keeps_operations;
    let mut notes = lower::file(&mut reader, &tree);
    let module = module_name(&main);
    // Under a policy that tells `Print` from `print`, both still mean the library's.
    let is_external = |name: &str, _| {
        notes.maybe_unseen.contains(name) || {
            let name = ByWords.fold(name);
            name == module || notes.known.contains(&*name)
        }
    };
    let mut analysis = reader.finish(&is_external);
    notes.assignments.check(&mut analysis);
    imports::advise(&mut analysis);
    if is_for_run {
        notes.table.module_name.get_or_insert(module);
        let table = Arc::new(notes.table);
        analysis.runner = Some(Box::new(move |resolved, settings| {
            evaluate(resolved, runtime::Objects::new(table.clone()), settings)
        }));
    }
    analysis
}

/// A module answers to the name of its file, in which `_` stands for a space.
fn module_name(file: &Input) -> String {
    let stem = file.name.rsplit(['/', '\\']).next().and_then(|it| it.split('.').next());
    ByWords.fold(&stem.unwrap_or_default().replace('_', " ")).into()
}
