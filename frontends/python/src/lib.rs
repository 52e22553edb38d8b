//! The front end for Python, with CPython 3.11's rules of scope.

mod code;
mod lower;
mod runtime;
mod syntax;

use std::sync::LazyLock;

use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::Location;
use purview_frontend::editing::Editing;
use purview_frontend::reader::{Input, Reader};
use purview_frontend::{Analysis, Conventions, FrontEnd, Mode, Reflection, Request};
use rustc_hash::FxHashSet;

use self::syntax::encoding::{self, Refusal};

/// The built-ins, and the names that the interpreter gives each module and class.
const BUILT_IN_NAMES: &str = include_str!("built_in_names.txt");

pub const FRONT_END: FrontEnd = FrontEnd {
    name: "python",
    aliases: &["py"],
    extensions: &["py", "pyi", "pyw"],
    is_opt_in: true,
    analyze,
    tokens: syntax::tokens::tokens,
    is_entry_point: |name| name.starts_with("__") && name.ends_with("__"),
    built_in_names: || BUILT_IN_NAMES.lines().filter(|it| !it.starts_with('_')).collect(),
    include_order: &[],
    conventions: Conventions {
        reflection: Some(Reflection {
            words: &[
                "__all__",
                "globals",
                "locals",
                "vars",
                "dir",
                "eval",
                "exec",
                "modules",
                "__globals__",
            ],
            has_keyword_arguments: true,
            pinned_names: syntax::pinned_names::pinned_names,
        }),
        ..Conventions::NONE
    },
    editing: Editing { comment_marks: &[["#", "\n"]], ..Editing::PLAIN },
};

fn is_built_in(name: &str) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| BUILT_IN_NAMES.lines().collect());
    NAMES.contains(name)
}

fn analyze(mut request: Request) -> Analysis {
    let is_for_run = request.mode == Mode::Run;
    let refusal = encoding::transcode(&mut request.main.bytes, request.mode).err();
    let (mut reader, input) = Reader::new("python", request);

    let module = match refusal {
        Some(refusal) => {
            report_encoding(&mut reader, &input, refusal);
            None
        }
        None => syntax::parse(&mut reader, &input),
    };
    let Some(module) = module else { return reader.finish(&|_, _| false) };
    let damaged: Vec<_> = module.damaged.iter().map(|it| reader.locate(*it)).collect();
    let lowered = lower::module(&mut reader, &input, &module.body, is_for_run);
    let mut analysis = reader.finish(&|name, _| lowered.imports_all || is_built_in(name));
    drop_guesses(&mut analysis.diagnostics, &damaged);
    analysis.runner = is_for_run.then(|| runtime::runner(lowered));
    analysis
}

fn report_encoding(reader: &mut Reader, input: &Input, Refusal { line, message }: Refusal) {
    let start = encoding::lines(input.text.as_bytes()).take(line).map(<[u8]>::len).sum();
    let end = purview_frontend::lines::line_end(&input.text, start);
    reader.error("encoding", input.span(start, end), message);
}

/// Drops the errors about names in `damaged` statements, as they rest on how the parser recovered.
fn drop_guesses(diagnostics: &mut Diagnostics, damaged: &[Location]) {
    diagnostics.retain(|diagnostic| {
        let at = diagnostic.primary.location.start;
        let statement = damaged.get(damaged.partition_point(|it| it.end <= at));
        statement.is_none_or(|it| at < it.start)
            || ["python/syntax", "python/limit"].contains(&diagnostic.rule.as_str())
    });
}
