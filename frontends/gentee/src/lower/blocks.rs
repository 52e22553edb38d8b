//! Parses blocks, and recovers from missing braces.

use purview_core::source::span::Span;

use super::Lowering;
use crate::syntax::{Cursor, Next, is_command, is_function_keyword};

/// What a block contains.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    Statements,
    /// Declarations and the like. A nested block is not allowed among them.
    Entries,
    /// The function headers in `extern`, which start with the same keywords as commands.
    Headers,
}

impl Lowering<'_> {
    /// Parses the block after a header, calling `item` for each item. Returns the span of its end.
    ///
    /// If the header had an error, a missing block is not reported as another.
    pub(super) fn block(
        &mut self,
        cursor: &mut Cursor,
        is_header_valid: bool,
        content: Content,
        mut item: impl FnMut(&mut Self, &mut Cursor, Next),
    ) -> Span {
        let header_end = cursor.at;
        if self.next(cursor) != Next::Open {
            let at = cursor.span_before(header_end);
            self.command.is_missing_open_brace = true;
            if is_header_valid && !self.reader.is_abandoned() {
                self.reader
                    .syntax_error(at, "expected `{` or `:` after this")
                    .help("every body is a block, even one of a single statement");
            }
            return at;
        }
        let opener = cursor.at;
        cursor.take_marker();
        loop {
            match self.next(cursor) {
                Next::Close => return self.close_block(cursor, opener),
                Next::End => break,
                Next::Code if starts_command(cursor, content) => break,
                next @ Next::Code => item(self, cursor, next),
                next if content == Content::Statements => item(self, cursor, next),
                _ => {
                    let at = cursor.token_span();
                    self.reader.syntax_error(at, "a block is not allowed here");
                    self.skip_block(cursor);
                }
            }
        }
        self.unclosed(cursor, opener);
        cursor.span_before(cursor.at)
    }

    /// Skips a block that belongs to no valid statement.
    pub(super) fn skip_block(&mut self, cursor: &mut Cursor) {
        let mut depth = 0_usize;
        loop {
            match self.next(cursor) {
                Next::End => return,
                Next::Code => {
                    self.skip_line(cursor);
                    continue;
                }
                Next::Open => depth += 1,
                Next::Close => depth = depth.saturating_sub(1),
                Next::Text => {}
            }
            cursor.take_marker();
            if depth == 0 {
                return;
            }
        }
    }

    fn close_block(&mut self, cursor: &mut Cursor, opener: usize) -> Span {
        let at = cursor.at;
        let closer = cursor.take_marker();
        if closer.start == closer.end {
            return cursor.span_before(at);
        }
        self.command.closed_blocks.push((opener, at));
        closer
    }

    fn unclosed(&mut self, cursor: &Cursor, opener: usize) {
        if std::mem::replace(&mut self.command.is_unclosed, true) || self.reader.is_abandoned() {
            return;
        }
        // An unclosed block takes the `}` of an outer one, which shows in the indentation.
        let is_outdented = |(inner, closer): &&(usize, usize)| {
            *inner > opener && cursor.indentation(*closer) < cursor.indentation(*inner)
        };
        let opener = self.command.closed_blocks.iter().find(is_outdented).map_or(opener, |it| it.0);
        self.report_unclosed(cursor.input.span(opener, opener + 1));
    }

    pub(super) fn report_unclosed(&mut self, opener: Span) {
        self.reader.syntax_error(opener, "this block is never closed").label("needs a `}`");
    }
}

/// Whether a command starts here, so that the block before it was left open.
fn starts_command(cursor: &Cursor, content: Content) -> bool {
    let word = cursor.word();
    if !is_command(word) || (content == Content::Headers && is_function_keyword(word)) {
        return false;
    }
    // `type = 1` only misuses a keyword.
    let rest = cursor.segment()[word.len()..].trim_start_matches(' ');
    word == "operator" || !rest.starts_with(['=', '.', '(', '[', '+', '-', '@', ','])
}
