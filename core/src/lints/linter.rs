//! The state that the lints share, and the filter that decides which warnings are reported.

use std::cell::{OnceCell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::inactive_code::InactiveWords;
use crate::graph::ScopeGraph;
use crate::policy::Lint;
use crate::program::{
    ConstructId, ConstructKind, DeclarationId, NodeId, NodeKind, Operation, Origin, Program, Tree,
};
use crate::resolve::{Remark, Resolved};
use crate::source::diagnostic::Diagnostic;
use crate::source::files::{ExpansionKind, Location, Provenance, Sources};
use crate::source::span::{MappedText, Span};

/// More findings than this about one variable are collapsed into one warning.
const MAX_REPEATS: usize = 3;

pub struct Linter<'a> {
    pub resolved: &'a Resolved,
    pub sources: &'a Sources,
    pub text: &'a MappedText,
    pub(super) graph: &'a ScopeGraph,
    pub(super) program: &'a Program,
    enabled: &'a [Lint],
    known_globals: FxHashSet<String>,
    /// Sorted, disjoint spans of code that the user did not write.
    library_code: Vec<Span>,
    inactive_words: OnceCell<InactiveWords>,
    pub(super) found: Vec<Finding>,
    pub(super) held_back: RefCell<Vec<Span>>,
}

/// A warning, before it is known whether it is reported.
#[derive(Clone)]
pub struct Finding {
    pub lint: Lint,
    pub span: Span,
    pub warning: Diagnostic,
}

