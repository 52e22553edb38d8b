//! Lowers the tree to the language-neutral program.
//!
//! An object becomes `Class[Function[FunctionBody[sentences]]]`. Its fields are declared in the
//! class, and its locals where they appear.

mod assignment_targets;
pub(crate) mod builtins;
mod declarations;
mod emit;
mod expressions;
mod file;
mod flow;
mod imports;
mod library;
pub(crate) mod literals;
mod local_scopes;
pub(crate) mod opcodes;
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

use self::assignment_targets::Assignments;
pub(super) use self::file::file;
pub(super) use self::imports::add_import_help;
use self::opcodes::Tables;
use self::propagation::Propagation;

/// What lowering collects for name resolution, the later checks and the runtime.
#[derive(Default)]
pub(super) struct Lowered<'a> {
    /// Names whose declaration may be invisible to the resolver. If it finds none, they are
    /// external.
    pub(super) possibly_external: FxHashSet<&'a str>,
    /// The folded names of the objects in the root and in the imports.
    pub(super) library_names: FxHashSet<String>,
    pub(super) assignments: Assignments,
    /// Empty unless the program will run.
    pub(super) tables: Tables,
}

struct Lowering<'a, 'r, 'l> {
    reader: &'r mut Reader<'l>,
    lowered: Lowered<'a>,
    propagation: Propagation<'a>,
    /// The namespace that `//` names.
    root: ConstructId,
    /// The objects of the root and of the imports whose fields are known.
    library_classes: FxHashMap<String, (DeclarationId, ConstructId)>,
    has_clauses: bool,
    has_adapters: bool,
    /// Whether the file never mentions `link`, `variable` or their fields, so that each link has
    /// exactly the fields of its target.
    has_only_plain_links: bool,
}

/// The context in which a node is lowered.
#[derive(Clone, Copy, Default)]
struct Context {
    /// The objects that `:`, `::` and `/` refer to, if they are in this file.
    object: Option<ConstructId>,
    member: Option<ConstructId>,
    module: Option<ConstructId>,
    /// In a field's definition, the offset at which the bodies of the field's own object start.
    member_start: Option<u32>,
    base: Base,
    /// Inside a clause, including in nested objects.
    is_in_clause: bool,
    /// Inside an override that does not declare a name here, including in nested objects.
    is_in_unnamed_field: bool,
    /// Inside code with a syntax error, where a statement may only appear to be misplaced.
    is_in_invalid_code: bool,
    enclosure: Enclosure,
}

/// The constructs that enclose a statement, up to the body of its object.
#[derive(Clone, Copy, Default)]
struct Enclosure {
    is_in_block: bool,
    is_imperative: bool,
    /// Directly inside a claim in braces, where `...` exits a block instead of repeating it.
    is_in_exit: bool,
    is_in_issue: bool,
    is_in_claim: bool,
    is_guarded: bool,
    is_clause_content: bool,
}

/// What an object inherits from.
#[derive(Clone, Copy, Default, PartialEq)]
enum Base {
    /// The object is a file without a title, which inherits nothing.
    Nothing,
    One(UseId),
    /// Several objects, or one that is not referred to by a name.
    #[default]
    Other,
}

impl Lowering<'_, '_, '_> {
    /// Reports a statement that is syntactically valid, but not allowed where it is.
    fn misplaced(&mut self, context: Context, at: Span, message: &str) -> Option<&mut Diagnostic> {
        (!context.is_in_invalid_code).then(|| self.reader.error("statement", at, message))
    }

    fn reject_in_issue(&mut self, context: Context, at: Span, what: &str) {
        if context.enclosure.is_in_issue {
            self.misplaced(context, at, &format!("{what} cannot appear in an issue"));
        }
    }
}
