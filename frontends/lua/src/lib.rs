//! The front end for Lua 5.4. Its stages are `syntax`, `lower` and `runtime`.

mod lower;
mod runtime;
mod syntax;

use std::sync::LazyLock;

use purview_core::program::Access;
use purview_core::source::text::decode;
use purview_frontend::editing::Editing;
use purview_frontend::reader::Reader;
use purview_frontend::{Analysis, Conventions, FrontEnd, Mode, Reflection, Request};

/// The variable whose fields the undeclared names are.
const ENVIRONMENT: &str = "_ENV";

/// The names that Lua's own interpreter provides, one on each line.
const GLOBAL_NAMES: &str = include_str!("globals.txt");

pub const FRONT_END: FrontEnd = FrontEnd {
    name: "lua",
    aliases: &[],
    extensions: &["lua"],
    is_opt_in: true,
    analyze,
    tokens: syntax::tokens,
    is_entry_point: |_| false,
    built_in_names: || GLOBAL_NAMES.lines().collect(),
    include_order: &[],
    conventions: Conventions {
        reflection: Some(Reflection {
            words: &["_G", ENVIRONMENT, "debug", "load", "loadstring"],
            has_keyword_arguments: false,
            pinned_names: |_| Vec::new(),
        }),
        ..Conventions::NONE
    },
    editing: Editing { comment_marks: &[["--[[", "]]"], ["--", "\n"]], ..Editing::PLAIN },
};

fn analyze(request: Request) -> Analysis {
    let (is_for_run, lints) = (request.mode == Mode::Run, request.lints);
    // A string holds the bytes of the file, whatever their encoding.
    let (mut reader, main) = Reader::with_decoder("lua", request, decode);
    let (actions, facts) = lower::chunk(&mut reader, &main, is_for_run);
    let mut analysis = reader.finish(&|name, access| access != Access::Jump && is_built_in(name));
    if let Some(resolved) = analysis.resolved.as_mut().filter(|_| !lints.is_empty()) {
        lower::lint_hints::add(resolved, is_for_run);
    }
    lower::rules::check(&mut analysis, &facts);
    analysis.runner = is_for_run.then(|| runtime::runner(main, actions));
    analysis
}

fn is_built_in(name: &str) -> bool {
    static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| GLOBAL_NAMES.lines().collect());
    NAMES.binary_search(&name).is_ok()
}
