//! Wraps what is lowered in operations. All of this does nothing unless the program is to be run.

use purview_core::program::{Mark, Opcode, Operation, SentenceOperation};
use purview_core::source::span::Span;

use super::{Context, Lowering};
use crate::code::{Class, Literal, Step};

impl Lowering<'_, '_, '_> {
    pub(super) fn is_for_run(&self) -> bool {
        self.reader.builder.keeps_operations
    }

    pub(super) fn mark(&self) -> Mark {
        self.reader.builder.mark()
    }

    /// A step that decides which of its children run.
    pub(super) fn form(&mut self, mark: Mark, step: Step, at: Span) {
        self.emit(mark, Operation::SpecialForm, step, at);
    }

    /// A step that gets the objects that its children give.
    pub(super) fn own(&mut self, mark: Mark, step: Step, at: Span) {
        self.emit(mark, Operation::Intrinsic, step, at);
    }

    pub(super) fn literal(&mut self, literal: Literal, at: Span) {
        self.emit(self.mark(), Operation::Literal, Step::Literal(literal), at);
    }

    pub(super) fn sentence_operation(
        &mut self,
        mark: Mark,
        operation: SentenceOperation,
        at: Span,
    ) {
        self.reader.builder.wrap(mark, Operation::Sentence(operation), at);
    }

    pub(super) fn unsupported(&mut self, mark: Mark, what: &'static str, at: Span) {
        self.reader.builder.wrap(mark, Operation::Unsupported(what), at);
    }

    /// What a run needs to know of the object that is being lowered.
    pub(super) fn class_notes(&mut self, context: Context) -> Option<&mut Class> {
        let class = context.object.filter(|_| self.is_for_run())?;
        Some(self.notes.table.classes.entry(class).or_default())
    }

    /// A run stops when it makes this object.
    pub(super) fn refuse_object(&mut self, context: Context, what: &'static str, at: Span) {
        if let Some(class) = self.class_notes(context) {
            class.refusal.get_or_insert((what, at));
        }
    }

    #[inline]
    fn emit(&mut self, mark: Mark, operation: fn(Opcode) -> Operation, step: Step, at: Span) {
        if self.is_for_run() {
            let steps = &mut self.notes.table.steps;
            self.reader.builder.wrap(mark, operation(steps.len() as Opcode), at);
            steps.push(step);
        }
    }
}
