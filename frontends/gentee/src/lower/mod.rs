//! Lowers Gentee to the core's language-neutral program, in the order in which the real compiler
//! reads it.

mod blocks;
pub(super) mod catalog;
mod commands;
mod constant_value;
mod constants;
mod define;
mod expressions;
mod files;
mod functions;
pub(super) mod host;
mod ifdef;
mod literals;
mod loops;
mod macros;
mod members;
mod operations;
mod overloads;
mod parameters;
mod parsing;
mod precedence;
mod statements;
pub(super) mod terms;
mod type_declarations;
mod type_names;
pub(super) mod types;
mod variables;

use std::borrow::Cow;

use ecow::EcoString;
use purview_core::program::{DeclarationId, ProgramBuilder, UseId, Visibility};
use purview_core::source::span::Span;
use purview_frontend::reader::{Input, Reader};
use rustc_hash::FxHashSet;

use self::catalog::Catalog;
use self::macros::Macros;
use self::overloads::Signatures;
use self::terms::Terms;
use self::type_names::TypeNames;
use super::syntax::Pair;

pub(super) struct Lowered<'a> {
    pub(super) reader: Reader<'a>,
    /// Whether the source of the standard library was read.
    pub(super) has_library: bool,
    /// Whether an include could not be read.
    pub(super) has_unread_source: bool,
    /// The uses at which a variable may alias another object.
    pub(super) retyped: Vec<UseId>,
    pub(super) catalog: Catalog,
    pub(super) terms: Terms,
}

struct Lowering<'a> {
    reader: Reader<'a>,
    /// The main file, until it is lowered.
    main: Option<Input>,
    /// The offset of the code that pest last parsed.
    base: u32,
    macros: Macros,
    types: TypeNames,
    signatures: Signatures,
    /// What `private` and `public` have set in the current file.
    visibility: Visibility,
    has_library: bool,
    /// Whether an include could not be read.
    has_unread_source: bool,
    retyped: Vec<UseId>,
    command: Command,
    catalog: Catalog,
    terms: Terms,
    /// The file that is being parsed. It is set only when operations are kept.
    source: Option<Input>,
    is_in_library: bool,
    is_in_constant: bool,
}

/// The state of the top-level command that is being lowered.
#[derive(Default)]
struct Command {
    /// The offsets of the braces of each block that has ended.
    closed_blocks: Vec<(usize, usize)>,
    is_unclosed: bool,
    /// Whether a header had no block, so that a `}` may be left over.
    is_missing_open_brace: bool,
    /// Whether the command's entries can define macros that a later `ifdef` among them tests.
    sets_macros: bool,
    /// How many `with` blocks are open.
    with_depth: usize,
    loop_depth: usize,
    /// The `this` parameter of a method, a property or a `text` function.
    this: Option<DeclarationId>,
    is_text: bool,
    /// The names that have appeared before `as`, or as the variable of a `foreach`.
    retyped_names: FxHashSet<EcoString>,
}

/// A name after macro expansion.
struct Identifier<'t> {
    name: Cow<'t, str>,
    span: Span,
}

pub(super) fn program(reader: Reader, main: Input) -> Lowered {
    let mut lowering = Lowering {
        catalog: Catalog::default(),
        terms: Terms::default(),
        source: None,
        is_in_library: false,
        is_in_constant: false,
        reader,
        main: Some(main.clone()),
        base: 0,
        macros: Macros::default(),
        types: TypeNames::default(),
        signatures: Signatures::default(),
        visibility: Visibility::Public,
        has_library: false,
        has_unread_source: false,
        retyped: Vec::new(),
        command: Command::default(),
    };
    lowering.program(&main);
    let Lowering { reader, has_library, has_unread_source, retyped, catalog, terms, .. } = lowering;
    Lowered { reader, has_library, has_unread_source, retyped, catalog, terms }
}

impl Lowering<'_> {
    fn builder(&mut self) -> &mut ProgramBuilder {
        &mut self.reader.builder
    }

    fn span(&self, pair: &Pair) -> Span {
        let span = pair.as_span();
        Span { start: self.base + span.start() as u32, end: self.base + span.end() as u32 }
    }
}
