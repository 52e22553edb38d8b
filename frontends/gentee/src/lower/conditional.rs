//! `ifdef`, which edits the text: its braces vanish, and so do its dead branches.

use super::Lowering;
use crate::syntax::{Cursor, MarkKind, Rule, first_word};

impl Lowering<'_> {
    /// Carries out the `ifdef` that is the cursor's next mark.
    pub(super) fn conditional(&mut self, cursor: &mut Cursor) {
        let mut start = cursor.marks[cursor.next_mark].start;
        cursor.marks[cursor.next_mark].kind = MarkKind::Erased;
        let (mut opener, mut is_decided) = (cursor.next_mark + 1, false);
        loop {
            let is_last = first_word(&cursor.code[start..]) == "else";
            let Some(MarkKind::Open(closer)) = cursor.marks.get(opener).map(|it| it.kind) else {
                return self.drop_header(cursor, start, opener);
            };
            let holds = self.holds(cursor, start, cursor.marks[opener].start);
            let Some(closer) = closer.map(|it| it as usize) else {
                let at = cursor.input.span(cursor.marks[opener].start, cursor.marks[opener].end);
                self.report_unclosed(at);
                return cursor.erase(start, opener, opener);
            };
            if holds && !is_decided {
                cursor.erase(start, opener, opener);
                cursor.erase(cursor.marks[closer].start, closer, closer);
            } else {
                self.reader.skip(cursor.input.span(start, cursor.marks[closer].end.max(start)));
                cursor.erase(start, opener, closer);
            }
            is_decided |= holds;
            opener = closer + 1;
            let end = cursor.marks.get(opener).map_or(cursor.code.len(), |it| it.start);
            let rest = cursor.code.get(cursor.marks[closer].end..end).unwrap_or_default();
            let rest = rest.trim_ascii_start();
            if is_last || !matches!(first_word(rest), "elif" | "else") {
                return;
            }
            start = end - rest.len();
        }
    }

    /// Whether the branch whose header is `start..end` may be taken.
    fn holds(&mut self, cursor: &Cursor, start: usize, end: usize) -> bool {
        let header = cursor.code.get(start..end).unwrap_or_default();
        if first_word(header) == "else" {
            self.parse(cursor, start, header, Rule::else_head, |_, _| ());
            return true;
        }
        let (_, holds) = self.parse(cursor, start, header, Rule::ifdef_head, |this, pair| {
            pair.into_inner().all(|condition| this.inert_constant(condition).is_true())
        });
        holds.unwrap_or(false)
    }

    /// Takes out the line of a branch that has no block.
    fn drop_header(&mut self, cursor: &mut Cursor, start: usize, next_mark: usize) {
        let end = cursor.marks.get(next_mark).map_or(cursor.code.len(), |it| it.start);
        let header = cursor.code.get(start..end).unwrap_or_default();
        let length = header.find('\n').unwrap_or(header.len());
        self.reader
            .syntax_error(cursor.span_before(start + length), "expected `{` or `:` after this");
        cursor.code.replace_range(start..start + length, &" ".repeat(length));
    }
}
