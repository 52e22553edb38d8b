//! One function that a later analysis may take over.

use purview_core::lints::Finding;
use purview_core::program::{Access, Section, UseId};
use purview_core::resolve::Resolution;
use purview_core::source::files::{Location, Sources};
use purview_core::source::span::{MappedText, Shift, Span};

use crate::assemble::tree::{Function, FunctionKind};
use crate::elaborate::model::Model;
use crate::syntax::line::BodySummary;

pub(super) struct KeptFunction {
    pub(super) name: Span,
    closer: Span,
    /// The two in the module's own text, if the function is in a copy of that.
    original: [Span; 2],
    pub(super) summary: Option<BodySummary>,
    pub(super) section: Section,
    /// What the lints about locals have found in it, if they have run.
    pub(super) findings: Option<Vec<Finding>>,
}

/// The text of one version of a program, with its files.
#[derive(Clone, Copy)]
pub(super) struct Version<'a> {
    pub(super) text: &'a MappedText,
    pub(super) sources: &'a Sources,
}

impl KeptFunction {
    /// Returns `None` unless the function depends on nothing but its text and the declarations.
    pub(super) fn new(
        model: &Model,
        function: &Function,
        earlier: Option<(Self, Shift)>,
    ) -> Option<Self> {
        let (name, closer, section) =
            (function.signature.name, function.body.closer, function.section);
        let (tree, uses) = (model.tree, &model.resolved.graph.program.uses);
        // Why a name is not found depends on the locals of other functions.
        let has_failed = |id: UseId| {
            matches!(model.resolved.resolution(id), Resolution::Failed(_))
                && uses[id].access != Access::Implied
        };
        // A module that is implemented in a body puts its text elsewhere.
        let is_inside = |span: Span| name.start <= span.start && span.end <= closer.end;
        let is_fit = || {
            // While a line cannot be read, lowering holds back the errors about its words.
            !model.is_partial
                && tree.unparsed_words.is_empty()
                && matches!(function.kind, FunctionKind::Plain | FunctionKind::Method)
                && !function.is_api
                // Start-up code and injections go into these.
                && !matches!(&model.text[name], "main" | "config")
                && name.end <= closer.start
                && tree.module_instance_at(name) == tree.module_instance_at(closer)
                && section.uses().all(|it| is_inside(uses[it].span) && !has_failed(it))
                && (section.declarations())
                    .all(|it| is_inside(model.resolved.graph.program.declarations[it].span))
        };
        (function.is_reused || is_fit()).then(|| Self {
            name,
            closer,
            original: [name, closer].map(|it| tree.original(it)),
            summary: function.summary,
            section,
            findings: earlier.and_then(|(it, shift)| it.attach_findings(model.text, shift)),
        })
    }

    /// Those of the sorted `items` that are in the function.
    pub(super) fn own<'a, T>(&self, items: &'a [T], span: impl Fn(&T) -> Span) -> &'a [T] {
        let index = |offset| items.partition_point(|it| span(it).start < offset);
        &items[index(self.name.start)..index(self.closer.end)]
    }

    /// Makes the places of the findings relative to the function. Returns false if they may not
    /// hold in the `new` version as they are, as when a comment has changed that a fix must spare.
    pub(super) fn detach_findings(&mut self, old: Version, new: Version, shift: Shift) -> bool {
        let Some(findings) = self.findings.as_mut().filter(|it| !it.is_empty()) else {
            return true;
        };
        let own = old.source([self.name, self.closer]);
        let (Some(own), Some(new_source)) =
            (own, new.source(self.original.map(|it| shift.apply(it))))
        else {
            return false;
        };
        let mut locations = findings.iter_mut().flat_map(|it| it.warning.locations_mut());
        let detach = |at: &mut Location| {
            let is_inside =
                at.expansion == own.expansion && own.start <= at.start && at.end <= own.end;
            (at.start, at.end) = (at.start.wrapping_sub(own.start), at.end.wrapping_sub(own.start));
            is_inside
        };
        old.sources.text(own) == new.sources.text(new_source) && locations.all(detach)
    }

    /// The findings, at their places in the new `text`.
    fn attach_findings(self, text: &MappedText, shift: Shift) -> Option<Vec<Finding>> {
        let mut findings = self.findings?;
        for finding in &mut findings {
            finding.span = shift.apply(finding.span);
            let name = text.locate(shift.apply(self.name));
            for at in finding.warning.locations_mut() {
                *at = Location { start: name.start + at.start, end: name.start + at.end, ..name };
            }
        }
        Some(findings)
    }
}

impl Version<'_> {
    /// The source from the first span to the last, if that is in one piece.
    fn source(self, ends: [Span; 2]) -> Option<Location> {
        let [first, last] = ends.map(|it| self.text.locate(it));
        (first.expansion == last.expansion && first.end <= last.start)
            .then_some(Location { end: last.end, ..first })
    }
}
