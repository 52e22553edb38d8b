//! Lowers the statements of a function.

use purview_core::program::{
    Access, ConstructId, ConstructKind, DeclarationId, DeclarationKind, Operation, Visibility,
};
use purview_core::source::span::Span;

use super::blocks::Content;
use super::catalog::Instruction;
use super::terms::Term;
use super::variables::Storage;
use super::{Identifier, Lowering};
use crate::syntax::{Cursor, Next, Pair, Rule, first_word, is_keyword, starts_name};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Depth {
    /// Directly in the body of a top-level function.
    FunctionBody,
    Nested,
}

impl Lowering<'_> {
    /// Lowers a block of statements into the open construct. Returns the span of its end.
    pub(super) fn statements(
        &mut self,
        cursor: &mut Cursor,
        is_header_valid: bool,
        depth: Depth,
    ) -> Span {
        self.block(cursor, is_header_valid, Content::Statements, |this, cursor, next| match next {
            Next::Open => {
                let opener = cursor.token_span();
                this.builder().statement();
                this.body(cursor, ConstructKind::Block, opener, true);
            }
            Next::Text => this.text_run(cursor),
            _ => this.statement(cursor, depth),
        })
    }

    pub(super) fn body(
        &mut self,
        cursor: &mut Cursor,
        kind: ConstructKind,
        opener: Span,
        is_header_valid: bool,
    ) -> Span {
        self.builder().open(kind, opener);
        let closer = self.statements(cursor, is_header_valid, Depth::Nested);
        self.builder().close(closer);
        closer
    }

    fn statement(&mut self, cursor: &mut Cursor, depth: Depth) {
        let lower: fn(&mut Self, &mut Cursor) = match cursor.word() {
            "if" => Self::if_statement,
            "elif" | "else" => Self::stray_else,
            "while" => Self::while_loop,
            "do" => Self::do_loop,
            "for" | "fornum" | "foreach" => Self::for_loop,
            "switch" => Self::switch,
            "with" => Self::with,
            "return" => Self::return_statement,
            "break" | "continue" => Self::loop_jump,
            "goto" => |this, cursor| _ = this.read(cursor, Rule::goto_statement, Self::goto),
            "label" => {
                self.read(cursor, Rule::label_statement, Self::label);
                return;
            }
            "subfunc" => return self.subfunction(cursor, depth),
            _ if self.starts_declaration(cursor) => {
                self.read(cursor, Rule::variables, |this, it| {
                    this.note_bare_declaration(&it);
                    this.variables(it, Storage::Local);
                });
                return;
            }
            _ => |this, cursor| {
                _ = this.read(cursor, Rule::expression_statement, Self::expression_statement)
            },
        };
        self.builder().statement();
        lower(self, cursor);
    }

    fn expression_statement(&mut self, statement: Pair) {
        for term in self.operands(statement) {
            if let Term::Call { is_discarded, .. } = &mut self.terms.all[term] {
                *is_discarded = true;
            }
        }
    }

    fn starts_declaration(&self, cursor: &Cursor) -> bool {
        let Some((first, rest)) = cursor.identifier() else { return false };
        if self.types.is_declared(self.macros.expand_name(first)) {
            return !rest.starts_with('(');
        }
        // An expression cannot start with two names, so the first must be an unknown type.
        starts_name(rest) && !is_keyword(first) && !is_keyword(first_word(rest))
    }

    /// Parses a keyword and the expression after it. Returns false after a syntax error.
    pub(super) fn condition(&mut self, cursor: &mut Cursor) -> bool {
        self.read(cursor, Rule::condition, Self::expressions).is_some()
    }

    fn if_statement(&mut self, cursor: &mut Cursor) {
        let (mark, first) = (self.mark(), cursor.word_span());
        loop {
            let (keyword, is_last) = (cursor.word_span(), cursor.word() == "else");
            let is_header_valid =
                if is_last { self.else_header(cursor) } else { self.condition(cursor) };
            self.body(cursor, ConstructKind::Arm, keyword, is_header_valid);
            let has_next_arm =
                self.next(cursor) == Next::Code && matches!(cursor.word(), "elif" | "else");
            if (is_last && is_header_valid) || !has_next_arm {
                return self.wrap(mark, Operation::If, first);
            }
        }
    }

    fn else_header(&mut self, cursor: &mut Cursor) -> bool {
        let after = cursor.segment()["else".len()..].trim_start_matches(' ');
        if first_word(after) != "if" {
            return self.lone_keyword(cursor);
        }
        let (keyword, start) = (cursor.word_span(), cursor.segment().len() - after.len());
        self.reader.syntax_error(keyword, "`else if` is written `elif`");
        cursor.at += start;
        self.condition(cursor);
        false
    }

    fn stray_else(&mut self, cursor: &mut Cursor) {
        if !self.command.is_missing_open_brace {
            let message = format!("this `{}` has no matching `if`", cursor.word());
            self.reader.syntax_error(cursor.word_span(), message);
        }
        self.if_statement(cursor);
    }

    fn return_statement(&mut self, cursor: &mut Cursor) {
        let (mark, keyword) = (self.mark(), cursor.word_span());
        self.read(cursor, Rule::return_statement, Self::expressions);
        self.wrap(mark, Operation::Return, keyword);
    }

    fn switch(&mut self, cursor: &mut Cursor) {
        let keyword = cursor.word_span();
        // This block makes the label of each case visible in all the cases.
        let block = self.builder().open(ConstructKind::Block, keyword);
        self.catalog.switches.insert(block);
        let mark = self.mark();
        let is_header_valid = self.condition(cursor);
        let (mut is_recovering, mut labels) = (false, Vec::new());
        let closer =
            self.block(cursor, is_header_valid, Content::Statements, |this, cursor, next| {
                let is_case = next == Next::Code && matches!(cursor.word(), "case" | "default");
                if is_case {
                    this.case(cursor, &mut labels);
                } else if !is_recovering && !this.command.is_missing_open_brace {
                    let at = cursor.token_span();
                    this.reader
                        .syntax_error(at, "expected `case`, `default` or the `}` of the `switch`");
                }
                is_recovering = !is_case;
                match next {
                    Next::Code if is_case => {}
                    Next::Code => this.skip_line(cursor),
                    _ => this.skip_block(cursor),
                }
            });
        self.wrap(mark, Operation::Switch { falls_through: false, is_breakable: false }, keyword);
        if !labels.is_empty() {
            self.emit(mark, Operation::SpecialForm, keyword, || Instruction::LabeledCases(labels));
        }
        self.builder().close(closer);
    }

    fn case(&mut self, cursor: &mut Cursor, labels: &mut Vec<(DeclarationId, ConstructId)>) {
        let (mark, keyword) = (self.mark(), cursor.word_span());
        let parsed = self.read(cursor, Rule::case_header, |this, header_pair| {
            for part in header_pair.into_inner() {
                if part.as_rule() != Rule::label {
                    this.expression(part);
                    continue;
                }
                let (mark, arm) = (this.mark(), this.builder().program().constructs.next_id());
                labels.extend(this.label(part).map(|label| (label, arm)));
                this.wrap(mark, Operation::Unevaluated, keyword);
            }
        });
        self.body(cursor, ConstructKind::Arm, keyword, parsed.is_some());
        self.wrap(mark, Operation::Case, keyword);
    }

    fn with(&mut self, cursor: &mut Cursor) {
        let (mark, keyword) = (self.mark(), cursor.word_span());
        let header = self.read(cursor, Rule::condition, |this, it| this.operands(it).pop());
        let subject = header.flatten().unwrap_or_else(|| self.terms.unknown());
        self.terms.push(Term::With(subject));
        self.command.with_depth += 1;
        self.body(cursor, ConstructKind::Block, keyword, header.is_some());
        self.terms.push(Term::EndWith);
        self.command.with_depth -= 1;
        self.emit(mark, Operation::SpecialForm, keyword, || Instruction::With);
    }

    fn label(&mut self, label: Pair) -> Option<DeclarationId> {
        let Identifier { name, span } = self.identifier(&label.into_inner().next()?);
        Some(self.builder().declare(&name, span, DeclarationKind::Label, Visibility::Public))
    }

    fn goto(&mut self, jump: Pair) {
        for name in jump.into_inner() {
            let Identifier { name, span } = self.identifier(&name);
            let label = self.builder().use_name(&name, span, Access::Jump);
            self.leaf(Operation::Goto(label), span);
        }
    }

    fn text_run(&mut self, cursor: &mut Cursor) {
        let Some(run) = cursor.peek_marker() else { return };
        cursor.take_marker();
        self.builder().statement();
        let code = cursor.code.get(run.start..run.end).unwrap_or_default();
        self.parse(cursor, run.start, code, Rule::text_run, Self::literal);
    }
}
