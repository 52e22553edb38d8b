//! Turns Anvil's text into the neutral program, piece by piece.

mod assignments;
mod blocks;
mod classes;
mod definitions;
mod exceptions;
mod expressions;
mod functions;
mod identifiers;
mod imports;
mod jumps;
mod literals;
mod loops;
mod modules;
mod pieces;
mod precedence;
mod statements;

use purview_core::program::{
    ConstructId, DeclarationId, DeclarationKind, Mark, Operation, UseId, Visibility,
};
use purview_core::source::span::Span;
use purview_frontend::limits::MAX_NESTING;
use purview_frontend::reader::{Input, Reader};
use rustc_hash::{FxHashMap, FxHashSet};

use self::functions::Construction;
use self::jumps::Exits;
use self::modules::Modules;
pub(super) use self::modules::program;
use super::codes::Tables;
use super::syntax::{Pair, words};

/// What the steps after the lowering need to know of the text.
#[derive(Default)]
pub(super) struct Notes {
    /// The first name of each dotted import. One that the program lacks is the host's.
    pub(super) import_roots: FxHashSet<String>,
    /// The names in text that could not be parsed.
    pub(super) doubtful_names: FxHashSet<String>,
    pub(super) tables: Tables,
}

/// The state of reading one file.
struct Lowering<'a, 't> {
    reader: &'t mut Reader<'a>,
    modules: &'t mut Modules,
    notes: &'t mut Notes,
    input: &'t Input,
    /// The file, or its text up to the end of the inline function that is being read.
    text: &'t str,
    /// The start of the next token.
    at: usize,
    /// The end of the last piece or brace.
    last_end: usize,
    depth: usize,
    /// How many `}` the file lacks that no block has been blamed for.
    missing_braces: usize,
    /// Whether a broken piece ran to the end of the text, and took the closing braces with it.
    has_lost_end: bool,
    module: Option<ConstructId>,
    /// The first part of each namespace, by its parent and its name.
    namespaces: FxHashMap<(ConstructId, &'t str), ConstructId>,
    /// Outermost first.
    classes: Vec<Class<'t>>,
    is_in_function: bool,
    construction: Construction,
    exits: Exits<'t>,
    /// Where the statements of the innermost block start.
    block_start: Mark,
    /// Whether the code belongs to a method, or to the initialiser of a member variable.
    has_instance: bool,
    /// Whether the current initialiser has had anything but literals and operators.
    is_computed: bool,
}

#[derive(Clone, Copy)]
struct Class<'t> {
    name: &'t str,
    construct: ConstructId,
    /// The last name after `extends`.
    base: Option<UseId>,
}

impl<'t> Lowering<'_, 't> {
    /// Where `part`, a slice of this file, starts.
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

    /// A message about the operation points at the text `at`.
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

    /// The name that `written` stands for. A keyword is reported, unless `$` quotes it.
    fn name(&mut self, written: &'t str) -> &'t str {
        if words::is_keyword(written) {
            self.reader
                .syntax_error(self.span(written), format!("`{written}` is a keyword, not a name"))
                .help(format!("to use it as a name, write `${written}`"));
            self.doubt(written);
        }
        unquoted(written)
    }

    fn begin_declaration(&mut self, written: &'t str, kind: DeclarationKind) -> DeclarationId {
        let (name, span) = (self.name(written), self.span(written));
        self.reader.builder.begin_declaration(name, span, kind, Visibility::Public)
    }

    fn declare(&mut self, written: &'t str, kind: DeclarationKind) -> DeclarationId {
        let declaration = self.begin_declaration(written, kind);
        self.reader.builder.end_declaration();
        declaration
    }

    fn doubt(&mut self, name: &str) {
        self.reader.mark_unparsed_name(name);
        self.notes.doubtful_names.insert(name.to_owned());
    }

    /// Runs `work` one level deeper, unless that passes the limit.
    fn nested<T: Default>(&mut self, at: Span, work: impl FnOnce(&mut Self) -> T) -> T {
        // Outside brackets, a function's statements and their expressions take a few levels.
        const UNBRACKETED: usize = 8;
        if self.depth >= MAX_NESTING + UNBRACKETED {
            self.reader.abandon(at, too_deep());
            return T::default();
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }
}

fn too_deep() -> String {
    format!("the program nests more than {MAX_NESTING} deep")
}

fn unquoted(written: &str) -> &str {
    written.strip_prefix('$').unwrap_or(written)
}

/// The text of the first part of `pair`.
fn first_text<'t>(pair: Pair<'t>) -> &'t str {
    let whole = pair.as_str();
    pair.into_inner().next().map_or(whole, |it| it.as_str())
}
