//! Models the slots that AdicHelper gave to block locals. Unlike purview, it also shared those of
//! arrays.

use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::span::Span;
use rustc_hash::FxHashMap;

use super::FunctionChecker;
use crate::elaborate::model::Model;
use crate::syntax::ast::Variable;

/// The pools, by type name and whether they hold arrays.
pub(super) type Slots<'a> = FxHashMap<(&'a str, bool), Pool<'a>>;

#[derive(Default)]
pub(super) struct Pool<'a> {
    /// The end of the block of each variable in scope. Blocks nest, so these variables have the
    /// first slots.
    ends: Vec<u32>,
    /// For each slot, the last array that wrote to it.
    writers: Vec<Option<&'a Variable>>,
}

impl<'a> FunctionChecker<'a> {
    /// Assigns a slot to `variable`, whose block ends at `end`. Returns whether the slot is new.
    pub(super) fn take_slot(&mut self, variable: &'a Variable, end: u32) -> bool {
        let array = variable.declaration.filter(|_| variable.is_array);
        let is_written = array.is_some_and(|it| self.usage().first_write.contains_key(&it));
        let read = array.and_then(|it| self.usage().first_unset_read.get(&it).copied());
        let key = (self.source_text(variable.type_name.span), variable.is_array);
        let pool = self.slots.entry(key).or_default();
        while pool.ends.pop_if(|end| *end <= variable.name.start).is_some() {}
        let slot = pool.ends.len();
        pool.ends.push(end);
        let is_new = slot == pool.writers.len();
        pool.writers.extend(is_new.then_some(None));
        let earlier = pool.writers[slot];
        pool.writers[slot] = is_written.then_some(variable).or(earlier);
        if let (Some(earlier), Some(read)) = (earlier, read) {
            let (text, other) = (self.model.text, self.source_text(earlier.name));
            self.warn(
                variable.name,
                format!("this array starts empty; AdicHelper gave it the elements of `{other}`"),
            )
            .related(text.locate(earlier.name), "it shared its elements with this array")
            .related(text.locate(read), "this may read an element that was not assigned");
        }
        is_new
    }
}

pub(super) fn check_global_name(model: &Model, span: Span, diagnostics: &mut Diagnostics) {
    let name = &model.text[span];
    let is_slot = name.strip_prefix("cjlocgn_000000").is_some_and(|it| it.len() == 2);
    if is_slot || matches!(name.as_bytes(), [b'q', b'x', b'A'..=b'Z']) {
        let message = format!("AdicHelper generated locals named `{name}`, which hid this global");
        super::warn(diagnostics, model.text.locate(span), message);
    }
}
