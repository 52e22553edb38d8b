//! Lowers Anvil source to the language-neutral program, one fragment at a time.
//!
//! A *fragment* is what one call of the grammar parses: a simple statement or definition, or the
//! header of a compound one.

mod assignment_targets;
mod assignments;
mod blocks;
mod classes;
mod definitions;
mod exceptions;
mod expressions;
mod fragments;
mod functions;
mod identifiers;
mod imports;
mod jumps;
mod literals;
mod loops;
mod modules;
pub(crate) mod opcodes;
mod operators;
mod statements;

use purview_core::program::{
    ConstructId, DeclarationId, DeclarationKind, Mark, Operation, UseId, Visibility,
};
use purview_core::source::span::Span;
use purview_frontend::limits::MAX_NESTING;
use purview_frontend::reader::{Input, Reader};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::assignment_targets::check_assignment_targets;
use self::functions::ConstructorState;
use self::jumps::JumpTargets;
use self::modules::Modules;
pub(super) use self::modules::program;
use self::opcodes::Tables;
use super::syntax::{Pair, keywords};

/// What lowering collects for name resolution, the later checks and the runtime.
#[derive(Default)]
pub(super) struct Lowered {
    /// The first name of each dotted import. If the program does not declare it, it is external.
    pub(super) import_roots: FxHashSet<String>,
    /// The names in text that could not be parsed.
    pub(super) unparsed_names: FxHashSet<String>,
    pub(super) tables: Tables,
}

/// The state for lowering one file.
struct Lowering<'a, 't> {
    reader: &'t mut Reader<'a>,
    modules: &'t mut Modules,
    lowered: &'t mut Lowered,
    input: &'t Input,
    /// The file's text. Inside an inline function, it is cut off at the end of that function.
    text: &'t str,
    /// The offset of the next token.
    position: usize,
    /// The end offset of the last fragment or brace.
    last_end: usize,
    depth: usize,
    /// The number of missing `}` that have not been reported yet.
    missing_braces: usize,
    /// Whether error recovery skipped to the end of the text, including any closing braces.
    has_skipped_to_end: bool,
    module: Option<ConstructId>,
    /// The first block of each namespace, keyed by its parent and name. Later blocks reopen it.
    namespaces: FxHashMap<(ConstructId, &'t str), ConstructId>,
    /// The enclosing classes, outermost first.
    classes: Vec<Class<'t>>,
    is_in_function: bool,
    constructor_state: ConstructorState,
    jump_targets: JumpTargets<'t>,
    /// Where the statements of the innermost block start.
    block_start: Mark,
    /// Whether the code is in a method or in the initializer of a member variable.
    has_instance: bool,
    /// Whether the current initializer contains anything but literals and operators.
    is_computed: bool,
}

#[derive(Clone, Copy)]
struct Class<'t> {
    name: &'t str,
    construct: ConstructId,
    /// The use of the last name after `extends`.
    base: Option<UseId>,
}

impl<'t> Lowering<'_, 't> {
    /// The offset of `part`, which must be a slice of this file's text.
    fn offset(&self, part: &str) -> usize {
        part.as_ptr().addr() - self.text.as_ptr().addr()
    }

    fn span(&self, part: &str) -> Span {
        let start = self.offset(part);
        self.input.span(start, start + part.len())
    }

    fn keeps_operations(&self) -> bool {
        self.reader.builder.keeps_operations
    }

    fn mark(&self) -> Mark {
        self.reader.builder.mark()
    }

    /// Wraps everything since `mark` in `operation`. Runtime errors point at the source text `at`.
    #[inline]
    fn wrap(&mut self, mark: Mark, operation: Operation, at: &str) {
        if self.keeps_operations() {
            let span = self.span(at);
            self.reader.builder.wrap(mark, operation, span);
        }
    }

    fn leaf(&mut self, operation: Operation, at: &str) {
        self.wrap(self.mark(), operation, at);
    }

    /// Returns the name without its `$`. Reports a keyword that has no `$`.
    fn name(&mut self, source_text: &'t str) -> &'t str {
        if keywords::is_keyword(source_text) {
            self.reader
                .syntax_error(
                    self.span(source_text),
                    format!("`{source_text}` is a keyword, not a name"),
                )
                .help(format!("to use it as a name, write `${source_text}`"));
            self.mark_unparsed(source_text);
        }
        unquoted(source_text)
    }

    fn begin_declaration(&mut self, source_text: &'t str, kind: DeclarationKind) -> DeclarationId {
        let (name, span) = (self.name(source_text), self.span(source_text));
        self.reader.builder.begin_declaration(name, span, kind, Visibility::Public)
    }

    fn declare(&mut self, source_text: &'t str, kind: DeclarationKind) -> DeclarationId {
        let declaration = self.begin_declaration(source_text, kind);
        self.reader.builder.end_declaration();
        declaration
    }

    /// Records a name in invalid code, which suppresses further errors about that name.
    fn mark_unparsed(&mut self, name: &str) {
        self.reader.mark_unparsed_name(name);
        self.lowered.unparsed_names.insert(name.to_owned());
    }

    /// Runs `lower` one level deeper, or reports that the nesting limit is exceeded.
    fn nested<T: Default>(&mut self, at: Span, lower: impl FnOnce(&mut Self) -> T) -> T {
        // Statements and expressions take a few levels even without any brackets.
        const EXTRA_LEVELS: usize = 8;
        if self.depth >= MAX_NESTING + EXTRA_LEVELS {
            self.reader.abandon(at, nesting_limit_message());
            return T::default();
        }
        self.depth += 1;
        let result = lower(self);
        self.depth -= 1;
        result
    }
}

fn nesting_limit_message() -> String {
    format!("the program is nested more than {MAX_NESTING} levels deep")
}

fn unquoted(source_text: &str) -> &str {
    source_text.strip_prefix('$').unwrap_or(source_text)
}

/// The text of the first child of `pair`, or of `pair` itself if it has none.
fn first_child_text<'t>(pair: Pair<'t>) -> &'t str {
    let whole = pair.as_str();
    pair.into_inner().next().map_or(whole, |it| it.as_str())
}
