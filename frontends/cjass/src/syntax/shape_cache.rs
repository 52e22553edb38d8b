//! A cache that lets pest parse each [`Shape`] only once.
//!
//! A real map has thousands of shapes of line, but they are made of few parts. So pest sees a new
//! shape with a name in place of each argument and index, and those are looked up on their own.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use pest::Parser;
use purview_core::source::span::Span;
use rustc_hash::FxHashMap;

use super::pairs::{Node, Pairs};
use super::shape::Shape;
use super::{Grammar, Rule, pairs};

/// The cache is cleared when its shapes have this many bytes.
const MAX_BYTES: usize = 1 << 19;
/// A longer shape is not split, since each level of its brackets would copy it.
const MAX_SPLIT_BYTES: usize = 2048;
/// The rules under which an expression in brackets is always read as one.
const SPLIT_RULES: [Rule; 4] =
    [Rule::action_line, Rule::condition_line, Rule::typed_line, Rule::value_line];

#[derive(Default)]
pub(super) struct ShapeCache {
    known: KnownShapes,
    shape: Shape,
    nodes: Vec<Node>,
}

#[derive(Default)]
struct KnownShapes {
    /// The pairs of each shape by its key, or `None` if it does not parse.
    pairs: FxHashMap<Box<[u8]>, Option<Rc<[Node]>>>,
    bytes: usize,
}

impl ShapeCache {
    /// Lends this thread's cache, which outlives a program. A nested call gets another.
    pub(super) fn with<T>(work: impl FnOnce(&mut Self) -> T) -> T {
        thread_local!(static CACHE: Cell<Option<Box<ShapeCache>>> = const { Cell::new(None) });
        let mut cache = CACHE.take().unwrap_or_default();
        let result = work(&mut cache);
        CACHE.set(Some(cache));
        result
    }

    /// Returns the pairs of `span` of `text`, or `None` if it does not match `rule`.
    pub(super) fn parse(&mut self, rule: Rule, text: &str, span: Span) -> Option<&[Node]> {
        let length = self.shape.compute(rule, text.as_bytes(), span.range());
        let (key, offsets) = (&self.shape.key[..length], &self.shape.offsets);
        let parsed = match self.known.pairs.get(key) {
            Some(parsed) => parsed,
            None => &self.known.learn(rule, key),
        };
        self.nodes.clear();
        let nodes = parsed.as_deref().unwrap_or_default().iter();
        self.nodes.extend(nodes.map(|it| it.map_offsets(|at| offsets[at as usize])));
        debug_assert_eq!(
            parsed.is_some().then(|| self.nodes.clone()),
            parse_with_pest(rule, text[span.range()].as_bytes())
                .map(|nodes| nodes.iter().map(|it| it.map_offsets(|at| span.start + at)).collect()),
            "`{}` does not parse as its shape does",
            &text[span.range()],
        );
        parsed.is_some().then_some(&self.nodes)
    }
}

impl KnownShapes {
    #[cold]
    fn learn(&mut self, rule: Rule, key: &[u8]) -> Option<Rc<[Node]>> {
        if self.bytes > MAX_BYTES {
            *self = Self::default();
        }
        let may_split = SPLIT_RULES.contains(&rule) && key.len() <= MAX_SPLIT_BYTES;
        may_split.then(|| self.parse_in_parts(rule, &key[1..])).flatten().or_else(|| {
            let parsed = parse_with_pest(rule, &key[1..]);
            self.insert(key.into(), parsed)
        })
    }

    fn insert(&mut self, key: Box<[u8]>, parsed: Option<Rc<[Node]>>) -> Option<Rc<[Node]>> {
        self.bytes += key.len();
        self.pairs.insert(key, parsed.clone());
        parsed
    }

    /// Returns `None` if a part does not parse, which says nothing about the whole.
    fn parse_in_parts(&mut self, rule: Rule, shape: &[u8]) -> Option<Rc<[Node]>> {
        let key = [&[rule as u8], shape].concat();
        if let Some(parsed) = self.pairs.get(key.as_slice()) {
            return parsed.clone();
        }
        let (mut frame, mut parts, mut copied) = (Vec::new(), Vec::new(), 0);
        for range in bracketed(shape).into_iter().filter(|it| shape[it.clone()] != *b"a") {
            let nodes = self.parse_in_parts(Rule::value_line, &shape[range.clone()])?;
            frame.extend_from_slice(&shape[copied..range.start]);
            copied = range.end;
            parts.push(Part { placeholder: frame.len() as u32, range, nodes });
            frame.push(b'a');
        }
        if parts.is_empty() {
            return self.insert(key.into(), parse_with_pest(rule, shape));
        }
        frame.extend_from_slice(&shape[copied..]);
        let whole = join(&self.parse_in_parts(rule, &frame)?, &parts)?;
        self.insert(key.into(), Some(whole.into()))
    }
}

