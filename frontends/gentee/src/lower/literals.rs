//! Numbers, strings, binary data and the text of a `text` function.

use purview_core::program::{Mark, Operation};
use purview_core::source::span::Span;

use super::Lowering;
use crate::runtime::{Instruction, Operator};
use crate::syntax::{Decoder, Number, Pair, Rule};
use crate::types::{BUF, DOUBLE, FLOAT, STR, UINT, ULONG};
use crate::typing::{Term, TermId};

impl Lowering<'_> {
    pub(super) fn number(&mut self, literal: &Pair) -> TermId {
        let span = self.span(literal);
        match (literal.as_rule(), self.written(span).as_bytes()) {
            (Rule::character, &[_, only, _]) => {
                self.plain_literal(span, Instruction::Integer(UINT, only.into()))
            }
            (Rule::character, _) => {
                self.leaf(Operation::Unsupported("a character outside ASCII"), span);
                self.terms.known(UINT)
            }
            _ => self.plain_literal(span, number(literal.as_str())),
        }
    }

    pub(super) fn plain_literal(&mut self, span: Span, literal: Instruction) -> TermId {
        let shape = match literal {
            Instruction::Integer(kind, _)
            | Instruction::Real(kind, _)
            | Instruction::Bytes(kind, _) => Some(kind.into()),
            _ => None,
        };
        self.emit_literal(span, || literal);
        self.terms.push(Term::Plain(shape))
    }

    /// Lowers a string, binary data or a stretch of text, with the code and the macros in it.
    pub(super) fn literal(&mut self, literal: Pair) -> TermId {
        let (mark, span, rule, code) =
            (self.mark(), self.span(&literal), literal.as_rule(), literal.as_str());
        let (opener, closer) = match rule {
            Rule::text_run => (0, 0),
            Rule::path => (2, 1),
            _ => (1, 1),
        };
        let (mut decoder, mut done) = (Decoder::new(rule), opener);
        let (whole, mut is_first) =
            (self.terms.known(if rule == Rule::binary { BUF } else { STR }), true);
        for part in literal.into_inner().filter(|it| it.as_rule() != Rule::letters) {
            let at = self.span(&part);
            let (start, end) = ((at.start - span.start) as usize, (at.end - span.start) as usize);
            // The insertion reaches from its backslash to its closing parenthesis.
            let before =
                if rule == Rule::path { start } else { code[..start].rfind('\\').unwrap_or(start) };
            let after = match part.as_rule() {
                Rule::expression => code[end..].find(')').map_or(end, |it| end + it + 1),
                _ => end,
            };
            let piece = Span { start: span.start + done as u32, end: span.start + before as u32 };
            self.piece(&mut decoder, mark, piece, std::mem::take(&mut is_first));
            let insertion = self.mark();
            match part.as_rule() {
                Rule::macro_name => _ = self.macro_operand(part.as_str(), at),
                Rule::expression => {
                    let added = self.expression(part).term;
                    self.terms.operator("+=", &[whole, added], at);
                }
                _ => _ = self.expression(part),
            }
            match rule {
                Rule::text_run => self.output(insertion, at),
                _ => self.join(mark, at),
            }
            done = after;
        }
        let rest = Span { start: span.start + done as u32, end: span.end - closer };
        self.piece(&mut decoder, mark, rest, is_first);
        whole
    }

    /// Adds the last node to the literal that starts at `mark`.
    pub(super) fn join(&mut self, mark: Mark, span: Span) {
        self.emit(mark, Operation::Intrinsic, span, || Instruction::Compound(Operator::Add));
    }

    pub(super) fn output(&mut self, mark: Mark, span: Span) {
        let this = self.command.this.filter(|_| self.command.is_text);
        self.emit(mark, Operation::SpecialForm, span, || Instruction::Output(this));
    }

    /// What stands between two insertions of the literal that starts at `literal`.
    fn piece(&mut self, decoder: &mut Decoder, literal: Mark, span: Span, is_first: bool) {
        let is_text = decoder.rule == Rule::text_run;
        if !self.keeps_operations() || span.start == span.end && (is_text || !is_first) {
            return;
        }
        let (mark, kind) = (self.mark(), if decoder.rule == Rule::binary { BUF } else { STR });
        match decoder.decode(self.written(span)) {
            Ok(bytes) => self.emit_literal(span, || Instruction::Bytes(kind, bytes)),
            Err(what) => self.leaf(Operation::Unsupported(what), span),
        }
        if is_text {
            self.output(mark, span);
        } else if !is_first {
            self.join(literal, span);
        }
    }

    /// The text as the file has it. What pest sees lacks line ends and raw sections.
    fn written(&self, span: Span) -> &str {
        let text = self.source.as_ref().and_then(|input| {
            let base = input.span(0, 0).start;
            input.text.get((span.start - base) as usize..(span.end - base) as usize)
        });
        text.unwrap_or_default()
    }
}

fn number(written: &str) -> Instruction {
    match Number::of(written) {
        Number::Integer(bits) => Instruction::Integer(UINT, bits),
        Number::Long(bits) => Instruction::Integer(ULONG, bits),
        Number::Float(it) => Instruction::Real(FLOAT, it),
        Number::Double(it) => Instruction::Real(DOUBLE, it),
    }
}
