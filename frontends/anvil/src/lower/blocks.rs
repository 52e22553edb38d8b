//! What stands between braces, and which block lacks its `}`.

use purview_core::program::ConstructKind;
use purview_core::source::span::Span;

use super::Lowering;
use crate::syntax::nesting::{indentation, line_indentation};

impl Lowering<'_, '_> {
    /// Reads the braces that are next, with `item` for each thing in them.
    pub(super) fn braces(&mut self, mut item: impl FnMut(&mut Self)) {
        let brace = self.at;
        let opener = self.take("{");
        let margin = self.margin(brace);
        loop {
            if self.is_at_end() || margin.is_some_and(|margin| self.has_left_block(margin)) {
                return self.report_unclosed(opener);
            } else if self.is_next(b'}') {
                self.take("}");
                return;
            }
            item(self);
        }
    }

    /// A construct that holds a block's statements, or a single one.
    pub(super) fn body(&mut self, kind: ConstructKind, opener: Span) {
        self.reader.builder.open(kind, opener);
        self.block_or_statement();
        self.close();
    }

    pub(super) fn block_or_statement(&mut self) {
        let outer_start = std::mem::replace(&mut self.block_start, self.reader.builder.mark());
        if self.is_next(b'{') {
            self.braces(Self::statement);
        } else if self.is_next(b'}') || self.is_at_end() {
            if !self.reader.is_abandoned() {
                self.reader.syntax_error(self.last_span(), "expected a statement after this");
            }
        } else {
            self.statement();
        }
        self.block_start = outer_start;
    }

    /// Ends the innermost construct with the last character that was read.
    pub(super) fn close(&mut self) {
        self.reader.builder.close(self.last_span());
    }

    /// The indentation of a block's head, where the file lacks a `}` and the block is indented.
    fn margin(&self, brace: usize) -> Option<usize> {
        if self.missing_braces == 0 {
            return None;
        }
        let margin = line_indentation(self.text, brace)?;
        (indentation(self.text, self.at)? > margin).then_some(margin)
    }

    fn has_left_block(&self, margin: usize) -> bool {
        self.missing_braces > 0
            && indentation(self.text, self.at)
                .is_some_and(|it| it < margin || (it == margin && !self.is_next(b'}')))
    }

    fn report_unclosed(&mut self, opener: Span) {
        self.missing_braces = self.missing_braces.saturating_sub(1);
        if !self.has_lost_end && !self.reader.is_abandoned() {
            self.reader.syntax_error(opener, "this `{` is never closed").label("has no `}`");
        }
    }
}
