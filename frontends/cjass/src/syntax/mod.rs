//! The parser. It parses each line separately, so a syntax error affects no other line.

pub(crate) mod ast;
mod body;
mod braces;
mod declarations;
mod delimiters;
pub(crate) mod error;
mod expressions;
pub(crate) mod line;
mod line_parser;
pub(crate) mod literal;
pub(crate) mod operators;
mod pairs;
mod parts;
mod shape;
mod shape_cache;
mod statements;
pub(crate) mod unit_sources;
pub(crate) mod zinc;

use purview_core::source::span::Span;
use rayon::prelude::*;

pub(crate) use self::body::MAX_BODY_NESTING;
use self::error::SyntaxError;
use self::line::{BodySummary, Lambda, Line};
use self::pairs::Pair;
use self::shape_cache::ShapeCache;
use crate::preprocess::ZINC_LINE;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "syntax/cjass.pest"]
    #[grammar = "syntax/zinc.pest"]
    pub struct Grammar;
}
use self::grammar::{Grammar, Rule};

/// The amount of text that one thread parses at a time.
const CHUNK_BYTES: usize = 16 << 10;

/// Parses a text while it grows, in chunks and on all cores.
#[derive(Default)]
pub(crate) struct Parser {
    /// Whether function bodies stay lines, and do not become a [`line::Body`].
    keeps_lines: bool,
    /// Where the text that has been parsed ends.
    end: usize,
    chunks: Vec<Vec<Line>>,
}

/// Parses `span` of `text`. Every block outside a [`line::Body`] gets an `End` line, even if braces
/// delimit it.
pub(crate) fn parse(text: &str, span: Span) -> Vec<Line> {
    Parser::default().finish(text, span, &[])
}

/// Like [`parse`], but the body of every function stays a list of lines.
pub(crate) fn parse_to_lines(text: &str, span: Span) -> Vec<Line> {
    Parser { keeps_lines: true, ..Parser::default() }.finish(text, span, &[])
}

impl Parser {
    /// Parses most of what has been added to `span` since the last call.
    pub(crate) fn feed(&mut self, text: &str, span: Span) {
        let chunks = self.take_chunks(text, span, &[]);
        self.parse_chunks(text, &chunks, &[]);
    }

    /// Parses the rest of `span`, apart from the bodies in `skipped`.
    pub(crate) fn finish(mut self, text: &str, span: Span, skipped: &[BodySummary]) -> Vec<Line> {
        let mut chunks = self.take_chunks(text, span, skipped);
        chunks.push(Span { start: self.end as u32, ..span });
        self.parse_chunks(text, &chunks, skipped);
        braces::match_braces(self.chunks)
    }

    fn take_chunks(&mut self, text: &str, span: Span, skipped: &[BodySummary]) -> Vec<Span> {
        self.end = self.end.max(span.start as usize);
        let ends = std::iter::from_fn(|| {
            let least = self.end + CHUNK_BYTES;
            let above = &skipped[..skipped.partition_point(|it| it.span.start as usize <= least)];
            let least = above.last().map_or(least, |it| least.max(it.span.end as usize));
            let end = chunk_end(text, Span::new(least, span.end as usize))?;
            Some(Span::new(std::mem::replace(&mut self.end, end), end))
        });
        ends.collect()
    }

    fn parse_chunks(&mut self, text: &str, chunks: &[Span], skipped: &[BodySummary]) {
        let keeps_lines = self.keeps_lines;
        let parse = |it: &Span| {
            ShapeCache::with(|shapes| parse_chunk(text, *it, keeps_lines, skipped, shapes))
        };
        self.chunks.par_extend(chunks.par_iter().with_max_len(1).map(parse));
    }
}

/// The start of a line in `span`, and if one is near, of a function. Only the speed depends on it.
fn chunk_end(text: &str, mut span: Span) -> Option<usize> {
    let limit = span.start + 4 * CHUNK_BYTES as u32;
    take_line(text, &mut span)?;
    let mut lines = std::iter::from_fn(|| take_line(text, &mut span));
    let is_end = |it: &Span| it.start > limit || line_parser::is_outside_body(&text[it.range()]);
    Some(lines.find(is_end)?.start as usize)
}

/// Removes the first line from `rest`, and returns it without its line break.
#[inline]
fn take_line(text: &str, rest: &mut Span) -> Option<Span> {
    let bytes = text.as_bytes().get(rest.range()).filter(|it| !it.is_empty())?;
    let end = rest.start + memchr::memchr(b'\n', bytes).unwrap_or(bytes.len()) as u32;
    Some(Span { start: std::mem::replace(&mut rest.start, end + 1), end })
}

fn parse_chunk(
    text: &str,
    mut rest: Span,
    keeps_lines: bool,
    skipped: &[BodySummary],
    shapes: &mut ShapeCache,
) -> Vec<Line> {
    let mut lines = Vec::new();
    while let Some(line) = take_line(text, &mut rest) {
        if text[line.range()].starts_with(ZINC_LINE) {
            zinc::parse_library(text, Span { start: line.start + 1, ..line }, shapes, &mut lines);
            continue;
        }
        let count = lines.len();
        line_parser::parse_line(text, line, 0, shapes, &mut lines);
        if let [header] = &lines[count..]
            && !keeps_lines
            && let Some(body_and_end) = body::parse_body(text, header, &mut rest, skipped, shapes)
        {
            lines.extend(body_and_end);
        }
    }
    lines
}

/// Builds the tree of one line from pest's pairs.
struct LineBuilder<'t> {
    text: &'t str,
    /// Where the text after the line's keyword starts.
    offset: usize,
    /// The number of lambdas and same-line bodies that enclose the line.
    depth: usize,
    /// The number of operators, calls and member accesses so far.
    operations: usize,
    lambdas: Vec<Lambda>,
    error: Option<SyntaxError>,
}

impl<'t> LineBuilder<'t> {
    #[inline]
    fn word(&self, pair: Pair) -> &'t str {
        &self.text[pair.span().range()]
    }

    fn set_error(&mut self, error: SyntaxError) {
        self.error.get_or_insert(error);
    }
}
