//! Wraps lowered code in operations. These methods do nothing unless the program will run.

use purview_core::program::{Mark, Opcode, Operation, SentenceOperation};
use purview_core::source::span::Span;

use super::opcodes::{ClassInfo, Instruction, Literal};
use super::{Context, Lowering};

impl Lowering<'_, '_, '_> {
    pub(super) fn is_for_run(&self) -> bool {
        self.reader.builder.keeps_operations
    }

    pub(super) fn mark(&self) -> Mark {
        self.reader.builder.mark()
    }

    /// Emits an instruction that decides which of its children are evaluated.
    pub(super) fn special_form(&mut self, mark: Mark, instruction: Instruction, at: Span) {
        self.emit(mark, Operation::SpecialForm, instruction, at);
    }

    /// Emits an instruction whose children are evaluated first.
    pub(super) fn intrinsic(&mut self, mark: Mark, instruction: Instruction, at: Span) {
        self.emit(mark, Operation::Intrinsic, instruction, at);
    }

    pub(super) fn literal(&mut self, literal: Literal, at: Span) {
        self.emit(self.mark(), Operation::Literal, Instruction::Literal(literal), at);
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

    /// The runtime's record of the object that is being lowered.
    pub(super) fn class_info(&mut self, context: Context) -> Option<&mut ClassInfo> {
        let class = context.object.filter(|_| self.is_for_run())?;
        Some(self.lowered.tables.classes.entry(class).or_default())
    }

    /// Makes a run stop when it creates the current object.
    pub(super) fn mark_object_unsupported(
        &mut self,
        context: Context,
        what: &'static str,
        at: Span,
    ) {
        if let Some(class) = self.class_info(context) {
            class.unsupported_feature.get_or_insert((what, at));
        }
    }

    #[inline]
    fn emit(
        &mut self,
        mark: Mark,
        operation: fn(Opcode) -> Operation,
        instruction: Instruction,
        at: Span,
    ) {
        if self.is_for_run() {
            let instructions = &mut self.lowered.tables.instructions;
            self.reader.builder.wrap(mark, operation(instructions.len() as Opcode), at);
            instructions.push(instruction);
        }
    }
}