/// An expression that was cut out of a shape.
struct Part {
    /// The offset of the name that stands for it.
    placeholder: u32,
    range: Range<usize>,
    nodes: Rc<[Node]>,
}

/// The items of the lists in the outermost brackets of `shape`.
fn bracketed(shape: &[u8]) -> Vec<Range<usize>> {
    let (mut items, mut depth, mut start) = (Vec::new(), 0usize, 0);
    for (at, byte) in shape.iter().enumerate() {
        if depth == 1 && matches!(byte, b',' | b')' | b']') {
            let first = at - shape[start..at].trim_ascii_start().len();
            items.push(first..first + shape[first..at].trim_ascii_end().len());
            start = at + 1;
        }
        match byte {
            b'(' | b'[' if depth == 0 => (depth, start) = (1, at + 1),
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    items.retain(|it| !it.is_empty());
    items
}

/// Puts `parts` into `frame`. Returns `None` if a placeholder was not read as an expression.
fn join(frame: &[Node], parts: &[Part]) -> Option<Vec<Node>> {
    let shift = |at: u32| match parts[..parts.partition_point(|it| it.placeholder < at)].last() {
        Some(before) => before.range.end as u32 + (at - before.placeholder - 1),
        None => at,
    };
    let (mut whole, mut rest) = (Vec::new(), parts);
    pairs::copy(Pairs(frame), &mut whole, &shift, &mut |node, whole| {
        let is_placeholder = |it: &&Part| {
            (node.rule, node.span.start, node.span.end)
                == (Rule::expr, it.placeholder, it.placeholder + 1)
        };
        let Some(part) = rest.first().filter(is_placeholder) else { return false };
        let expression = Pairs(&part.nodes).peek().map_or(&[][..], |it| it.nodes());
        whole.extend(expression.iter().map(|it| it.map_offsets(|at| at + part.range.start as u32)));
        rest = &rest[1..];
        true
    });
    rest.is_empty().then_some(whole)
}

fn parse_with_pest(rule: Rule, text: &[u8]) -> Option<Rc<[Node]>> {
    Some(pairs::flatten(Grammar::parse(rule, str::from_utf8(text).ok()?).ok()?).into())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Checks each line against pest, and returns the shapes that are known afterwards.
    fn shapes_after(rule: Rule, lines: &[&str]) -> Vec<String> {
        let mut shapes = ShapeCache::default();
        for line in lines {
            let nodes = shapes.parse(rule, line, Span::new(0, line.len()));
            assert_eq!(nodes, parse_with_pest(rule, line.as_bytes()).as_deref(), "{line}");
        }
        let keys = shapes.known.pairs.keys();
        let mut known: Vec<_> = keys.map(|it| String::from_utf8_lossy(&it[1..]).into()).collect();
        known.sort();
        known
    }

    #[test]
    fn lines_of_one_shape_share_its_parts_and_keep_their_own_spans() {
        let lines = [r#"set x = F(1, "", g[2])"#, r#"set total = Show(250, "я \" (", cell[10])"#];
        let expected =
            ["\"\"", "0", "a[0]", "a[a]", "set a = a(0, \"\", a[0])", "set a = a(a, a, a)"];
        assert_eq!(shapes_after(Rule::action_line, &lines), expected);
    }

    #[test]
    fn brackets_that_hold_no_expression_are_parsed_with_their_line() {
        let headers = ["void f(int x, real y)", "void f(nothing)", "void f(not x)", "int f[1 +]"];
        assert!(shapes_after(Rule::typed_line, &headers).contains(&"a a(nothing)".into()));
        let conditions = ["(x + 1) f(2, y)", "(x) f(2, y)", "f(1)) and g((2)"];
        assert!(shapes_after(Rule::condition_line, &conditions).contains(&"(a) a(0, a)".into()));
    }
}
