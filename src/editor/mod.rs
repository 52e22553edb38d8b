//! Editor queries on a resolved program. Only the binary uses this module, and it is not stable.

mod comments;
mod completion;
mod cursor;
mod documentation;
mod findings;
mod folding;
mod header;
mod highlighting;
mod hover;
mod matching;
mod outline;
mod position;
mod reflection;
mod rename;
mod signature;
mod symbols;
mod text;
mod text_names;

use std::sync::OnceLock;

use purview_core::resolve::Resolved;
use purview_core::source::files::{Location, Provenance, Sources};
use purview_core::source::span::Span;
use purview_core::support::discard::discard;
use purview_frontend::Analysis;
use purview_frontend::editing::Editing;
use purview_frontend::tokens::Token;

pub use self::completion::{Completion, Completions};
pub use self::documentation::{Documentation, Section};
pub use self::findings::Finding;
pub use self::folding::Fold;
pub use self::highlighting::{Highlight, Style};
pub use self::hover::Hover;
pub use self::outline::{FoundSymbol, Item, Kind};
pub(crate) use self::position::utf16_length;
pub use self::position::{FileRange, Position, Range};
pub use self::rename::RenameTarget;
pub use self::signature::{Call, Signature};
pub use self::symbols::Usage;
pub(crate) use self::symbols::{Occurrence, Symbol};
use self::text::Lexed;
use self::text_names::TextNames;
use crate::analysis::{edited, lints, threads};
use crate::{Language, Loader, Options, Resolution, SourceFile};

/// One program, with all that it includes. Files have the names that the loader gave them.
pub struct Workspace {
    pub(crate) resolution: Resolution,
    pub(crate) language: Language,
    /// In source order. They are computed on demand, since diagnostics do not need them.
    occurrences: OnceLock<Vec<Occurrence>>,
    /// For each file, also on demand.
    lexed: Vec<OnceLock<Lexed>>,
    text_names: OnceLock<TextNames>,
    /// What [`Self::after_edit`] can take over.
    memory: Option<edited::Memory>,
}

impl Workspace {
    pub fn new(main: SourceFile, loader: &mut dyn Loader, options: &Options) -> Self {
        let language = options.language_of(&main);
        Self::of(threads::run(|| lints::analyze(main, loader, options)), language)
    }

    /// Gives the result of [`Self::new`], and takes what has not changed from `earlier`.
    ///
    /// Returns `None` if `earlier` has turned out not to fit. The caller must then start over
    /// without it, and with a new loader.
    pub fn after_edit(
        earlier: Option<Self>,
        main: SourceFile,
        loader: &mut dyn Loader,
        options: &Options,
    ) -> Option<Self> {
        let language = options.language_of(&main);
        if language != Language::Cjass {
            return Some(Self::new(main, loader, options));
        }
        threads::run(|| {
            let mut earlier = earlier;
            let memory = earlier.as_mut().and_then(|it| it.memory.take());
            let analysis = earlier.as_ref().map(Self::analysis);
            let result = edited::analyze(main, loader, options, analysis.zip(memory));
            discard(earlier);
            result.map(|(analysis, memory)| Self { memory, ..Self::of(analysis, language) })
        })
    }

    pub(crate) fn of(analysis: Analysis, language: Language) -> Self {
        let lexed = analysis.sources.files().iter().map(|_| OnceLock::new()).collect();
        let (occurrences, text_names) = Default::default();
        let resolution = Resolution::without_uses(analysis);
        Self { resolution, language, occurrences, lexed, text_names, memory: None }
    }

    /// The declarations of the name at a position. For an implicit global, its first assignment.
    pub fn definitions(&self, file: &str, position: Position) -> Vec<FileRange> {
        if let Some((_, defined)) = self.text_name_at(file, position) {
            let written = defined.iter().filter(|it| self.is_in_user_file(it.name));
            return written.map(|it| self.file_range(it.name)).collect();
        }
        let found = self.at(file, position).filter_map(|it| self.definition_of(it));
        found.map(|it| self.file_range(it)).collect()
    }

