//! Lowers a script to the core's language-neutral program, in one pass.
//!
//! Parsing and lowering alternate, one fragment at a time, because a `Const` decides what a later
//! `@IF` or `@INCLUDE` reads.

pub(super) mod actions;
mod blocks;
mod branches;
pub(super) mod builtins;
mod conditionals;
mod constant_contexts;
pub(super) mod constants;
mod cursor;
mod directives;
mod errors;
mod expressions;
mod functions;
mod jumps;
mod literals;
mod loops;
mod operations;
mod paths;
mod recovery;
mod statements;
pub(super) mod until;
mod variables;

use std::ops::Range;
use std::sync::Arc;

use ecow::EcoString;
use purview_core::program::ConstructKind;
use purview_frontend::reader::{Input, Reader};
use rustc_hash::FxHashSet;

use self::actions::{Actions, Script};
use self::blocks::OpenBlock;
use self::builtins::Builtins;
use self::constants::Constants;
use self::cursor::Cursor;
use self::jumps::JumpContext;
use self::until::UntilTest;

struct Lowering<'a, 'request> {
    reader: &'a mut Reader<'request>,
    /// If false, operations are still emitted for the lints, but their actions are not stored.
    is_for_run: bool,
    cursor: Cursor,
    blocks: Vec<OpenBlock>,
    jump_context: JumpContext,
    expression_depth: usize,
    /// Inside a constant expression, its description for messages, such as "a `Case` label".
    constant_context: Option<&'static str>,
    /// The rest of the line of the last syntax error. Further errors in it are suppressed.
    error_line: Range<u32>,
    /// Whether something unclosed, such as a comment, has swallowed the closing keywords below it.
    is_truncated: bool,
    /// Whether `@VERSION` asks for a newer Hollywood, which may have more preprocessor commands.
    is_for_later_version: bool,
    /// Each path that has been included, with the file that names it.
    included: FxHashSet<(Arc<str>, EcoString)>,
    constants: Constants,
    builtins: Builtins,
    actions: Actions,
    until_tests: Vec<UntilTest>,
}

pub(super) fn script(
    reader: &mut Reader,
    main: Input,
    is_for_run: bool,
) -> (Script, Vec<UntilTest>) {
    let last = main.text.trim_end().len();
    let (start, end) = (main.span(0, 0), main.span(last, last));
    let mut lowering = Lowering {
        cursor: Cursor::of_file(reader, main),
        is_for_run,
        blocks: Vec::new(),
        jump_context: JumpContext::default(),
        expression_depth: 0,
        constant_context: None,
        error_line: 0..0,
        is_truncated: false,
        is_for_later_version: false,
        included: FxHashSet::default(),
        constants: Constants::new(reader.defines),
        builtins: Builtins::default(),
        actions: Actions::default(),
        until_tests: Vec::new(),
        reader,
    };
    lowering.reader.builder.open(ConstructKind::Script, start);
    lowering.statements();
    lowering.reader.builder.close(end);
    let Lowering { actions, builtins, constants, until_tests, .. } = lowering;
    (Script { actions, builtins, constants }, until_tests)
}
