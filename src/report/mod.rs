//! Errors and warnings, at positions in the user's files.

pub(crate) mod escape;
pub(crate) mod excerpt;
mod fix;
pub(crate) mod render;
pub(crate) mod wrap;

use std::collections::HashSet;

use purview_backends::map::is_stand_in;
use purview_core::source::diagnostic::{self, Diagnostics, Label, Severity};
use purview_core::source::files::{ExpansionKind, Location, Provenance, Sources};
use purview_core::source::span::Span;
use purview_core::source::text::displayable;
use purview_frontend::Analysis;

/// A place in a file. Lines and columns start at 1, and columns count characters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Place {
    pub file: String,
    pub line: u32,
    pub column: u32,
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub severity: Severity,
    /// The stable name of the rule, such as `cjass/block-lifetime`.
    pub rule: String,
    pub message: String,
    pub place: Place,
    /// Just past the text that it is about.
    pub end: Place,
    pub help: Option<String>,
    /// Other places that explain it, such as a declaration.
    pub related: Vec<Note>,
    /// The macro uses, `implement` lines and includes that brought the text in, innermost first.
    pub trail: Vec<Note>,
    pub fix: Option<Fix>,
}

/// A change that is safe to make without asking.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
}

/// Replaces the source from `start` up to `end` with `text`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    pub start: Place,
    pub end: Place,
    pub text: String,
}

/// A message about a place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    pub message: String,
    pub place: Place,
}

/// All errors and warnings of one program, in the order of its files.
#[derive(Debug)]
pub struct Report {
    pub(crate) sources: Sources,
    pub(crate) entries: Vec<diagnostic::Diagnostic>,
}

impl Place {
    /// A place to ask about, as with [`Resolution::explain`](crate::Resolution::explain).
    pub fn at(file: impl Into<String>, line: u32, column: u32) -> Self {
        Self { file: file.into(), line, column }
    }

    pub(crate) fn new(sources: &Sources, location: Location) -> Self {
        let position = sources.line_column(location);
        Self {
            file: sources.file(location).name().to_owned(),
            line: position.line,
            column: position.column,
        }
    }

    /// The place of `span`. For built-in text, the place in the user's files that brought it in.
    pub(crate) fn of_span(Analysis { sources, text, .. }: &Analysis, span: Span) -> Self {
        Self::new(sources, sources.user_location(text.locate(span)).unwrap_or_default())
    }

    pub(crate) fn after(sources: &Sources, location: Location) -> Self {
        let file = sources.file(location);
        let end = file.base() + file.range(location).end as u32;
        Self::new(sources, Location { start: end, end, ..location })
    }
}

impl Edit {
    pub(crate) fn new(sources: &Sources, location: Location, text: &str) -> Self {
        let (start, end) = (Place::new(sources, location), Place::after(sources, location));
        Self { start, end, text: text.into() }
    }
}

impl Report {
    pub(crate) fn new(sources: Sources, diagnostics: Diagnostics) -> Self {
        let mut entries = diagnostics.into_vec();
        for diagnostic in &mut entries {
            let primary = &mut diagnostic.primary.location;
            *primary = sources.user_location(*primary).unwrap_or(*primary);
            diagnostic
                .related
                .retain(|it| sources.file(it.location).provenance() == Provenance::User);
        }
        entries.sort_by_key(|it| it.primary.location.start);
        // A mistake in a macro or a module is reported once, however often it is expanded.
        let mut seen = HashSet::new();
        entries.retain(|it| seen.insert((it.primary.location.start, it.message.clone())));
        Self { sources, entries }
    }

    /// Warnings do not count, unless their level makes them errors.
    pub fn has_errors(&self) -> bool {
        self.entries.iter().any(|it| it.severity == Severity::Error)
    }

    /// The diagnostics. Each call computes their lines and columns again.
    pub fn diagnostics(&self) -> impl ExactSizeIterator<Item = Diagnostic> {
        let note = |label: &Label| Note {
            message: displayable(&label.text).into_owned(),
            place: Place::new(&self.sources, label.location),
        };
        self.entries.iter().map(move |it| Diagnostic {
            severity: it.severity,
            rule: it.rule.clone(),
            message: displayable(&it.message).into_owned(),
            place: Place::new(&self.sources, it.primary.location),
            end: Place::after(&self.sources, it.primary.location),
            fix: it.fix.as_ref().map(|fix| Fix {
                title: displayable(&fix.title).into_owned(),
                edits: fix
                    .edits
                    .iter()
                    .map(|(at, text)| Edit::new(&self.sources, *at, text))
                    .collect(),
            }),
            help: it.help.as_deref().map(|help| displayable(help).into_owned()),
            related: it.related.iter().map(note).collect(),
            trail: self.trail(it.primary.location).iter().map(|(_, label)| note(label)).collect(),
        })
    }

    /// Keeps only the diagnostics for which `keep` holds.
    pub fn retain(&mut self, mut keep: impl FnMut(&Diagnostic) -> bool) {
        let mut kept = self.diagnostics().map(|it| keep(&it)).collect::<Vec<_>>().into_iter();
        self.entries.retain(|_| kept.next().unwrap_or(true));
    }

    pub(crate) fn trail(&self, location: Location) -> Vec<(ExpansionKind, Label)> {
        trail(&self.sources, location)
    }
}

/// The macro uses, `implement` lines and includes that brought `location` in, innermost first.
pub(crate) fn trail(sources: &Sources, location: Location) -> Vec<(ExpansionKind, Label)> {
    let path_at = |site| sources.text(site).trim_matches('"');
    let steps = sources
        .expansion_chain(location)
        .filter(|it| it.kind != ExpansionKind::Library)
        .filter(|it| sources.file(it.site).provenance() == Provenance::User)
        .filter(|it| !is_stand_in(sources.file(it.site).name(), path_at(it.site)));
    let describe = |kind, site| match kind {
        ExpansionKind::Include | ExpansionKind::Library => "included from here".to_owned(),
        ExpansionKind::Macro => format!("in this use of `{}`", sources.text(site)),
        ExpansionKind::Template => {
            format!("in `{}`, implemented here", sources.text(site))
        }
    };
    steps
        .map(|it| (it.kind, Label { location: it.site, text: describe(it.kind, it.site) }))
        .collect()
}