    /// All references to the symbol at a position, declarations included.
    pub fn references(&self, file: &str, position: Position) -> Vec<(FileRange, Usage)> {
        if let Some((_, defined)) = self.text_name_at(file, position) {
            return self.text_name_references(&defined);
        }
        let symbols: Vec<Symbol> = self.at(file, position).map(|it| it.symbol).collect();
        let mut found: Vec<_> =
            self.occurrences().iter().filter(|it| symbols.contains(&it.symbol)).collect();
        found.dedup_by_key(|it| it.location.start);
        found.into_iter().map(|it| (self.file_range(it.location), it.usage)).collect()
    }

    /// The names of the user's files that the program is made of.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        let files = self.sources().files().iter();
        files.filter(|it| it.provenance() == Provenance::User).map(|it| it.name())
    }

    /// How many of the program's functions [`Self::after_edit`] has taken over.
    pub fn reused_functions(&self) -> usize {
        self.memory.as_ref().map_or(0, edited::Memory::reused_functions)
    }

    pub fn can_compile(&self) -> bool {
        self.language == Language::Cjass && !self.resolution.report.has_errors()
    }

    pub(crate) fn tokens(&self, text: &str) -> Vec<Token> {
        (self.language.front_end().tokens)(text)
    }

    pub(crate) fn analysis(&self) -> &Analysis {
        &self.resolution.analysis
    }

    pub(crate) fn resolved(&self) -> Option<&Resolved> {
        self.analysis().resolved.as_ref()
    }

    pub(crate) fn sources(&self) -> &Sources {
        &self.analysis().sources
    }

    /// `None` for built-in or generated text.
    pub(crate) fn user_location(&self, span: Span) -> Option<Location> {
        let location = self.analysis().text.locate(span);
        (self.is_in_user_file(location) && span.end > span.start).then_some(location)
    }

    fn is_in_user_file(&self, location: Location) -> bool {
        self.sources().file(location).provenance() == Provenance::User
    }

    fn editing(&self) -> &'static Editing {
        &self.language.front_end().editing
    }

    fn definition_of(&self, meant: &Occurrence) -> Option<Location> {
        match meant.symbol {
            Symbol::Declared(_) => self.user_location(
                self.resolved()?.graph.program.declarations[meant.declaration?].span,
            ),
            Symbol::Global(name) => Some(self.first_assignment(name)?.location),
            _ => None,
        }
    }

    fn first_assignment(&self, global: usize) -> Option<&Occurrence> {
        let all = self.occurrences().iter().filter(|it| it.symbol == Symbol::Global(global));
        all.filter(|it| it.usage == Usage::Write).min_by_key(|it| it.order)
    }

    /// The occurrence that the text at `offset` is part of.
    fn covering(&self, offset: u32) -> Option<&Occurrence> {
        let all = self.occurrences();
        let before = &all[..all.partition_point(|it| it.location.start <= offset)];
        before.last().filter(|it| offset < it.location.end && self.is_written(it))
    }

    /// False for a name that a built-in macro generates, and that has the place of that macro.
    fn is_written(&self, occurrence: &Occurrence) -> bool {
        let (Some(id), Some(resolved)) = (occurrence.used, self.resolved()) else { return true };
        let (read, written) = (
            &self.analysis().text[resolved.graph.program.uses[id].span],
            self.sources().text(occurrence.location),
        );
        read.contains(written) || !self.is_name(written)
    }

    pub(crate) fn occurrences(&self) -> &[Occurrence] {
        self.occurrences.get_or_init(|| {
            let mut all = self.occurrences_in_order();
            all.sort_by_key(|it| (it.location.start, it.usage, it.symbol));
            all.dedup_by_key(|it| (it.location.start, it.symbol));
            all
        })
    }

    /// The occurrences at a position. Text in a macro or a module may have several meanings.
    fn at(&self, file: &str, position: Position) -> impl Iterator<Item = &Occurrence> {
        let offset = self.offset(file, position).unwrap_or(u32::MAX);
        let all = self.occurrences();
        let before = &all[..all.partition_point(|it| it.location.start <= offset)];
        let start =
            before.last().filter(|it| offset <= it.location.end).map(|it| it.location.start);
        let here = before.iter().rev().take_while(move |it| Some(it.location.start) == start);
        here.filter(|it| self.is_written(it))
    }
}
