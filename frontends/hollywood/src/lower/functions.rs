//! Functions: named, local, and those that stand in expressions.

use std::mem;

use purview_core::program::{
    Access, ConstructKind, DeclarationId, DeclarationKind, Operation, Visibility,
};
use purview_core::source::span::Span;

use super::Lowering;
use super::cursor::Cursor;
use super::jumps::Exits;
use crate::syntax::keyword::Keyword;
use crate::syntax::{Pair, Parts, Rule};

impl Lowering<'_, '_> {
    /// `Function f` assigns to `f`, and `Function t.f` to a field of `t`.
    pub(super) fn function_statement(&mut self, keyword: Span) {
        let mark = self.mark();
        self.piece(Rule::signature, |this, signature| {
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
                    _ => this.missing(&part),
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
        let is_declared = self.piece(Rule::signature, |this, signature| {
            let mut parts = signature.parts();
            let (Some(name), Some(parameters)) = (parts.next(), parts.next_back()) else {
                return false;
            };
            if let Some(part) = parts.next() {
                let message = "the name of a local function has only one part".into();
                this.flaw(this.span(&part), message, Some("to store it in a table, drop `Local`"));
            }
            let (is_declared, at) =
                (this.begin(&name, DeclarationKind::Function), this.span(&name));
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

        let inside = Cursor::new(self.cursor.input.clone(), self.range(&body).start..range.end);
        let around = mem::replace(&mut self.cursor, inside);
        if around.damage.is_some() {
            self.recover(0);
        }
        // No word in the body can end a block around the expression.
        let hidden: Vec<_> = self.blocks.iter_mut().map(|block| block.hide()).collect();
        self.function_body(keyword);
        self.report_open_conditionals();
        self.blocks.splice(.., hidden);
        self.cursor = around;
        if parts.next().is_none() {
            // The body ran to the end of the text, so the brackets around it cannot be closed.
            self.cursor.damage.get_or_insert(0);
            self.is_cut_short = true;
        }
    }

    fn parameters(&mut self, parameters: Pair) {
        for part in parameters.parts() {
            match part.as_rule() {
                Rule::dots => {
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

    /// Reads the body, and closes the function that its parameters have opened.
    fn function_body(&mut self, keyword: Span) {
        let around = mem::replace(&mut self.exits, Exits::of_function());
        let block = self.block_of(keyword, &[Keyword::EndFunction]);
        let closer = self.construct(ConstructKind::FunctionBody, keyword, block);
        self.reader.builder.close(closer.span);
        self.exits = around;
    }
}