impl<'a> Linter<'a> {
    /// Creates a linter for a program, which must have no errors.
    pub fn new(
        resolved: &'a Resolved,
        sources: &'a Sources,
        text: &'a MappedText,
        enabled: &'a [Lint],
        known_globals: &[String],
    ) -> Self {
        let (graph, program) = (&resolved.graph, &resolved.graph.program);
        let fold = |name: &String| graph.policy.general.equal_names.fold(name).into_owned();
        let mut library_code = program.lint_hints.library_code.clone();
        library_code.sort();
        library_code.dedup_by(|later, first| {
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
            known_globals: (known_globals.iter().chain(&program.lint_hints.known_globals))
                .map(fold)
                .collect(),
            library_code,
            inactive_words: OnceCell::new(),
            found: Vec::new(),
            held_back: RefCell::default(),
        }
    }

    pub fn is_on(&self, lint: Lint) -> bool {
        self.enabled.contains(&lint)
    }

    /// Records a warning, and returns it for labels, help and a fix.
    pub fn warn(&mut self, lint: Lint, at: Span, message: String) -> &mut Diagnostic {
        let rule = format!("{}/{lint}", self.graph.policy.name);
        let warning = Diagnostic::error(rule, self.text.locate(at), message);
        self.found.push_mut(Finding { lint, span: at, warning }).warning.as_warning()
    }

    /// Records that a warning at `span` was held back for a reason outside its function's code.
    pub fn hold_back(&self, span: Span) {
        self.held_back.borrow_mut().push(span);
    }

    /// How many warnings have been found or held back so far.
    pub fn count(&self) -> usize {
        self.found.len() + self.held_back.borrow().len()
    }

    /// Returns the warnings about the user's own code. A warning about code that is expanded
    /// several times is kept only if it holds for every expansion, and loses its fix.
    pub fn finish(mut self) -> impl Iterator<Item = Diagnostic> + use<> {
        let mut found = std::mem::take(&mut self.found);
        found.retain(|Finding { lint, span, warning: it }| {
            self.is_on(*lint)
                && !self.is_library_code(*span)
                && self.is_user_code(it.primary.location)
        });
        let mut warned: FxHashMap<(Lint, u32), usize> = FxHashMap::default();
        for Finding { lint, warning: it, .. } in
            found.iter().filter(|it| self.is_in_expansion(it.warning.primary.location))
        {
            *warned.entry((*lint, it.primary.location.start)).or_default() += 1;
        }
        let copies = self.count_copies(warned.keys().map(|it| it.1));
        found.retain_mut(|Finding { lint, warning: it, .. }| {
            let start = it.primary.location.start;
            let copies = copies.get(&start).copied().unwrap_or(1);
            it.fix.take_if(|fix| {
                copies > 1 || fix.edits.iter().any(|(at, _)| !self.is_editable(*at))
            });
            warned.get(&(*lint, start)).is_none_or(|warned| *warned >= copies)
        });
        found.into_iter().map(|it| it.warning)
    }

    /// Whether `name` appears in inactive code within the function `body`, or anywhere if that is
    /// `None`.
    pub(super) fn appears_in_inactive_code(&self, name: &str, body: Option<ConstructId>) -> bool {
        if self.program.lint_hints.inactive_code.is_empty() {
            return false;
        }
        let equal_names = self.graph.policy.general.equal_names;
        let words = (self.inactive_words).get_or_init(|| {
            InactiveWords::new(self.sources, &self.program.lint_hints, equal_names)
        });
        let bounds = body
            .map(|it| self.program.constructs[it])
            .filter(|it| it.kind != ConstructKind::Script)
            .map(|it| (self.text.locate(it.opener), self.text.locate(it.closer)))
            .filter(|(start, end)| start.expansion == end.expansion);
        let within = bounds.map_or(0..u32::MAX, |it| it.0.start..it.1.end);
        let appears = words.contains(&equal_names.fold(name), within);
        body.filter(|_| appears).inspect(|it| self.hold_back(self.program.constructs[*it].opener));
        appears
    }

    pub(super) fn is_library_code(&self, span: Span) -> bool {
        let after = self.library_code.partition_point(|it| it.start <= span.start);
        self.library_code[..after].last().is_some_and(|it| span.start < it.end)
    }

    pub(super) fn is_known_global(&self, name: &str) -> bool {
        !self.known_globals.is_empty()
            && self.known_globals.contains(&*self.graph.policy.general.equal_names.fold(name))
    }

    /// Whether `node` is the language's literal for "no value".
    pub(super) fn is_null_literal(&self, tree: &Tree, node: NodeId) -> bool {
        let is_written = |word: &&str| word.eq_ignore_ascii_case(&self.text[tree.span(node)]);
        matches!(tree.kind(node), NodeKind::Operation(Operation::Literal(_)))
            && self.program.lint_hints.null_literals.iter().any(is_written)
    }

    pub(super) fn text_of(&self, remark: &Remark) -> String {
        remark.text(self.sources.line_column(self.text.locate(remark.span)).line)
    }

    pub(super) fn name(&self, declaration: DeclarationId) -> &'a str {
        self.graph.name_of(declaration)
    }

    pub(super) fn locate(&self, declaration: DeclarationId) -> Location {
        self.text.locate(self.program.declarations[declaration].span)
    }

    /// Whether the declared name appears in the source, which an implicit `this` does not.
    pub(super) fn is_written(&self, declaration: DeclarationId) -> bool {
        let declared = &self.program.declarations[declaration];
        declared.origin == Origin::Program
            && self.text[declared.span].contains(self.name(declaration))
    }

    fn is_user_code(&self, location: Location) -> bool {
        self.sources.file(location).provenance() == Provenance::User
            && self.sources.expansion_chain(location).all(|it| it.kind != ExpansionKind::Library)
    }

    fn is_in_expansion(&self, location: Location) -> bool {
        (self.sources.expansion_chain(location))
            .any(|it| matches!(it.kind, ExpansionKind::Macro | ExpansionKind::Template))
    }

    fn is_editable(&self, location: Location) -> bool {
        self.is_user_code(location) && !self.is_in_expansion(location)
    }

    /// Counts how many uses and declarations were expanded from each of the source `offsets`.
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

/// Reduces a long list of findings to its first, and returns a message suffix that counts the rest.
pub(super) fn collapse_repeats<T>(findings: &mut Vec<T>) -> String {
    match findings.len() {
        ..=MAX_REPEATS => String::new(),
        _ => format!(", here and in {} more places", findings.drain(1..).count()),
    }
}
