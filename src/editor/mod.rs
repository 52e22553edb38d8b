//! What an editor asks about a program. It serves the binary, and is no stable interface.

mod completion;
mod findings;
mod hover;
mod outline;
mod position;
mod rename;
mod symbols;
pub(crate) mod words;

use std::sync::OnceLock;

use purview_core::resolve::Resolved;
use purview_core::source::files::{Location, Provenance, Sources};
use purview_core::source::span::Span;
use purview_frontend::Analysis;

pub use self::completion::Completion;
pub use self::findings::Finding;
pub use self::hover::Hover;
pub use self::outline::{Item, Kind};
pub(crate) use self::position::units;
pub use self::position::{FileRange, Position, Range};
pub use self::rename::Target;
pub use self::symbols::Usage;
pub(crate) use self::symbols::{Occurrence, Symbol};
use crate::{Language, Loader, Options, Resolution, SourceFile};

/// One program, with all that it includes. Files go by the names that the loader gave them.
pub struct Workspace {
    pub(crate) resolution: Resolution,
    pub(crate) language: Language,
    /// In the order of the files. Diagnostics do not need them, so they are made on demand.
    occurrences: OnceLock<Vec<Occurrence>>,
}

impl Workspace {
    pub fn new(main: SourceFile, loader: &mut dyn Loader, options: &Options) -> Self {
        let language = options.language_of(&main);
        Self::of(
            crate::analysis::threads::run(|| {
                crate::analysis::lints::analyze(main, loader, options)
            }),
            language,
        )
    }

    pub(crate) fn of(analysis: Analysis, language: Language) -> Self {
        let resolution = Resolution::without_uses(analysis);
        Self { resolution, language, occurrences: OnceLock::new() }
    }

    /// The declarations of the name at a position. A global without one has its first assignment.
    pub fn definitions(&self, file: &str, position: Position) -> Vec<FileRange> {
        let definition = |meant: &Occurrence| match meant.symbol {
            Symbol::Declared(_) => {
                self.written(self.resolved()?.graph.program.declarations[meant.declaration?].span)
            }
            Symbol::Global(_) => {
                let all = self.occurrences().iter().filter(|it| it.symbol == meant.symbol);
                Some(all.filter(|it| it.usage == Usage::Write).min_by_key(|it| it.order)?.location)
            }
            _ => None,
        };
        self.at(file, position).filter_map(definition).map(|it| self.file_range(it)).collect()
    }

    /// Each place that means what the name at a position means, declarations included.
    pub fn references(&self, file: &str, position: Position) -> Vec<(FileRange, Usage)> {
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

    pub fn can_compile(&self) -> bool {
        self.language == Language::Cjass && !self.resolution.report.has_errors()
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

    /// `None` for text that is built in, or made up.
    pub(crate) fn written(&self, span: Span) -> Option<Location> {
        let location = self.analysis().text.locate(span);
        let is_users = self.sources().file(location).provenance() == Provenance::User;
        (is_users && span.end > span.start).then_some(location)
    }

    pub(crate) fn occurrences(&self) -> &[Occurrence] {
        self.occurrences.get_or_init(|| {
            let mut all = self.occurrences_in_order();
            all.sort_by_key(|it| (it.location.start, it.usage, it.symbol));
            all.dedup_by_key(|it| (it.location.start, it.symbol));
            all
        })
    }

    /// One for each meaning, as text in a macro or a module may have several.
    fn at(&self, file: &str, position: Position) -> impl Iterator<Item = &Occurrence> {
        let offset = self.offset(file, position).unwrap_or(u32::MAX);
        let all = self.occurrences();
        let before = &all[..all.partition_point(|it| it.location.start <= offset)];
        let start =
            before.last().filter(|it| offset <= it.location.end).map(|it| it.location.start);
        before.iter().rev().take_while(move |it| Some(it.location.start) == start)
    }
}
