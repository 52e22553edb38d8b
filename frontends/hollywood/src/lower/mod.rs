//! Reads a script from top to bottom, and says what it finds to the neutral program.
//!
//! Parsing and lowering take turns, a piece at a time, because a `Const` decides what a later
//! `@IF` or `@INCLUDE` reads.

mod blocks;
mod branches;
mod conditionals;
mod constant_places;
mod cursor;
mod directives;
mod expressions;
mod faults;
mod functions;
mod jumps;
mod literals;
mod loops;
mod operations;
mod paths;
mod recovery;
mod statements;
mod variables;

use std::ops::Range;
use std::sync::Arc;

use ecow::EcoString;
use purview_core::program::ConstructKind;
use purview_frontend::reader::{Input, Reader};
use rustc_hash::FxHashSet;

use self::blocks::OpenBlock;
use self::cursor::Cursor;
use self::jumps::Exits;
use super::actions::{Actions, Script};
use super::builtins::Builtins;
use super::constants::Constants;
use super::until::UntilTest;

struct Lowering<'a, 'request> {
    reader: &'a mut Reader<'request>,
    /// Without a run in view, operations keep their shape, but not their actions.
    is_for_run: bool,
    cursor: Cursor,
    blocks: Vec<OpenBlock>,
    exits: Exits,
    expression_depth: usize,
    /// While variables are not allowed, the words for what is being read, such as "a `Case` label".
    constant_context: Option<&'static str>,
    /// The rest of the line of the last syntax error. More errors there would only follow from it.
    spoiled: Range<u32>,
    /// Whether something unclosed, such as a comment, has taken the closers below it.
    is_cut_short: bool,
    /// Whether `@VERSION` asks for a Hollywood that may have further commands.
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
        exits: Exits::default(),
        expression_depth: 0,
        constant_context: None,
        spoiled: 0..0,
        is_cut_short: false,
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
