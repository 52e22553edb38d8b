//! The parser. It reads one line at a time, so a bad line spoils nothing else.

pub(crate) mod ast;
mod braces;
mod declarations;
pub(crate) mod error;
mod expressions;
pub(crate) mod line;
mod lines;
pub(crate) mod literal;
pub(crate) mod operators;
mod pairs;
mod shapes;
mod statements;
pub(crate) mod unit_sources;

use std::sync::{Mutex, PoisonError};

use purview_core::source::span::Span;
use rayon::prelude::*;

use self::braces::Pairing;
use self::error::SyntaxError;
use self::line::{Lambda, Line};
use self::pairs::Pair;
use self::shapes::Shapes;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "syntax/cjass.pest"]
    pub struct Grammar;
}
use self::grammar::{Grammar, Rule};

/// How much text one thread takes at a time.
const CHUNK_BYTES: usize = 16 << 10;
/// How many chunks are parsed while the braces of those before them are paired.
const BATCH_CHUNKS: usize = 32;

/// Parses `span` of `text`. Every block comes back in keyword form.
pub(crate) fn parse(text: &str, span: Span) -> Vec<Line> {
    if span.range().len() <= CHUNK_BYTES {
        return braces::pair(parse_lines(text, span, &mut Shapes::default()));
    }
    let shapes: Vec<Mutex<Shapes>> =
        (0..rayon::current_num_threads()).map(|_| Mutex::default()).collect();
    let parse_chunk = |chunk: &Span| {
        let own = &shapes[rayon::current_thread_index().unwrap_or(0) % shapes.len()];
        parse_lines(text, *chunk, &mut own.lock().unwrap_or_else(PoisonError::into_inner))
    };
    let (mut pairing, mut parsed) = (Pairing::with_capacity(count_lines(text, span)), Vec::new());
    for batch in chunks(text, span).chunks(BATCH_CHUNKS) {
        let parse_batch = || batch.par_iter().with_max_len(1).map(parse_chunk).collect();
        ((), parsed) = rayon::join(|| pairing.feed(parsed), parse_batch);
    }
    pairing.feed(parsed);
    pairing.finish()
}

/// Cuts `span` between lines.
fn chunks(text: &str, span: Span) -> Vec<Span> {
    let mut chunks = Vec::new();
    let (mut start, end) = (span.start as usize, span.end as usize);
    while start < end {
        let least = text.ceil_char_boundary((start + CHUNK_BYTES).min(end));
        let next = text[least..end].find('\n').map_or(end, |at| least + at + 1);
        chunks.push(Span::new(start, next));
        start = next;
    }
    chunks
}

fn count_lines(text: &str, span: Span) -> usize {
    memchr::memchr_iter(b'\n', text[span.range()].as_bytes()).count()
}

fn parse_lines(text: &str, span: Span, shapes: &mut Shapes) -> Vec<Line> {
    let mut lines = Vec::with_capacity(count_lines(text, span));
    let (mut start, end) = (span.start as usize, span.end as usize);
    while start < end {
        let length = memchr::memchr(b'\n', &text.as_bytes()[start..end]).unwrap_or(end - start);
        lines::parse_line(text, Span::new(start, start + length), 0, shapes, &mut lines);
        start += length + 1;
    }
    lines
}

/// Builds the tree of one line from pest's pairs.
struct Builder<'t> {
    text: &'t str,
    /// Where the text after the line's keyword starts.
    offset: usize,
    /// How many bodies without a line of their own lie around the line.
    depth: usize,
    operations: usize,
    lambdas: Vec<Lambda>,
    fault: Option<SyntaxError>,
}

impl<'t> Builder<'t> {
    #[inline]
    fn word(&self, pair: Pair) -> &'t str {
        &self.text[pair.span().range()]
    }

    fn fail(&mut self, fault: SyntaxError) {
        self.fault.get_or_insert(fault);
    }
}
