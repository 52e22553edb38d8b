//! Lowers numbers, strings, binary data and the text of a `text` function.

use purview_core::program::{Mark, Operation};
use purview_core::source::span::Span;

use super::Lowering;
use super::catalog::Instruction;
use super::terms::{Term, TermId};
use super::types::{BUF, DOUBLE, FLOAT, STR, UINT, ULONG};
use crate::syntax::{Decoder, Number, Operator, Pair, Rule};

impl Lowering<'_> {
    pub(super) fn number(&mut self, literal: &Pair) -> TermId {
        let span = self.span(literal);
        match (literal.as_rule(), self.source_text(span).as_bytes()) {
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
        let full_type = match literal {
            Instruction::Integer(ty, _) | Instruction::Real(ty, _) | Instruction::Bytes(ty, _) => {
                Some(ty.into())
            }
            _ => None,
        };
        self.emit_literal(span, || literal);
        self.terms.push(Term::Fixed(full_type))
    }

    /// Lowers a string, binary data or a run of text, with the code and macros interpolated in it.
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
        for part in literal.into_inner().filter(|it| it.as_rule() != Rule::plain_text) {
            let at = self.span(&part);
            let (start, end) = ((at.start - span.start) as usize, (at.end - span.start) as usize);
            // The interpolation extends from its backslash to its closing parenthesis.
            let before =
                if rule == Rule::path { start } else { code[..start].rfind('\\').unwrap_or(start) };
            let after = match part.as_rule() {
                Rule::expression => code[end..].find(')').map_or(end, |it| end + it + 1),
                _ => end,
            };
            let piece = Span { start: span.start + done as u32, end: span.start + before as u32 };
            self.piece(&mut decoder, mark, piece, std::mem::take(&mut is_first));
            let interpolation = self.mark();
            match part.as_rule() {
                Rule::macro_name => _ = self.macro_operand(part.as_str(), at),
                Rule::expression => {
                    let added = self.expression(part).term;
                    self.terms.operator("+=", &[whole, added], at);
                }
                _ => _ = self.expression(part),
            }
            match rule {
                Rule::text_run => self.output(interpolation, at),
                _ => self.join(mark, at),
            }
            done = after;
        }
        let rest = Span { start: span.start + done as u32, end: span.end - closer };
        self.piece(&mut decoder, mark, rest, is_first);
        whole
    }

    /// Appends the last node to the literal that starts at `mark`.
    pub(super) fn join(&mut self, mark: Mark, span: Span) {
        self.emit(mark, Operation::Intrinsic, span, || Instruction::Compound(Operator::Add));
    }

    pub(super) fn output(&mut self, mark: Mark, span: Span) {
        let this = self.command.this.filter(|_| self.command.is_text);
        self.emit(mark, Operation::SpecialForm, span, || Instruction::Output(this));
    }

    /// Lowers the text between two interpolations of the literal that starts at `literal`.
    fn piece(&mut self, decoder: &mut Decoder, literal: Mark, span: Span, is_first: bool) {
        let is_text = decoder.rule == Rule::text_run;
        if !self.keeps_operations() || span.start == span.end && (is_text || !is_first) {
            return;
        }
        let (mark, ty) = (self.mark(), if decoder.rule == Rule::binary { BUF } else { STR });
        match decoder.decode(self.source_text(span)) {
            Ok(bytes) => self.emit_literal(span, || Instruction::Bytes(ty, bytes)),
            Err(what) => self.leaf(Operation::Unsupported(what), span),
        }
        if is_text {
            self.output(mark, span);
        } else if !is_first {
            self.join(literal, span);
        }
    }

    /// The original text. The scanner has removed line ends and raw sections from what pest sees.
    fn source_text(&self, span: Span) -> &str {
        let text = self.source.as_ref().and_then(|input| {
            let base = input.span(0, 0).start;
            input.text.get((span.start - base) as usize..(span.end - base) as usize)
        });
        text.unwrap_or_default()
    }
}

fn number(spelling: &str) -> Instruction {
    match Number::parse(spelling) {
        Number::Integer(bits) => Instruction::Integer(UINT, bits),
        Number::Long(bits) => Instruction::Integer(ULONG, bits),
        Number::Float(it) => Instruction::Real(FLOAT, it),
        Number::Double(it) => Instruction::Real(DOUBLE, it),
    }
}
