//! Lowers function statements, local functions and function expressions.

use std::mem;

use purview_core::program::{
    Access, ConstructKind, DeclarationId, DeclarationKind, Operation, Visibility,
};
use purview_core::source::span::Span;

use super::Lowering;
use super::cursor::Cursor;
use super::jumps::JumpContext;
use crate::syntax::keyword::Keyword;
use crate::syntax::{Pair, Parts, Rule};

impl Lowering<'_, '_> {
    /// `Function f` assigns to `f`, and `Function t.f` to a field of `t`.
    pub(super) fn function_statement(&mut self, keyword: Span) {
        let mark = self.mark();
        self.fragment(Rule::signature, |this, signature| {
            let mut parts = signature.parts();
            let (Some(first), Some(parameters)) = (parts.next(), parts.next_back()) else { return };
            let mut target = this.empty_path();
            this.start_path(&mut target, &first);
            this.use_word(
                &first,
                if parts.clone().next().is_none() { Access::Define } else { Access::Read },
            );
            let (mut name, mut colon) = (this.span(&first), None);
            for part in parts {
                match part.as_rule() {
                    Rule::colon => colon = Some(this.span(&part)),
                    Rule::field => {
                        name = name.to(this.span(&part));
                        this.extend_path(&mut target, part);
                    }
                    _ => this.report_marker(&part),
                }
            }
            this.reader.builder.open(ConstructKind::Function, name);
            if let Some(colon) = colon {
                this.implied_parameter("self", colon);
            }
            this.parameters(parameters);
        });
        self.function_body(keyword);
        self.wrap(mark, Operation::Assign { targets: 1 }, keyword);
    }

    pub(super) fn local_function(&mut self, keyword: Span) {
        let is_declared = self.fragment(Rule::signature, |this, signature| {
            let mut parts = signature.parts();
            let (Some(name), Some(parameters)) = (parts.next(), parts.next_back()) else {
                return false;
            };
            if let Some(part) = parts.next() {
                let message = "the name of a local function has only one part".into();
                this.fragment_error(
                    this.span(&part),
                    message,
                    Some("to store it in a table, drop `Local`"),
                );
            }
            let (is_declared, at) =
                (this.begin_declaration(&name, DeclarationKind::Function), this.span(&name));
            this.reader.builder.open(ConstructKind::Function, at);
            this.parameters(parameters);
            is_declared
        });
        self.function_body(keyword);
        if is_declared {
            self.reader.builder.end_declaration();
        }
    }

    pub(super) fn function_value(&mut self, function: Pair) {
        let range = self.range(&function);
        let keyword = self.cursor.input.span(range.start, range.start + "Function".len());
        let mut parts = function.parts();
        let (Some(parameters), Some(body)) = (parts.next(), parts.next()) else { return };
        self.forbid_in_constant(keyword, "Function");
        self.reader.builder.open(ConstructKind::Function, keyword);
        self.parameters(parameters);

        let inner = Cursor::new(self.cursor.input.clone(), self.range(&body).start..range.end);
        let outer = mem::replace(&mut self.cursor, inner);
        if outer.open_brackets_at_error.is_some() {
            self.recover(0);
        }
        // No keyword in the body may end a block that encloses the expression.
        let hidden: Vec<_> = self.blocks.iter_mut().map(|block| block.disable_closers()).collect();
        self.function_body(keyword);
        self.report_open_conditionals();
        self.blocks.splice(.., hidden);
        self.cursor = outer;
        if parts.next().is_none() {
            // The body ran to the end of the text, so the brackets around it cannot be closed.
            self.cursor.open_brackets_at_error.get_or_insert(0);
            self.is_truncated = true;
        }
    }

    fn parameters(&mut self, parameters: Pair) {
        for part in parameters.parts() {
            match part.as_rule() {
                Rule::ellipsis => {
                    let rest = self.implied_parameter("arg", self.span(&part));
                    if self.is_for_run {
                        self.actions.rest_parameters.insert(rest);
                    }
                }
                _ => self.declare(&part, DeclarationKind::Parameter),
            }
        }
    }

    fn implied_parameter(&mut self, name: &str, at: Span) -> DeclarationId {
        self.reader.builder.declare(name, at, DeclarationKind::Parameter, Visibility::Public)
    }

    /// Lowers the body, and closes the function construct that the caller opened.
    fn function_body(&mut self, keyword: Span) {
        let outer = mem::replace(&mut self.jump_context, JumpContext::for_function());
        let block = self.block_of(keyword, &[Keyword::EndFunction]);
        let closer = self.construct(ConstructKind::FunctionBody, keyword, block);
        self.reader.builder.close(closer.span);
        self.jump_context = outer;
    }
}
