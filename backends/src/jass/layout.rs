//! Describes how a function's locals were assigned to slots and flushed, for a report.

use ecow::EcoString;
use purview_cjass::ir::{Function, LocalKind};
use purview_core::program::DeclarationId;
use purview_core::source::span::Span;

use super::frame::{Frame, SlotId};

#[derive(Debug)]
pub struct Layout {
    pub function: EcoString,
    pub slots: Vec<SlotLayout>,
    pub flushes: Vec<Flush>,
}

#[derive(Debug)]
pub struct SlotLayout {
    pub name: EcoString,
    pub type_name: EcoString,
    pub is_array: bool,
    pub is_parameter: bool,
    /// The locals that share the slot. It is empty if the slot holds only temporaries.
    pub declarations: Vec<DeclarationId>,
}

#[derive(Debug)]
pub struct Flush {
    /// The span of the `return` or `flush locals`, or `None` at the end of the function.
    pub span: Option<Span>,
    /// Indices into [`Layout::slots`].
    pub slots: Vec<SlotId>,
}

/// Returns `None` for a function whose source declares no local.
pub(super) fn describe(function: &Function, frame: &Frame, flushes: Vec<Flush>) -> Option<Layout> {
    let slots = slots(function, frame);
    let has_local = slots.iter().any(|it| it.declarations.len() > usize::from(it.is_parameter));
    has_local.then(|| Layout { function: function.name.clone(), slots, flushes })
}

pub(super) fn slots(function: &Function, frame: &Frame) -> Vec<SlotLayout> {
    let mut slots: Vec<SlotLayout> = (frame.slots.iter().map(|it| &it.local))
        .map(|local| SlotLayout {
            name: local.name.clone(),
            type_name: local.type_name.clone(),
            is_array: local.is_array,
            is_parameter: local.kind == LocalKind::Parameter,
            declarations: Vec::new(),
        })
        .collect();
    for (id, local) in function.locals.iter() {
        if let Some(slot) = frame.slot(id) {
            slots[slot].declarations.extend(local.declaration);
        }
    }
    slots
}
