//! What the checks share, and the choice of which findings reach the user.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::skipped::SkippedWords;
use crate::graph::ScopeGraph;
use crate::policy::Lint;
use crate::program::{
    ConstructId, ConstructKind, DeclarationId, NodeId, NodeKind, Operation, Origin, Program, Tree,
};
use crate::resolve::Resolved;
use crate::source::diagnostic::Diagnostic;
use crate::source::files::{ExpansionKind, Location, Provenance, Sources};
use crate::source::span::{MappedText, Span};

/// More findings than this about one variable are one habit, and get one warning.
const MAX_REPEATS: usize = 3;

pub struct Linter<'a> {
    pub resolved: &'a Resolved,
    pub sources: &'a Sources,
    pub text: &'a MappedText,
    pub(super) graph: &'a ScopeGraph,
    pub(super) program: &'a Program,
    enabled: &'a [Lint],
    known_globals: FxHashSet<String>,
    /// Sorted, and apart from each other.
    foreign: Vec<Span>,
    skipped: OnceCell<SkippedWords>,
    found: Vec<(Lint, Span, Diagnostic)>,
}

impl<'a> Linter<'a> {
    /// The program must have no errors.
    pub fn new(
        resolved: &'a Resolved,
        sources: &'a Sources,
        text: &'a MappedText,
        enabled: &'a [Lint],
        known_globals: &[String],
    ) -> Self {
        let (graph, program) = (&resolved.graph, &resolved.graph.program);
        let fold = |name: &String| graph.policy.general.equal_names.fold(name).into_owned();
        let mut foreign = program.lint_hints.library_code.clone();
        foreign.sort();
        foreign.dedup_by(|later, first| {
            let is_inside = later.start < first.end;
            first.end = if is_inside { first.end.max(later.end) } else { first.end };
            is_inside
        });
        Self {
            resolved,
            sources,
            text,
            graph,
            program,
            enabled,
            known_globals: known_globals.iter().map(fold).collect(),
            foreign,
            skipped: OnceCell::new(),
            found: Vec::new(),
        }
    }

    pub(super) fn is_on(&self, lint: Lint) -> bool {
        self.enabled.contains(&lint)
    }

    /// Records a warning, and returns it for labels, help and a fix.
    pub fn warn(&mut self, lint: Lint, at: Span, message: String) -> &mut Diagnostic {
        let rule = format!("{}/{lint}", self.graph.policy.name);
        let warning = Diagnostic::error(rule, self.text.locate(at), message);
        self.found.push_mut((lint, at, warning)).2.as_warning()
    }

    /// The warnings about the user's own text. One about text that is pasted several times must
    /// hold for every copy, and has no fix.
    pub fn finish(mut self) -> impl Iterator<Item = Diagnostic> + use<> {
        let mut found = std::mem::take(&mut self.found);
        found.retain(|(lint, at, it)| {
            self.is_on(*lint) && !self.is_foreign(*at) && self.is_users(it.primary.location)
        });
        let mut warned: FxHashMap<(Lint, u32), usize> = FxHashMap::default();
        for (lint, _, it) in found.iter().filter(|it| self.is_pasted(it.2.primary.location)) {
            *warned.entry((*lint, it.primary.location.start)).or_default() += 1;
        }
        let copies = self.count_copies(warned.keys().map(|it| it.1));
        found.retain_mut(|(lint, _, it)| {
            let start = it.primary.location.start;
            let copies = copies.get(&start).copied().unwrap_or(1);
            it.fix.take_if(|fix| {
                copies > 1 || fix.edits.iter().any(|(at, _)| !self.is_editable(*at))
            });
            warned.get(&(*lint, start)).is_none_or(|warned| *warned >= copies)
        });
        found.into_iter().map(|it| it.2)
    }

    /// Whether a name in the function `body`, or anywhere, stands in text that this build skips.
    pub(super) fn is_in_skipped_text(&self, name: &str, body: Option<ConstructId>) -> bool {
        if self.program.lint_hints.inactive_code.is_empty() {
            return false;
        }
        let equal_names = self.graph.policy.general.equal_names;
        let words = (self.skipped)
            .get_or_init(|| SkippedWords::new(self.sources, &self.program.lint_hints, equal_names));
        let bounds = body
            .map(|it| self.program.constructs[it])
            .filter(|it| it.kind != ConstructKind::Script)
            .map(|it| (self.text.locate(it.opener), self.text.locate(it.closer)))
            .filter(|(start, end)| start.expansion == end.expansion);
        words.has(&equal_names.fold(name), bounds.map_or(0..u32::MAX, |it| it.0.start..it.1.end))
    }

    pub(super) fn is_foreign(&self, span: Span) -> bool {
        let after = self.foreign.partition_point(|it| it.start <= span.start);
        self.foreign[..after].last().is_some_and(|it| span.start < it.end)
    }

    pub(super) fn is_known_global(&self, name: &str) -> bool {
        !self.known_globals.is_empty()
            && self.known_globals.contains(&*self.graph.policy.general.equal_names.fold(name))
    }

    /// Whether `node` is the language's word for "no value".
    pub(super) fn is_empty_literal(&self, tree: &Tree, node: NodeId) -> bool {
        let is_written = |word: &&str| word.eq_ignore_ascii_case(&self.text[tree.span(node)]);
        matches!(tree.kind(node), NodeKind::Operation(Operation::Literal(_)))
            && self.program.lint_hints.null_literals.iter().any(is_written)
    }

    pub(super) fn name(&self, declaration: DeclarationId) -> &'a str {
        self.graph.name_of(declaration)
    }

    pub(super) fn locate(&self, declaration: DeclarationId) -> Location {
        self.text.locate(self.program.declarations[declaration].span)
    }

    /// Whether the program spells the name out where it declares it, unlike a method's object.
    pub(super) fn is_written(&self, declaration: DeclarationId) -> bool {
        let declared = &self.program.declarations[declaration];
        declared.origin == Origin::Program
            && self.text[declared.span].contains(self.name(declaration))
    }

    fn is_users(&self, location: Location) -> bool {
        self.sources.file(location).provenance() == Provenance::User
            && self.sources.expansion_chain(location).all(|it| it.kind != ExpansionKind::Library)
    }

    fn is_pasted(&self, location: Location) -> bool {
        (self.sources.expansion_chain(location))
            .any(|it| matches!(it.kind, ExpansionKind::Macro | ExpansionKind::Template))
    }

    fn is_editable(&self, location: Location) -> bool {
        self.is_users(location) && !self.is_pasted(location)
    }

    /// How many names of the program come from each of `offsets`.
    fn count_copies(&self, offsets: impl Iterator<Item = u32>) -> FxHashMap<u32, usize> {
        let mut copies: FxHashMap<u32, usize> = offsets.map(|it| (it, 0)).collect();
        if copies.is_empty() {
            return copies;
        }
        let uses = self.program.uses.values().iter().map(|it| it.span);
        let declarations = self.program.declarations.values().iter().map(|it| it.span);
        for span in uses.chain(declarations) {
            copies.entry(self.text.locate(span).start).and_modify(|count| *count += 1);
        }
        copies
    }
}

/// Cuts a long series down to its first, and gives the words for the rest.
pub(super) fn abridge<T>(series: &mut Vec<T>) -> String {
    match series.len() {
        ..=MAX_REPEATS => String::new(),
        _ => format!(", here and in {} more places", series.drain(1..).count()),
    }
}
