//! The top level of a file.

use purview_core::program::{Operation, Visibility};

use super::blocks::Content;
use super::variables::Storage;
use super::{Command, Lowering};
use crate::syntax::{Cursor, Next, Rule, is_command, is_function_word};

impl Lowering<'_> {
    pub(super) fn commands(&mut self, cursor: &mut Cursor) {
        // One error covers all that stands between two commands.
        let mut is_lost = false;
        loop {
            let next = self.next(cursor);
            if next == Next::End {
                return;
            } else if next == Next::Code && is_command(cursor.word()) {
                self.command(cursor);
                is_lost = self.command.lacks_opener || self.command.is_unclosed;
                self.command = Command::default();
                continue;
            }
            let at = cursor.token_span();
            match next {
                _ if std::mem::replace(&mut is_lost, true) => {}
                Next::Code => self.unexpected(cursor, "a command such as `func` or `global`"),
                Next::Close => _ = self.reader.syntax_error(at, "this `}` closes nothing"),
                _ => _ = self.reader.syntax_error(at, "a block cannot stand outside a function"),
            }
            match next {
                Next::Code => self.skip_line(cursor),
                _ => _ = cursor.take_mark(),
            }
        }
    }

    fn command(&mut self, cursor: &mut Cursor) {
        match cursor.word() {
            "type" => self.type_command(cursor),
            "global" => self.globals(cursor),
            "define" => self.define(cursor),
            "extern" => self.announcements(cursor),
            "import" => self.import(cursor),
            "include" => self.include(cursor),
            word @ ("private" | "public") => {
                self.visibility =
                    if word == "private" { Visibility::Restricted } else { Visibility::Public };
                cursor.at += word.len();
            }
            _ => self.function(cursor),
        }
    }

    fn globals(&mut self, cursor: &mut Cursor) {
        let is_sound = self.bare_word(cursor);
        self.block(cursor, is_sound, Content::Entries, |this, cursor, _| {
            this.read(cursor, Rule::variables, |this, pair| this.variables(pair, Storage::Global));
        });
    }

    fn announcements(&mut self, cursor: &mut Cursor) {
        let is_sound = self.bare_word(cursor);
        self.block(cursor, is_sound, Content::Headers, |this, cursor, _| {
            if is_function_word(cursor.word()) {
                this.announcement(cursor);
            } else {
                this.unexpected(cursor, "the header of a function");
                this.skip_line(cursor);
            }
        });
    }

    fn import(&mut self, cursor: &mut Cursor) {
        let head = self.read(cursor, Rule::import_head, |this, pair| {
            pair.into_inner().take(1).for_each(|library| {
                let (mark, span) = (this.mark(), this.span(&library));
                this.expression(library);
                this.wrap(mark, Operation::Unevaluated, span);
            });
        });
        self.block(cursor, head.is_some(), Content::Entries, |this, cursor, _| {
            this.read(cursor, Rule::imported, Self::imported);
        });
    }
}
