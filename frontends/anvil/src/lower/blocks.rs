//! Lowers blocks, and uses indentation to find the block that is missing its `}`.

use purview_core::program::ConstructKind;
use purview_core::source::span::Span;

use super::Lowering;
use crate::syntax::nesting::{indentation, line_indentation};

impl Lowering<'_, '_> {
    /// Parses the next `{ ... }`, and calls `lower_item` for each item in it.
    pub(super) fn braces(&mut self, mut lower_item: impl FnMut(&mut Self)) {
        let brace = self.position;
        let opener = self.consume("{");
        let header_indentation = self.header_indentation(brace);
        loop {
            if self.is_at_end()
                || header_indentation
                    .is_some_and(|header_indentation| self.has_left_block(header_indentation))
            {
                return self.report_unclosed(opener);
            } else if self.next_byte_is(b'}') {
                self.consume("}");
                return;
            }
            lower_item(self);
        }
    }

    /// Lowers a block or a single statement as a construct of this `kind`.
    pub(super) fn body(&mut self, kind: ConstructKind, opener: Span) {
        self.reader.builder.open(kind, opener);
        self.block_or_statement();
        self.close();
    }

    pub(super) fn block_or_statement(&mut self) {
        let outer_start = std::mem::replace(&mut self.block_start, self.reader.builder.mark());
        if self.next_byte_is(b'{') {
            self.braces(Self::statement);
        } else if self.next_byte_is(b'}') || self.is_at_end() {
            if !self.reader.is_abandoned() {
                self.reader.syntax_error(self.last_span(), "expected a statement after this");
            }
        } else {
            self.statement();
        }
        self.block_start = outer_start;
    }

    /// Closes the innermost construct at the last character that was consumed.
    pub(super) fn close(&mut self) {
        self.reader.builder.close(self.last_span());
    }

    /// The indentation of the block's header, if the file is missing a `}` and the block is
    /// indented.
    fn header_indentation(&self, brace: usize) -> Option<usize> {
        if self.missing_braces == 0 {
            return None;
        }
        let header_indentation = line_indentation(self.text, brace)?;
        (indentation(self.text, self.position)? > header_indentation).then_some(header_indentation)
    }

    fn has_left_block(&self, header_indentation: usize) -> bool {
        self.missing_braces > 0
            && indentation(self.text, self.position).is_some_and(|it| {
                it < header_indentation || (it == header_indentation && !self.next_byte_is(b'}'))
            })
    }

    fn report_unclosed(&mut self, opener: Span) {
        self.missing_braces = self.missing_braces.saturating_sub(1);
        if !self.has_skipped_to_end && !self.reader.is_abandoned() {
            self.reader.syntax_error(opener, "this `{` is never closed").label("missing its `}`");
        }
    }
}
