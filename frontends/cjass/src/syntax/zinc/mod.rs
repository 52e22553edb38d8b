//! Parses Zinc into the lines that vJass would have, each block with its `End`.
//!
//! The preprocessor puts each library on one line of the text. This module follows its braces, and
//! [`pieces`] cuts out each header and simple statement for pest.

mod declarations;
pub(super) mod errors;
pub(super) mod indentation;
mod items;
mod loops;
mod pieces;
mod statements;
mod words;

use purview_core::source::span::Span;

use self::indentation::Unbalanced;
use self::items::LibraryName;
use self::pieces::{TooDeep, Until};
use super::ast::{Access, Modifiers};
use super::delimiters::{braces, closing_brace};
use super::error::SyntaxError;
use super::line::{Construct, Line, LineKind};
use super::pairs::Pairs;
use super::shape_cache::ShapeCache;
use super::{LineBuilder, Rule};
use crate::preprocess::POISON;
use crate::preprocess::scan::word_length;
use crate::shared::limits::{MAX_NESTING, MAX_OPERATIONS_PER_LINE};
use crate::shared::rule::{Cjass, Zinc};

const ZINC: Modifiers = Modifiers {
    access: Access::Unmarked,
    is_static: false,
    is_constant: false,
    is_stub: false,
    is_delegate: false,
    is_local: false,
    is_zinc: true,
};

struct Parser<'t, 'p> {
    text: &'t str,
    /// The text that has not been read. It never starts with whitespace.
    rest: Span,
    /// Where the last thing that was read ends.
    previous_end: u32,
    shapes: &'p mut ShapeCache,
    lines: &'p mut Vec<Line>,
    depth: usize,
    /// The text of the library, or nothing in text whose braces are known to be balanced.
    library: Span,
    /// The library's `{` less its `}`, apart from those reported. They are counted on first use.
    brace_balance: Option<isize>,
    /// Whether an error has made the rest unreadable, so that no missing `}` is reported.
    has_given_up: bool,
    names: Vec<LibraryName>,
}

/// Parses one library, and whatever follows it in `span`.
pub(super) fn parse_library(
    text: &str,
    span: Span,
    shapes: &mut ShapeCache,
    lines: &mut Vec<Line>,
) {
    Parser { library: span, ..Parser::new(text, span, shapes, lines) }.top_level();
}

/// Parses the body of a module again, without the errors that its definition has.
pub(crate) fn parse_module(text: &str, body: Span) -> Vec<Line> {
    let mut lines = Vec::new();
    ShapeCache::with(|shapes| Parser::new(text, body, shapes, &mut lines).members());
    visit_lines(&mut lines, &mut |line| line.error = None);
    lines
}

/// Visits the lines that are Zinc, with those of their anonymous functions.
pub(crate) fn visit_lines(lines: &mut [Line], visit: &mut impl FnMut(&mut Line)) {
    for line in lines.iter_mut().filter(|it| it.modifiers.is_zinc) {
        visit(line);
        line.lambdas.iter_mut().for_each(|lambda| visit_lines(&mut lambda.lines, visit));
    }
}

fn zinc_line(kind: LineKind, span: Span) -> Line {
    Line { modifiers: ZINC, ..Line::new(kind, span) }
}

fn syntax_error(span: Span, message: impl Into<String>) -> SyntaxError {
    SyntaxError::with_rule(Zinc::Syntax, span, message)
}

impl<'t, 'p> Parser<'t, 'p> {
    fn new(
        text: &'t str,
        span: Span,
        shapes: &'p mut ShapeCache,
        lines: &'p mut Vec<Line>,
    ) -> Self {
        let mut parser = Self {
            text,
            rest: span,
            previous_end: span.start,
            shapes,
            lines,
            depth: 0,
            library: Span::default(),
            brace_balance: None,
            has_given_up: false,
            names: Vec::new(),
        };
        parser.take(0);
        parser
    }

