//! Helpers that emit operations. Most do nothing unless the builder keeps operations.

use purview_core::program::{Mark, Opcode, Operation};
use purview_core::source::span::Span;

use super::Lowering;
use super::catalog::Instruction;
use super::types::{FullType, TypeId};
use crate::syntax::{Pair, Rule};

impl Lowering<'_> {
    pub(super) fn keeps_operations(&self) -> bool {
        self.reader.builder.keeps_operations
    }

    pub(super) fn mark(&self) -> Mark {
        self.reader.builder.mark()
    }

    pub(super) fn wrap(&mut self, mark: Mark, operation: Operation, span: Span) {
        self.builder().wrap(mark, operation, span);
    }

    pub(super) fn leaf(&mut self, operation: Operation, span: Span) {
        self.builder().leaf(operation, span);
    }

    /// Wraps the nodes after `mark` in an operation that the runtime executes.
    pub(super) fn emit(
        &mut self,
        mark: Mark,
        operation: impl FnOnce(Opcode) -> Operation,
        span: Span,
        instruction: impl FnOnce() -> Instruction,
    ) {
        if self.keeps_operations() {
            let code = self.catalog.encode(instruction());
            self.wrap(mark, operation(code), span);
        }
    }

    pub(super) fn emit_literal(&mut self, span: Span, instruction: impl FnOnce() -> Instruction) {
        self.emit(self.mark(), Operation::Literal, span, instruction);
    }

    /// The type named by the first identifier in `pair`.
    pub(super) fn type_in(&mut self, pair: &Pair) -> TypeId {
        let name = pair.clone().into_inner().next().unwrap_or_else(|| pair.clone());
        self.catalog.types.named(self.macros.expand_name(name.as_str()))
    }

    /// The type in `pair`, with its `of` clause if it has one.
    pub(super) fn full_type_in(&mut self, pair: &Pair) -> FullType {
        let item = pair.clone().into_inner().find(|it| it.as_rule() == Rule::item_type);
        FullType { ty: self.type_in(pair), item: item.map(|it| self.type_in(&it)) }
    }
}
