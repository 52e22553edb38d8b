//! Lowers the five kinds of loop, `break` and `continue`.

use purview_core::program::{Access, ConstructKind, DeclarationKind, Operation, Visibility};
use purview_core::source::span::Span;

use super::catalog::Instruction;
use super::statements::Depth;
use super::terms::Term;
use super::{Identifier, Lowering};
use crate::syntax::{Cursor, Operator, Pair, Rule};

impl Lowering<'_> {
    pub(super) fn while_loop(&mut self, cursor: &mut Cursor) {
        let (mark, keyword) = (self.mark(), cursor.word_span());
        let is_header_valid = self.condition(cursor);
        self.wrap(mark, Operation::ExitWhen(false), keyword);
        self.loop_body(cursor, keyword, is_header_valid);
        self.wrap(mark, Operation::Loop, keyword);
    }

    pub(super) fn do_loop(&mut self, cursor: &mut Cursor) {
        let (mark, keyword) = (self.mark(), cursor.word_span());
        let is_header_valid = self.lone_keyword(cursor);
        self.builder().open(ConstructKind::LoopBody, keyword);
        self.command.loop_depth += 1;
        let closer = self.statements(cursor, is_header_valid, Depth::Nested);
        self.command.loop_depth -= 1;
        if self.is_next(cursor, "while") {
            let word = cursor.word_span();
            self.builder().open(ConstructKind::ClosingCondition, word);
            let condition = self.mark();
            self.condition(cursor);
            self.wrap(condition, Operation::ExitWhen(false), word);
            self.builder().close(cursor.span_before(cursor.at));
        } else if !self.command.is_unclosed && !self.command.is_missing_open_brace {
            self.reader.syntax_error(keyword, "this `do` has no `while` after its block");
        }
        self.builder().close(closer);
        self.wrap(mark, Operation::Loop, keyword);
    }

    pub(super) fn for_loop(&mut self, cursor: &mut Cursor) {
        let keyword = cursor.word_span();
        self.builder().open(ConstructKind::LoopHeader, keyword);
        let mut mark = self.mark();
        let operation = match cursor.word() {
            "for" => self.read(cursor, Rule::for_header, |this, header_pair| {
                let mut parts = header_pair.into_inner();
                parts.next().into_iter().for_each(|start| this.expressions(start));
                mark = this.mark();
                for (part, role) in parts.zip([Operation::ExitWhen(false), Operation::LoopStep]) {
                    let (mark, span) = (this.mark(), this.span(&part));
                    if let Some(expression) = part.into_inner().next() {
                        this.expression(expression);
                        this.wrap(mark, role, span);
                    }
                }
                Operation::Loop
            }),
            "fornum" => self.read(cursor, Rule::fornum_header, Self::fornum_header),
            _ => self.read(cursor, Rule::foreach_header, Self::foreach_header),
        };
        let closer = self.loop_body(cursor, keyword, operation.is_some());
        self.wrap(mark, operation.unwrap_or(Operation::Unevaluated), keyword);
        self.builder().close(closer);
    }

    /// `break` or `continue`.
    pub(super) fn loop_jump(&mut self, cursor: &mut Cursor) {
        let (keyword, is_break) = (cursor.word_span(), cursor.word() == "break");
        // After a missing brace, the enclosing loops are not known.
        if self.lone_keyword(cursor)
            && self.command.loop_depth == 0
            && !self.command.is_missing_open_brace
        {
            let word = if is_break { "break" } else { "continue" };
            let error =
                self.reader.error("break", keyword, format!("`{word}` is not inside a loop"));
            if is_break {
                error.help("a case of a `switch` ends by itself, and `return` leaves a function");
            }
        }
        self.leaf(if is_break { Operation::Break(1) } else { Operation::Continue(1) }, keyword);
    }

    fn loop_body(&mut self, cursor: &mut Cursor, keyword: Span, is_header_valid: bool) -> Span {
        self.command.loop_depth += 1;
        let closer = self.body(cursor, ConstructKind::LoopBody, keyword, is_header_valid);
        self.command.loop_depth -= 1;
        closer
    }

    /// The counter comes last, where the evaluator expects it.
    fn fornum_header(&mut self, header_pair: Pair) -> Operation {
        let mut parts = header_pair.into_inner();
        let (Some(counter), Some(limit)) = (parts.next(), parts.next_back()) else {
            return Operation::Unevaluated;
        };
        let Identifier { name, span } = self.identifier(&counter);
        match parts.next() {
            Some(start) => self.expressions(start),
            None => self.leaf(Operation::Sequence, span),
        }
        self.expression(limit);
        self.leaf(Operation::Sequence, span);
        let id = self.builder().use_name(&name, span, Access::ReadWrite);
        self.terms.push(Term::Name { id, is_addressed: false });
        Operation::NumericFor {
            test: self.catalog.encode(Instruction::Infix(Operator::Less)),
            advance: self.catalog.encode(Instruction::Step(Operator::Add)),
        }
    }

    fn foreach_header(&mut self, header_pair: Pair) -> Operation {
        let (mut variable, mut annotation, mut source) = (None, None, None);
        for part in header_pair.into_inner() {
            match part.as_rule() {
                Rule::type_name => {
                    annotation = Some(self.type_in(&part));
                    self.type_name(part);
                }
                Rule::expression => source = Some(self.expression(part)),
                _ => variable = Some(self.identifier(&part)),
            }
        }
        if let (Some(Identifier { name, span }), Some(source)) = (variable, source) {
            let declaration =
                self.builder().declare(&name, span, DeclarationKind::Variable, Visibility::Public);
            self.types.note_local(&name);
            self.catalog.loop_variables.insert(declaration);
            self.command.retyped_names.insert(name.into());
            let (source, span) = (source.term, source.span);
            self.terms.push(Term::ForEach { variable: declaration, annotation, source, span });
        }
        Operation::ForEach { targets: 1 }
    }
}
