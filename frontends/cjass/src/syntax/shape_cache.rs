//! A cache that lets pest parse each [`Shape`] only once.
//!
//! A real map has thousands of shapes of line, but they are made of few parts. So pest sees a new
//! shape with a name in place of each of its [`parts`], and those are looked up on their own.

use std::cell::Cell;
use std::rc::Rc;

use pest::Parser;
use purview_core::source::span::Span;
use rustc_hash::FxHashMap;

use super::pairs::Node;
use super::parts::{self, Part};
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
        let (mut skeleton, mut parts, mut copied) = (Vec::new(), Vec::new(), 0);
        for range in parts::find(rule, shape) {
            let nodes = self.parse_in_parts(Rule::value_line, &shape[range.clone()])?;
            skeleton.extend_from_slice(&shape[copied..range.start]);
            copied = range.end;
            parts.push(Part { placeholder: skeleton.len() as u32, range, nodes });
            skeleton.push(b'a');
        }
        if parts.is_empty() {
            return self.insert(key.into(), parse_with_pest(rule, shape));
        }
        skeleton.extend_from_slice(&shape[copied..]);
        let whole = parts::join(&self.parse_in_parts(rule, &skeleton)?, &parts)?;
        self.insert(key.into(), Some(whole.into()))
    }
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
        let expected = [
            "\"\"",
            "0",
            "a(0, \"\", a[0])",
            "a(a, a, a)",
            "a[0]",
            "a[a]",
            "set a = a",
            "set a = a(0, \"\", a[0])",
        ];
        assert_eq!(shapes_after(Rule::action_line, &lines), expected);
    }

    #[test]
    fn every_short_sequence_of_pieces_parses_as_it_would_whole() {
        let pieces = [
            "x", "f(1)", "(x)", "[2]", ".m", "\"s\"", "1", " ", ".", ":", "++", "-", "=", ",",
            " and ", "not ", " then", "func ", "set ",
        ];
        let mut lines = vec![String::new()];
        for _ in 0..3 {
            lines = lines.iter().flat_map(|line| pieces.map(|it| format!("{line}{it}"))).collect();
        }
        for rule in SPLIT_RULES {
            for start in ["", "x ", "(x)"] {
                let lines: Vec<String> = lines.iter().map(|it| format!("{start}{it}")).collect();
                shapes_after(rule, &lines.iter().map(String::as_str).collect::<Vec<_>>());
            }
        }
    }

    #[test]
    fn brackets_that_hold_no_expression_are_parsed_with_their_line() {
        let headers = ["void f(int x, real y)", "void f(nothing)", "void f(not x)", "int f[1 +]"];
        assert!(shapes_after(Rule::typed_line, &headers).contains(&"a a(nothing)".into()));
        let conditions = ["(x + 1) f(2, y)", "(x) f(2, y)", "f(1)) and g((2)"];
        assert!(shapes_after(Rule::condition_line, &conditions).contains(&"(a) a(0, a)".into()));
    }
}
