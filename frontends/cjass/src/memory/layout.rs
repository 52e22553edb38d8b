//! Tells whether an edit stayed inside one function, and so changed no declaration.

use ecow::EcoString;
use purview_core::source::span::{Shift, Span};
use purview_core::support::ids::Id;

use crate::assemble::tree::{Item, Tree};

/// Where a program has its declarations.
///
/// Equal text around an edit is not enough: an edit may end its function early, declare a global,
/// or change the order of the libraries.
#[derive(PartialEq)]
pub(super) struct Layout {
    /// The names and the ends of all that is declared outside functions, in their order.
    landmarks: Vec<Span>,
    /// From the name to the end of each function that is not inside another.
    functions: Vec<Span>,
    /// These come from comments, which the text does not have.
    annotations: Vec<(usize, EcoString)>,
    /// Lambdas and statics take ids too.
    counts: [usize; 2],
}

/// The part of a text that an edit has replaced.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub(super) replaced: Span,
    pub(super) shift: Shift,
}

impl Layout {
    pub(super) fn of(tree: &Tree, start: u32) -> Self {
        let (mut landmarks, mut functions) = (Vec::new(), Vec::new());
        for item in &tree.items {
            let landmark = match *item {
                Item::EnterNamespace(id) => tree.namespaces[id].header.name,
                Item::EnterClass(id) => tree.classes[id].header.name,
                Item::Leave(span) | Item::Module(span, _) | Item::Keyword(span) => span,
                Item::Variable(id) => tree.variables[id].variable.name,
                Item::HandleType(index) => tree.handle_types[index].name,
                Item::Hook(index) => tree.hooks[index].1[0].span,
                Item::Function(id) => {
                    let (name, body) =
                        (tree.functions[id].signature.name, &tree.functions[id].body);
                    let has_body = name.start >= start && body.closer.start >= name.end;
                    functions.extend(has_body.then_some(Span { end: body.closer.start, ..name }));
                    name
                }
            };
            landmarks.extend(Some(landmark).filter(|it| it.start >= start));
        }
        landmarks.extend(tree.module_instances.values().iter().map(|it| it.text));
        let annotated = tree.functions.iter().filter(|(_, it)| !it.annotation.flags.is_empty());
        Self {
            landmarks,
            functions,
            annotations: annotated
                .map(|(id, it)| (id.index(), it.annotation.flags.clone()))
                .collect(),
            counts: [tree.functions.len(), tree.variables.len()],
        }
    }

    /// The function whose body has all of `change` to `text`, unless something is declared there.
    pub(super) fn function_around(&self, text: &str, change: Change) -> Option<Span> {
        let Span { start, end } = change.replaced;
        let function = *self.functions.iter().find(|it| it.start < start && end <= it.end)?;
        let is_inside = |it: &Span| function.start < it.start && it.start < function.end;
        let follows_header = text[function.start as usize..start as usize].contains(['\n', '{']);
        (follows_header && !self.landmarks.iter().any(is_inside)).then_some(function)
    }

    pub(super) fn shift(&mut self, shift: Shift) {
        self.landmarks.iter_mut().chain(&mut self.functions).for_each(|it| *it = shift.apply(*it));
    }
}

impl Change {
    /// Returns `None` if the texts are equal.
    pub(super) fn between(old: &str, new: &str) -> Option<Self> {
        const BLOCK: usize = 256;
        let (old, new) = (old.as_bytes(), new.as_bytes());
        let blocks = old.chunks_exact(BLOCK).zip(new.chunks_exact(BLOCK));
        let mut same = BLOCK * blocks.take_while(|(old, new)| old == new).count();
        same += old[same..].iter().zip(&new[same..]).take_while(|(old, new)| old == new).count();
        if same == old.len().max(new.len()) {
            return None;
        }
        // A new `endif` starts like the `endfunction` below it.
        let start = memchr::memrchr2(b'\n', b' ', &old[..same]).map_or(0, |it| it + 1);
        let (old_rest, new_rest) = (&old[start..], &new[start..]);
        let blocks = old_rest.rchunks_exact(BLOCK).zip(new_rest.rchunks_exact(BLOCK));
        let mut same = BLOCK * blocks.take_while(|(old, new)| old == new).count();
        let bytes = old_rest.iter().rev().zip(new_rest.iter().rev()).skip(same);
        same += bytes.take_while(|(old, new)| old == new).count();
        let replaced = Span::new(start, old.len() - same);
        Some(Self { replaced, shift: Shift::new(replaced.end, (new.len() - same) as u32) })
    }
}
