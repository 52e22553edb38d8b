//! Sections of a program, which a later version of it can take over instead of describing them again.

use super::{ConstructId, DeclarationId, Node, Program, ProgramBuilder, UseId};
use crate::source::span::Shift;
use crate::support::ids::Id;

/// The lengths of a program's tables at one point of its building.
#[derive(Clone, Copy, Debug, Default)]
pub struct Checkpoint {
    nodes: usize,
    constructs: usize,
    declarations: usize,
    uses: usize,
    selections: usize,
}

/// One whole construct, without links, aliases, qualifiers, redirects or forward declarations.
#[derive(Clone, Copy, Debug, Default)]
pub struct Section {
    pub start: Checkpoint,
    pub end: Checkpoint,
}

impl Section {
    pub fn declarations(self) -> impl ExactSizeIterator<Item = DeclarationId> {
        (self.start.declarations..self.end.declarations).map(DeclarationId::from_index)
    }

    pub fn uses(self) -> impl Iterator<Item = UseId> {
        (self.start.uses..self.end.uses).map(UseId::from_index)
    }

    /// The id that a declaration of this section has in its `copy`.
    pub fn declaration_in(self, copy: Self, id: DeclarationId) -> DeclarationId {
        moved(id, self.start.declarations, copy.start.declarations)
    }
}

fn moved<I: Id>(id: I, from: usize, to: usize) -> I {
    I::from_index(id.index() - from + to)
}

impl Program {
    fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            nodes: self.nodes.len(),
            constructs: self.constructs.len(),
            declarations: self.declarations.len(),
            uses: self.uses.len(),
            selections: self.selections.len(),
        }
    }

    /// What lies between the unlinted sections.
    fn linted_sections(&self) -> impl Iterator<Item = Section> {
        let starts =
            [Checkpoint::default()].into_iter().chain(self.unlinted.iter().map(|it| it.end));
        let ends = self.unlinted.iter().map(|it| it.start).chain([self.checkpoint()]);
        starts.zip(ends).map(|(start, end)| Section { start, end })
    }

    /// Each node that the lints look at, with its position, and the id that it has if it is a use.
    pub(crate) fn linted_nodes(&self) -> impl Iterator<Item = (u32, Node, UseId)> {
        self.linted_sections().flat_map(move |Section { start, end }| {
            let mut uses = start.uses;
            (start.nodes..end.nodes).map(move |position| {
                let (node, id) = (self.nodes[position], UseId::from_index(uses));
                uses += usize::from(matches!(node, Node::Use));
                (position as u32, node, id)
            })
        })
    }

    pub(crate) fn linted_declarations(&self) -> impl Iterator<Item = DeclarationId> {
        self.linted_sections().flat_map(Section::declarations)
    }

    pub(crate) fn linted_constructs(&self) -> impl Iterator<Item = ConstructId> {
        let ranges = self.linted_sections().flat_map(|it| it.start.constructs..it.end.constructs);
        ranges.map(ConstructId::from_index)
    }
}

impl ProgramBuilder {
    /// A builder for the version of `earlier` after an edit. Its names keep their ids.
    pub fn succeeding(earlier: &Program) -> Self {
        let mut builder = Self::default();
        builder.program.names.clone_from(&earlier.names);
        builder
    }

    pub fn checkpoint(&self) -> Checkpoint {
        self.program.checkpoint()
    }

    /// Has the lints about locals pass over all that was added since `start`.
    pub fn skip_lints_since(&mut self, start: Checkpoint) {
        self.program.unlinted.push(Section { start, end: self.checkpoint() });
    }

    /// Adds a copy of a section of the program that this one succeeds, in
    /// the current template and without its operations.
    ///
    /// Its names are bound like any others, but the lints about locals pass over it.
    pub fn copy(&mut self, old: &Program, Section { start, end }: Section, shift: Shift) {
        let (here, template) = (self.checkpoint(), self.template);
        let nodes = old.nodes[start.nodes..end.nodes].iter().filter_map(|node| match *node {
            Node::Open(id) => Some(Node::Open(moved(id, start.constructs, here.constructs))),
            Node::Declare(id) => {
                Some(Node::Declare(moved(id, start.declarations, here.declarations)))
            }
            Node::Operation(_) => None,
            other => Some(other),
        });
        self.program.nodes.extend(nodes);
        for &(mut it) in &old.constructs.values()[start.constructs..end.constructs] {
            (it.opener, it.closer) = (shift.apply(it.opener), shift.apply(it.closer));
            self.program.constructs.push(it);
        }
        for &(mut it) in &old.declarations.values()[start.declarations..end.declarations] {
            (it.span, it.template) = (shift.apply(it.span), template);
            self.program.declarations.push(it);
        }
        let ids = Section { start, end }.declarations();
        let opaque = ids.filter(|it| old.lint_hints.opaque_variables.contains(it));
        let opaque = opaque.map(|it| moved(it, start.declarations, here.declarations));
        self.program.lint_hints.opaque_variables.extend(opaque);
        for &(mut it) in &old.uses.values()[start.uses..end.uses] {
            (it.span, it.template) = (shift.apply(it.span), template);
            self.program.uses.push(it);
        }
        for &(id, selection) in &old.selections[start.selections..end.selections] {
            self.program.selections.push((moved(id, start.uses, here.uses), selection));
        }
        self.skip_lints_since(here);
    }
}
