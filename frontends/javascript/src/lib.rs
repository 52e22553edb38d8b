//! The front end for JavaScript's scripts and modules. A run does what Node 20 does.

mod checks;
mod host;
mod instructions;
mod lower;
mod runtime;
mod syntax;

use oxc_allocator::Allocator;
use purview_core::program::OperationHint;
use purview_core::source::text::{decode, encode};
use purview_frontend::editing::Editing;
use purview_frontend::reader::Reader;
use purview_frontend::{Analysis, Conventions, FrontEnd, Mode, Reflection, Request};
use strum::VariantArray;

use self::lower::Lowered;

pub const FRONT_END: FrontEnd = FrontEnd {
    name: "javascript",
    aliases: &["js"],
    extensions: &["js", "mjs", "cjs"],
    is_opt_in: true,
    analyze,
    tokens: syntax::tokens,
    is_entry_point: |_| false,
    built_in_names: || host::NODE_NAMES.lines().collect(),
    include_order: &[],
    conventions: Conventions {
        reflection: Some(Reflection {
            words: &["eval", "with", "Function", "globalThis", "global", "window"],
            has_keyword_arguments: false,
            pinned_names: syntax::pinned_names,
        }),
        ..Conventions::NONE
    },
    editing: Editing::PLAIN,
};

fn analyze(request: Request) -> Analysis {
    let (mode, has_lints) = (request.mode, !request.lints.is_empty());
    let tables = (mode == Mode::Run).then(Default::default);
    let mut lowered = Lowered { tables, ..Lowered::default() };
    // Node reads each byte that is not UTF-8 as U+FFFD.
    let decoder = |bytes| {
        String::from_utf8(encode(decode(bytes)))
            .unwrap_or_else(|it| String::from_utf8_lossy(it.as_bytes()).into_owned())
    };
    let (mut reader, main) = Reader::with_decoder("javascript", request, decoder);
    let hints = reader.builder.lint_hints();
    (hints.host_names, hints.null_literals) = (host::ALL_NAMES, &["null", "undefined"]);
    hints.operation_hints = if mode == Mode::Run { &[] } else { OperationHint::VARIANTS };
    let allocator = Allocator::default();
    let tree = syntax::parse(&mut reader, &allocator, &main);
    let syntax_errors = tree.as_ref().filter(|it| it.is_guessed).map(|_| reader.take_diagnostics());
    tree.inspect(|it| lower::program(&mut reader, &main, &it.program, &mut lowered));
    drop(allocator);
    let mut analysis = reader.finish(&|name, _| host::provides(name));
    checks::run(&mut analysis, &mut lowered, mode, has_lints);
    // What is wrong with a guess need not be wrong with the file.
    analysis.diagnostics = syntax_errors.unwrap_or(analysis.diagnostics);
    analysis.runner = lowered.tables.map(runtime::runner);
    analysis
}
