//! Records what the text does when it runs. Unless operations are kept, most of this does nothing.

use purview_core::program::{Mark, Opcode, Operation};
use purview_core::source::span::Span;

use super::Lowering;
use crate::runtime::Instruction;
use crate::syntax::{Pair, Rule};
use crate::types::{Shape, TypeId};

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

    /// Wraps what follows `mark` in an operation that the runtime carries out.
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

    /// The type that the first name in `pair` is.
    pub(super) fn type_in(&mut self, pair: &Pair) -> TypeId {
        let name = pair.clone().into_inner().next().unwrap_or_else(|| pair.clone());
        self.catalog.types.named(self.macros.spelled(name.as_str()))
    }

    /// `pair` is a type, perhaps with `of`.
    pub(super) fn shape_in(&mut self, pair: &Pair) -> Shape {
        let item = pair.clone().into_inner().find(|it| it.as_rule() == Rule::item_type);
        Shape { kind: self.type_in(pair), item: item.map(|it| self.type_in(&it)) }
    }
}
