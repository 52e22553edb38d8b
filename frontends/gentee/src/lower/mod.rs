//! Lowers a program to the neutral one, in the order in which the compiler reads it.

mod blocks;
mod commands;
mod conditional;
mod constant_value;
mod constants;
mod define;
mod expressions;
mod files;
mod functions;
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
mod type_names;
mod types;
mod variables;

use std::borrow::Cow;

use ecow::EcoString;
use purview_core::program::{DeclarationId, ProgramBuilder, UseId, Visibility};
use purview_core::source::span::Span;
use purview_frontend::reader::{Input, Reader};
use rustc_hash::FxHashSet;

use self::macros::Macros;
use self::overloads::Signatures;
use self::type_names::TypeNames;
use super::runtime::Catalog;
use super::syntax::Pair;
use super::typing::Terms;

pub(super) struct Lowered<'a> {
    pub(super) reader: Reader<'a>,
    /// Whether the source of the standard library was read.
    pub(super) has_library: bool,
    /// Whether an include could not be read.
    pub(super) has_gaps: bool,
    /// The uses at which a variable may stand for another object.
    pub(super) retyped: Vec<UseId>,
    pub(super) catalog: Catalog,
    pub(super) terms: Terms,
}

struct Lowering<'a> {
    reader: Reader<'a>,
    /// The main file, until its turn comes.
    main: Option<Input>,
    /// Where the code that pest last parsed starts.
    base: u32,
    macros: Macros,
    types: TypeNames,
    signatures: Signatures,
    /// What `private` and `public` have set in the current file.
    visibility: Visibility,
    has_library: bool,
    /// Whether an include could not be read.
    has_gaps: bool,
    retyped: Vec<UseId>,
    command: Command,
    catalog: Catalog,
    terms: Terms,
    /// The file that pest last parsed a part of. Only a run needs it.
    source: Option<Input>,
    is_in_library: bool,
    is_in_constant: bool,
}

/// What is known about the top-level command that is being read.
#[derive(Default)]
struct Command {
    /// The offsets of the braces of each block that has ended.
    closed_blocks: Vec<(usize, usize)>,
    is_unclosed: bool,
    /// Whether a header had no block, so that a `}` may be left over.
    lacks_opener: bool,
    /// Whether its entries can change what an `ifdef` among them decides.
    sets_macros: bool,
    /// How many `with` blocks are open.
    withs: usize,
    loops: usize,
    /// The parameter of a method, a property or a `text` function.
    this: Option<DeclarationId>,
    is_text: bool,
    /// The names that have stood before `as`, or as the variable of a `foreach`.
    retyped_names: FxHashSet<EcoString>,
}

/// A name as the compiler sees it, which may be the value of a macro.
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
        has_gaps: false,
        retyped: Vec::new(),
        command: Command::default(),
    };
    lowering.program(&main);
    let Lowering { reader, has_library, has_gaps, retyped, catalog, terms, .. } = lowering;
    Lowered { reader, has_library, has_gaps, retyped, catalog, terms }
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
