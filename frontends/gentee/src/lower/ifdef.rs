//! Applies `ifdef` by editing the scanned code: its braces and its inactive branches are erased.

use super::Lowering;
use crate::syntax::{Cursor, MarkerKind, Rule, first_word};

impl Lowering<'_> {
    /// Applies the `ifdef` that is the cursor's next marker.
    pub(super) fn ifdef(&mut self, cursor: &mut Cursor) {
        let mut start = cursor.markers[cursor.next_marker].start;
        cursor.markers[cursor.next_marker].kind = MarkerKind::Erased;
        let (mut opener, mut is_decided) = (cursor.next_marker + 1, false);
        loop {
            let is_last = first_word(&cursor.code[start..]) == "else";
            let Some(MarkerKind::Open(closer)) = cursor.markers.get(opener).map(|it| it.kind)
            else {
                return self.drop_header(cursor, start, opener);
            };
            let is_true = self.branch_condition(cursor, start, cursor.markers[opener].start);
            let Some(closer) = closer.map(|it| it as usize) else {
                let at =
                    cursor.input.span(cursor.markers[opener].start, cursor.markers[opener].end);
                self.report_unclosed(at);
                return cursor.erase(start, opener, opener);
            };
            if is_true && !is_decided {
                cursor.erase(start, opener, opener);
                cursor.erase(cursor.markers[closer].start, closer, closer);
            } else {
                self.reader.skip(cursor.input.span(start, cursor.markers[closer].end.max(start)));
                cursor.erase(start, opener, closer);
            }
            is_decided |= is_true;
            opener = closer + 1;
            let end = cursor.markers.get(opener).map_or(cursor.code.len(), |it| it.start);
            let rest = cursor.code.get(cursor.markers[closer].end..end).unwrap_or_default();
            let rest = rest.trim_ascii_start();
            if is_last || !matches!(first_word(rest), "elif" | "else") {
                return;
            }
            start = end - rest.len();
        }
    }

    /// Evaluates the condition of the branch whose header is `start..end`.
    fn branch_condition(&mut self, cursor: &Cursor, start: usize, end: usize) -> bool {
        let header = cursor.code.get(start..end).unwrap_or_default();
        if first_word(header) == "else" {
            self.parse(cursor, start, header, Rule::else_header, |_, _| ());
            return true;
        }
        let (_, is_true) = self.parse(cursor, start, header, Rule::ifdef_header, |this, pair| {
            pair.into_inner().all(|condition| this.inert_constant(condition).is_true())
        });
        is_true.unwrap_or(false)
    }

    /// Reports and erases the header of a branch that has no block.
    fn drop_header(&mut self, cursor: &mut Cursor, start: usize, next_marker: usize) {
        let end = cursor.markers.get(next_marker).map_or(cursor.code.len(), |it| it.start);
        let header = cursor.code.get(start..end).unwrap_or_default();
        let length = header.find('\n').unwrap_or(header.len());
        self.reader
            .syntax_error(cursor.span_before(start + length), "expected `{` or `:` after this");
        cursor.code.replace_range(start..start + length, &" ".repeat(length));
    }
}
