//! The place that reading has reached, and the parse of one piece there.

use std::ops::Range;

use pest::Parser;
use purview_core::source::span::Span;
use purview_frontend::limits::MAX_NESTING;
use purview_frontend::reader::{Input, Reader};

use super::Lowering;
use super::conditionals::Conditional;
use crate::syntax::keyword::Keyword;
use crate::syntax::tokens::{Kind, Token};
use crate::syntax::{Grammar, Pair, Rule, tokens};

/// A file, or the body of a function that stands in an expression.
pub(super) struct Cursor {
    pub(super) input: Input,
    /// While a piece is lowered, this stays at its start.
    pub(super) position: usize,
    pub(super) end: usize,
    /// The start of a token not far above `position`, from which to find the last one.
    pub(super) anchor: usize,
    /// If the current piece has an error, the number of brackets that it leaves open.
    pub(super) damage: Option<usize>,
    pub(super) conditionals: Vec<Conditional>,
    /// Where reading goes on after this included file.
    pub(super) includer: Option<Box<Cursor>>,
}

impl Cursor {
    pub(super) fn of_file(reader: &mut Reader, input: Input) -> Self {
        let text = input.text.as_str();
        if let Some(token) = tokens::too_deep(text) {
            let what = if token.kind == Kind::Word { "functions" } else { "brackets" };
            let message = format!("{what} nest more than {MAX_NESTING} deep");
            reader.abandon(input.span(token.start, token.end), message);
        }
        let start = tokens::shebang_end(text);
        let end = text.len();
        Self::new(input, start..end)
    }

    pub(super) fn new(input: Input, range: Range<usize>) -> Self {
        Self {
            input,
            position: range.start,
            end: range.end,
            anchor: range.start,
            damage: None,
            conditionals: Vec::new(),
            includer: None,
        }
    }

    pub(super) fn text(&self) -> &str {
        &self.input.text[..self.end]
    }

    pub(super) fn peek(&mut self) -> Token {
        let token = tokens::next(self.text(), self.position);
        self.position = token.start;
        token
    }

    pub(super) fn take(&mut self, token: Token) -> Span {
        (self.anchor, self.position) = (token.start, token.end);
        self.span_of(token)
    }

    pub(super) fn take_keyword(&mut self, keyword: Keyword) -> Option<Span> {
        let token = self.peek();
        (token.keyword(self.text()) == Some(keyword)).then(|| self.take(token))
    }

    pub(super) fn is_at(&mut self, sign: &str) -> bool {
        self.peek().text(self.text()) == sign
    }

    pub(super) fn span_of(&self, token: Token) -> Span {
        self.input.span(token.start, token.end)
    }

    pub(super) fn token_before(&self, position: usize) -> Option<Token> {
        tokens::from(&self.text()[..position], self.anchor.min(position)).last()
    }

    /// Whether the next token is on the line on which the last one ends.
    pub(super) fn continues_line(&mut self) -> bool {
        let next = self.peek().start;
        self.token_before(next)
            .is_some_and(|it| !tokens::has_line_break(&self.text()[it.end..next]))
    }
}

impl Lowering<'_, '_> {
    /// Parses `rule` at the cursor, lowers it, and moves past it and any text that its error spoils.
    pub(super) fn piece<T: Default>(
        &mut self,
        rule: Rule,
        lower: impl FnOnce(&mut Self, Pair) -> T,
    ) -> T {
        if self.reader.is_abandoned() {
            return T::default();
        }
        let (first, text) = (self.cursor.peek(), self.cursor.input.text.clone());
        let parsed = Grammar::parse(rule, &text[first.start..self.cursor.end]);
        // The grammar takes any text, so only a lack of stack stops it.
        let Some(piece) = parsed.ok().and_then(|mut pairs| pairs.next()) else {
            self.reader.abandon(self.cursor.span_of(first), "this nests too deep".into());
            return T::default();
        };
        let length = piece.as_span().end();
        let result = lower(self, piece);
        self.cursor.position += length;
        if let Some(open_brackets) = self.cursor.damage.take() {
            self.recover(open_brackets);
        }
        result
    }

    /// Where a part of the current piece stands in its file.
    pub(super) fn range(&self, part: &Pair) -> Range<usize> {
        let span = part.as_span();
        self.cursor.position + span.start()..self.cursor.position + span.end()
    }

    pub(super) fn span(&self, part: &Pair) -> Span {
        let range = self.range(part);
        self.cursor.input.span(range.start, range.end)
    }
}
