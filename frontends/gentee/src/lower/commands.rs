//! Lowers the top-level commands of a file.

use purview_core::program::{Operation, Visibility};

use super::blocks::Content;
use super::variables::Storage;
use super::{Command, Lowering};
use crate::syntax::{Cursor, Next, Rule, is_command, is_function_keyword};

impl Lowering<'_> {
    pub(super) fn commands(&mut self, cursor: &mut Cursor) {
        // One error covers everything between two commands.
        let mut is_recovering = false;
        loop {
            let next = self.next(cursor);
            if next == Next::End {
                return;
            } else if next == Next::Code && is_command(cursor.word()) {
                self.command(cursor);
                is_recovering = self.command.is_missing_open_brace || self.command.is_unclosed;
                self.command = Command::default();
                continue;
            }
            let at = cursor.token_span();
            match next {
                _ if std::mem::replace(&mut is_recovering, true) => {}
                Next::Code => self.unexpected(cursor, "a command such as `func` or `global`"),
                Next::Close => _ = self.reader.syntax_error(at, "this `}` has no matching `{`"),
                _ => _ = self.reader.syntax_error(at, "a block is not allowed outside a function"),
            }
            match next {
                Next::Code => self.skip_line(cursor),
                _ => _ = cursor.take_marker(),
            }
        }
    }

    fn command(&mut self, cursor: &mut Cursor) {
        match cursor.word() {
            "type" => self.type_command(cursor),
            "global" => self.globals(cursor),
            "define" => self.define(cursor),
            "extern" => self.extern_block(cursor),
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
        let is_header_valid = self.lone_keyword(cursor);
        self.block(cursor, is_header_valid, Content::Entries, |this, cursor, _| {
            this.read(cursor, Rule::variables, |this, pair| this.variables(pair, Storage::Global));
        });
    }

    fn extern_block(&mut self, cursor: &mut Cursor) {
        let is_header_valid = self.lone_keyword(cursor);
        self.block(cursor, is_header_valid, Content::Headers, |this, cursor, _| {
            if is_function_keyword(cursor.word()) {
                this.forward_declaration(cursor);
            } else {
                this.unexpected(cursor, "a function header");
                this.skip_line(cursor);
            }
        });
    }

    fn import(&mut self, cursor: &mut Cursor) {
        let parsed = self.read(cursor, Rule::import_header, |this, pair| {
            pair.into_inner().take(1).for_each(|library| {
                let (mark, span) = (this.mark(), this.span(&library));
                this.expression(library);
                this.wrap(mark, Operation::Unevaluated, span);
            });
        });
        self.block(cursor, parsed.is_some(), Content::Entries, |this, cursor, _| {
            this.read(cursor, Rule::import_entry, Self::import_entry);
        });
    }
}
