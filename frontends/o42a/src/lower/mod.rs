//! From the tree to the neutral program.
//!
//! An object is `Class[Function[FunctionBody[sentences]]]`: its fields go to the class, and its
//! locals stay where they are written.

mod declarations;
mod emit;
mod expressions;
mod file;
mod flow;
mod local_scopes;
mod operators;
mod phrases;
mod propagation;
mod references;
mod root;
mod sentences;
mod statements;

use purview_core::program::{ConstructId, DeclarationId, UseId};
use purview_core::source::diagnostic::Diagnostic;
use purview_core::source::span::Span;
use purview_frontend::reader::Reader;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::file::file;
use self::propagation::Propagation;
use super::assignments::Assignments;
use super::code::Table;

/// What is still needed once the names are bound.
#[derive(Default)]
pub(super) struct Notes<'a> {
    /// The names that may mean what no scope shows. With no declaration in sight they are external.
    pub(super) maybe_unseen: FxHashSet<&'a str>,
    /// The objects of the root and of the imports, by their folded names.
    pub(super) known: FxHashSet<String>,
    pub(super) assignments: Assignments,
    /// Empty unless the program is to be run.
    pub(super) table: Table,
}

struct Lowering<'a, 'r, 'l> {
    reader: &'r mut Reader<'l>,
    notes: Notes<'a>,
    propagation: Propagation<'a>,
    /// The namespace that `//` names.
    root: ConstructId,
    /// The objects of the root and of the imports whose fields are known.
    known_classes: FxHashMap<String, (DeclarationId, ConstructId)>,
    has_clauses: bool,
    has_adapters: bool,
    /// Whether the file names no field of a link, and derives nothing from `link` or `variable`.
    has_only_plain_links: bool,
}

/// Where a piece of text stands.
#[derive(Clone, Copy, Default)]
struct Context {
    /// The objects that `:`, `::` and `/` name, where this file shows them.
    object: Option<ConstructId>,
    member: Option<ConstructId>,
    module: Option<ConstructId>,
    /// In a field's definition, where the bodies of the field's own object start.
    member_start: Option<u32>,
    base: Base,
    /// In a clause, at any depth of objects.
    is_in_clause: bool,
    /// In an override that declares no name here, at any depth of objects.
    is_in_unnamed_field: bool,
    /// In a block that is never closed, where a statement may only seem misplaced.
    is_in_doubt: bool,
    position: Position,
}

/// What lies between a statement and the body of its object.
#[derive(Clone, Copy, Default)]
struct Position {
    is_in_block: bool,
    is_imperative: bool,
    /// Directly in a claim in braces, where `...` leaves a block.
    is_in_exit: bool,
    is_in_issue: bool,
    is_in_claim: bool,
    is_guarded: bool,
    is_clause_content: bool,
}

/// What an object inherits from.
#[derive(Clone, Copy, Default, PartialEq)]
enum Base {
    /// It is a file without a title.
    Nothing,
    One(UseId),
    /// Several objects, or one that no name in the text leads to.
    #[default]
    Other,
}

impl Lowering<'_, '_, '_> {
    /// Reports a statement that parses, but may not stand where it does.
    fn misplaced(&mut self, context: Context, at: Span, message: &str) -> Option<&mut Diagnostic> {
        (!context.is_in_doubt).then(|| self.reader.error("statement", at, message))
    }

    fn reject_in_issue(&mut self, context: Context, at: Span, what: &str) {
        if context.position.is_in_issue {
            self.misplaced(context, at, &format!("{what} cannot stand in an issue"));
        }
    }
}
