//! The position in the source, and the parsing of one fragment at that position.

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

/// A position in a file, or in the body of a function expression.
pub(super) struct Cursor {
    pub(super) input: Input,
    /// While a fragment is being lowered, this stays at the fragment's start.
    pub(super) position: usize,
    pub(super) end: usize,
    /// The start of a recent token, from which `token_before` scans forward.
    pub(super) rescan_start: usize,
    /// If the current fragment has an error, the number of brackets that it leaves open.
    pub(super) open_brackets_at_error: Option<usize>,
    pub(super) conditionals: Vec<Conditional>,
    /// The cursor to resume after this included file.
    pub(super) includer: Option<Box<Cursor>>,
}

impl Cursor {
    pub(super) fn of_file(reader: &mut Reader, input: Input) -> Self {
        let text = input.text.as_str();
        if let Some(token) = tokens::first_too_deep(text) {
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
            rescan_start: range.start,
            open_brackets_at_error: None,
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
        (self.rescan_start, self.position) = (token.start, token.end);
        self.span_of(token)
    }

    pub(super) fn take_keyword(&mut self, keyword: Keyword) -> Option<Span> {
        let token = self.peek();
        (token.keyword(self.text()) == Some(keyword)).then(|| self.take(token))
    }

    pub(super) fn is_at(&mut self, punctuation: &str) -> bool {
        self.peek().text(self.text()) == punctuation
    }

    pub(super) fn span_of(&self, token: Token) -> Span {
        self.input.span(token.start, token.end)
    }

    pub(super) fn token_before(&self, position: usize) -> Option<Token> {
        tokens::from(&self.text()[..position], self.rescan_start.min(position)).last()
    }

    /// Whether the next token is on the same line as the previous one.
    pub(super) fn continues_line(&mut self) -> bool {
        let next = self.peek().start;
        self.token_before(next)
            .is_some_and(|it| !tokens::has_line_break(&self.text()[it.end..next]))
    }
}

impl Lowering<'_, '_> {
    /// Parses `rule` at the cursor, lowers it, and moves past it. After an error, this also
    /// recovers.
    pub(super) fn fragment<T: Default>(
        &mut self,
        rule: Rule,
        lower: impl FnOnce(&mut Self, Pair) -> T,
    ) -> T {
        if self.reader.is_abandoned() {
            return T::default();
        }
        let (first, text) = (self.cursor.peek(), self.cursor.input.text.clone());
        let parsed = Grammar::parse(rule, &text[first.start..self.cursor.end]);
        // The grammar accepts any text, so parsing fails only if pest runs out of stack.
        let Some(fragment) = parsed.ok().and_then(|mut pairs| pairs.next()) else {
            self.reader.abandon(self.cursor.span_of(first), "this is nested too deeply".into());
            return T::default();
        };
        let length = fragment.as_span().end();
        let result = lower(self, fragment);
        self.cursor.position += length;
        if let Some(open_brackets) = self.cursor.open_brackets_at_error.take() {
            self.recover(open_brackets);
        }
        result
    }

    /// The range in its file of a part of the current fragment.
    pub(super) fn range(&self, part: &Pair) -> Range<usize> {
        let span = part.as_span();
        self.cursor.position + span.start()..self.cursor.position + span.end()
    }

    pub(super) fn span(&self, part: &Pair) -> Span {
        let range = self.range(part);
        self.cursor.input.span(range.start, range.end)
    }
}