    #[inline]
    fn unread(&self) -> &'t [u8] {
        &self.text.as_bytes()[self.rest.range()]
    }

    #[inline]
    fn peek(&self) -> Option<u8> {
        self.unread().first().copied()
    }

    /// The next word, which is empty if something else comes next.
    #[inline]
    fn word(&self) -> &'t str {
        &self.text[self.rest.range()][..word_length(self.unread())]
    }

    /// The text after the next word.
    fn after_word(&self) -> &'t str {
        self.text[self.rest.range()][self.word().len()..].trim_ascii_start()
    }

    fn second_word(&self) -> &'t str {
        let after = self.after_word();
        &after[..word_length(after.as_bytes())]
    }

    /// The next word or character.
    fn next_token(&self) -> Span {
        let end = self.rest.start as usize + self.word().len().max(1);
        Span::new(self.rest.start as usize, self.text.ceil_char_boundary(end))
    }

    /// Consumes `length` bytes and the whitespace after them, and returns the span of the former.
    #[inline]
    fn take(&mut self, length: usize) -> Span {
        let taken = Span { end: self.rest.start + length as u32, ..self.rest };
        (self.rest.start, self.previous_end) = (taken.end, taken.end);
        self.rest.start = self.rest.end - self.unread().trim_ascii_start().len() as u32;
        taken
    }

    fn take_word(&mut self) -> Span {
        self.take(self.word().len())
    }

    fn eat(&mut self, byte: u8) -> Option<Span> {
        (self.peek() == Some(byte)).then(|| self.take(1))
    }

    /// From the start of `first` to the end of what has been read.
    fn since(&self, first: Span) -> Span {
        Span { end: self.previous_end.max(first.end), ..first }
    }

    /// Consumes the next piece. If that is nested too deeply, it consumes everything.
    fn piece(&mut self, until: Until) -> Result<Span, SyntaxError> {
        match pieces::cut(self.text, self.rest, until) {
            Ok(piece) if piece.start == piece.end => Ok(piece),
            Ok(piece) => Ok(self.take(piece.range().len())),
            Err(TooDeep(at)) => Err(self.too_deep(Span::new(at, at + 1), "brackets")),
        }
    }

    fn too_deep(&mut self, at: Span, what: &str) -> SyntaxError {
        self.give_up();
        let message = format!("{what} are nested more than {MAX_NESTING} deep");
        SyntaxError::with_rule(Cjass::Limit, at, message)
    }

    fn give_up(&mut self) {
        self.has_given_up = true;
        self.take(self.unread().len());
    }

    /// Parses the next piece as the rest of the line that starts with `head`. If it does not match
    /// `rule`, the line's kind is `Unknown`.
    fn line(
        &mut self,
        head: Span,
        (rule, until): (Rule, Until),
        build: impl FnOnce(&mut LineBuilder, Pairs) -> LineKind,
    ) -> Line {
        let (piece, text) = (self.piece(until), self.text);
        let mut line = Line { head, ..zinc_line(LineKind::Unknown, self.since(head)) };
        let mut builder = LineBuilder {
            text,
            offset: 0,
            depth: 0,
            operations: 0,
            lambdas: Vec::new(),
            error: None,
        };
        match piece.map(|piece| (piece, self.shapes.parse(rule, text, piece))) {
            Ok((_, Some(nodes))) => line.kind = build(&mut builder, Pairs(nodes)),
            Ok((piece, None)) if text[piece.range()].contains(POISON) => {
                builder.set_error(SyntaxError::ALREADY_REPORTED)
            }
            Ok((piece, None)) => {
                builder.set_error(self.unparsed(rule, piece));
                line.span = self.since(head);
            }
            Err(error) => builder.set_error(error),
        }
        self.anonymous_bodies(&mut builder);
        line.operations = builder.operations.min(MAX_OPERATIONS_PER_LINE) as u16;
        (line.lambdas, line.error) = (builder.lambdas, builder.error.map(Box::new));
        line
    }

    fn unparsed(&mut self, rule: Rule, piece: Span) -> SyntaxError {
        let body = braces(self.text[piece.range()].as_bytes()).next();
        match body.filter(|_| self.lacks_brace()) {
            // The anonymous function has taken the `}` of a block around it.
            Some((offset, _)) => {
                let start = piece.start + offset as u32;
                let error = self.unclosed(Span { start, end: start + 1 });
                self.give_up();
                error
            }
            None => SyntaxError::unparsed_zinc(rule, piece),
        }
    }

    fn anonymous_bodies(&mut self, builder: &mut LineBuilder) {
        let mut lambdas = std::mem::take(&mut builder.lambdas);
        let mut deepest = 0;
        for lambda in &mut lambdas {
            let header = self.text[lambda.span.range()].find('{').unwrap_or_default() as u32;
            let body = Span { start: lambda.span.start + header + 1, end: lambda.span.end - 1 };
            let parser = Parser::new(self.text, body, self.shapes, &mut lambda.lines);
            Parser { depth: self.depth + 1, ..parser }.statements();
            deepest = lambda.lines.iter().map(|it| it.operations).fold(deepest, u16::max);
        }
        // The operations of the bodies count, since together with the line's they bound the depth.
        if let Some(first) = lambdas.first() {
            builder.operations += usize::from(deepest);
            if builder.count_operation(first.signature.name) {
                builder.lambdas = lambdas;
            }
        }
    }

    /// Consumes the `;` that ends `line`.
    fn end_with_semicolon(&mut self, line: &mut Line) {
        if self.eat(b';').is_none() {
            line.set_error(self.missing("`;`"));
            self.skip_braces();
            // The braces may have been meant as an argument.
            if matches!(self.peek(), Some(b')' | b',')) {
                _ = self.piece(Until::Semicolon);
                self.eat(b';');
            }
        }
        line.span = self.since(line.span);
    }

    fn missing(&self, what: &str) -> SyntaxError {
        let last = errors::last_token(&self.text[..self.previous_end as usize]);
        syntax_error(last, format!("expected {what} after this"))
    }

    /// Skips the block that comes next, if one does.
    fn skip_braces(&mut self) {
        if self.peek() == Some(b'{') {
            match closing_brace(self.unread()) {
                Some(closer) => _ = self.take(closer.offset + 1),
                None => self.give_up(),
            }
        }
    }

    /// Skips a declaration or statement that starts with `first`, which is an error.
    fn reject(&mut self, first: Span, error: SyntaxError) {
        let until = if self.word() == "for" { Until::ForParenthesis } else { Until::Semicolon };
        if words::stands_alone(self.word()) {
            self.take_word();
        } else {
            _ = self.piece(until);
        }
        if self.eat(b';').is_none() {
            self.skip_braces();
        }
        self.push_error(self.since(first), error);
    }

    /// Adds a line that only has an error. The words in `span` may have been declarations.
    fn push_error(&mut self, span: Span, error: SyntaxError) {
        self.lines.push_mut(zinc_line(LineKind::Unknown, span)).set_error(error);
    }

    /// Reports a `;` that ends nothing, if one comes next.
    fn reject_semicolon(&mut self) -> bool {
        let follows_brace = self.text[..self.previous_end as usize].ends_with('}');
        let Some(semicolon) = self.eat(b';') else { return false };
        let message =
            if follows_brace { "a `}` takes no `;` after it" } else { "this `;` ends nothing" };
        self.push_error(semicolon, syntax_error(semicolon, message).with_help("delete it"));
        true
    }

    /// Reads what `read` does one level deeper, unless that exceeds the limit.
    fn nested(&mut self, read: impl FnOnce(&mut Self)) {
        if self.depth >= MAX_NESTING {
            let first = self.next_token();
            let error = self.too_deep(first, "blocks");
            return self.push_error(self.since(first), error);
        }
        self.depth += 1;
        read(self);
        self.depth -= 1;
    }

    /// Reads a block whose `{` has been consumed. Returns the span of its `}`.
    fn block(&mut self, opener: Span, read_content: impl FnOnce(&mut Self)) -> Span {
        let first = self.lines.len();
        self.nested(read_content);
        self.eat(b'}').unwrap_or_else(|| {
            if !self.has_given_up {
                self.has_given_up = self.peek().is_none();
                *self.brace_balance() -= 1;
                // The variables at the end were probably meant to come after the `}`.
                let is_variables = |it: &&mut Line| matches!(it.kind, LineKind::Variables(_));
                let last_lines = self.lines[first..].iter_mut().rev();
                let last_lines = last_lines
                    .skip_while(|it| it.ends(Construct::Function) || it.ends(Construct::Method));
                for line in last_lines.take_while(is_variables) {
                    line.kind = LineKind::Unknown;
                    line.set_error(SyntaxError::ALREADY_REPORTED);
                }
                self.push_error(opener, self.unclosed(opener));
            }
            self.here()
        })
    }

    fn unclosed(&self, opener: Span) -> SyntaxError {
        SyntaxError::with_rule(Cjass::UnclosedBlock, opener, "this `{` has no closing `}`")
            .with_braces(Unbalanced { text: self.since(opener), is_missing: true })
    }

    /// The empty span after what has been read.
    fn here(&self) -> Span {
        Span { start: self.previous_end, end: self.previous_end }
    }

    /// Whether a `}` is missing from the library. A declaration that cannot be in the current block
    /// then ends that block.
    fn lacks_brace(&mut self) -> bool {
        *self.brace_balance() > 0
    }

    fn brace_balance(&mut self) -> &mut isize {
        let library = &self.text.as_bytes()[self.library.range()];
        self.brace_balance.get_or_insert_with(|| braces(library).map(|(_, step)| step).sum())
    }

    fn end(&mut self, construct: Construct, closer: Span) {
        self.lines.push(zinc_line(LineKind::End(construct, None), closer));
    }
}
