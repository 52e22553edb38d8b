//! Sections of a program, which a later version of it can take over instead of describing them again.

use super::{ConstructId, DeclarationId, Name, Node, Program, ProgramBuilder, Selection, UseId};
use crate::source::span::Shift;
use crate::support::ids::{Id, IdVec};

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

/// The program before an edit.
pub struct EarlierProgram<'a> {
    program: &'a Program,
    shift: Shift,
    /// The new id of each name that has been copied.
    names: IdVec<Name, Option<Name>>,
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

impl<'a> EarlierProgram<'a> {
    pub fn new(program: &'a Program, shift: Shift) -> Self {
        Self { program, shift, names: vec![None; program.names.len()].into() }
    }

    #[inline]
    fn name(&mut self, name: Name, builder: &mut ProgramBuilder) -> Name {
        *self.names[name].get_or_insert_with(|| builder.name(self.program.spelling(name)))
    }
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

    /// What lies between the sections that were copied.
    fn fresh_sections(&self) -> impl Iterator<Item = Section> {
        let starts = [Checkpoint::default()].into_iter().chain(self.copied.iter().map(|it| it.end));
        let ends = self.copied.iter().map(|it| it.start).chain([self.checkpoint()]);
        starts.zip(ends).map(|(start, end)| Section { start, end })
    }

    /// Each node that was not copied, with its position, and the id that it has if it is a use.
    pub(crate) fn fresh_nodes(&self) -> impl Iterator<Item = (u32, Node, UseId)> {
        self.fresh_sections().flat_map(move |Section { start, end }| {
            let mut uses = start.uses;
            (start.nodes..end.nodes).map(move |position| {
                let (node, id) = (self.nodes[position], UseId::from_index(uses));
                uses += usize::from(matches!(node, Node::Use));
                (position as u32, node, id)
            })
        })
    }

    pub(crate) fn fresh_declarations(&self) -> impl Iterator<Item = DeclarationId> {
        self.fresh_sections().flat_map(Section::declarations)
    }

    pub(crate) fn fresh_constructs(&self) -> impl Iterator<Item = ConstructId> {
        let ranges = self.fresh_sections().flat_map(|it| it.start.constructs..it.end.constructs);
        ranges.map(ConstructId::from_index)
    }
}

impl ProgramBuilder {
    pub fn checkpoint(&self) -> Checkpoint {
        self.program.checkpoint()
    }

    /// Adds a copy of `section`, in the current template and without its operations.
    ///
    /// Its names are bound like any others, but the lints about locals pass over it.
    pub fn copy(&mut self, earlier: &mut EarlierProgram, Section { start, end }: Section) {
        let (old, shift, here, template) =
            (earlier.program, earlier.shift, self.checkpoint(), self.template);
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
            (it.name, it.span, it.template) =
                (earlier.name(it.name, self), shift.apply(it.span), template);
            self.program.declarations.push(it);
        }
        let ids = Section { start, end }.declarations();
        let opaque = ids.filter(|it| old.lint_hints.opaque_variables.contains(it));
        let opaque = opaque.map(|it| moved(it, start.declarations, here.declarations));
        self.program.lint_hints.opaque_variables.extend(opaque);
        for &(mut it) in &old.uses.values()[start.uses..end.uses] {
            (it.name, it.span, it.template) =
                (earlier.name(it.name, self), shift.apply(it.span), template);
            self.program.uses.push(it);
        }
        for &(id, mut selection) in &old.selections[start.selections..end.selections] {
            if let Selection::Member { name, .. } = &mut selection {
                *name = earlier.name(*name, self);
            }
            self.program.selections.push((moved(id, start.uses, here.uses), selection));
        }
        let end = self.checkpoint();
        self.program.copied.push(Section { start: here, end });
    }
}
