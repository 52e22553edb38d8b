//! Has pest parse each shape of line only once.
//!
//! The grammar cannot tell one name from another, nor one number or string. A line's shape has a
//! stand-in for each: `set x = F(12, "hi")` is `set a = a(0, "")`. Programs repeat few shapes.

use std::ops::Range;

use pest::Parser;
use purview_core::source::span::Span;
use rustc_hash::FxHashMap;

use super::pairs::Node;
use super::{Grammar, Rule, pairs};
use crate::preprocess::scan::{is_word_byte, word_length};

/// When this many are known, all are forgotten.
const MAX_SHAPES: usize = 1 << 14;

#[derive(Default)]
pub(super) struct Shapes {
    /// What pest made of each shape, if it parses. A key starts with the entry rule.
    known: FxHashMap<Box<[u8]>, Option<Vec<Node>>>,
    /// Room for the latest key.
    key: Vec<u8>,
    /// For each offset into the latest shape, the offset into the text.
    places: Vec<u32>,
    nodes: Vec<Node>,
}

impl Shapes {
    /// The pairs of `span` of `text`, or `None` if it is no `rule`.
    pub(super) fn parse(&mut self, rule: Rule, text: &str, span: Span) -> Option<&[Node]> {
        let line = &text[span.range()];
        let length = self.reduce(rule, text.as_bytes(), span.range());
        let key = &self.key[..length];
        let parsed = match self.known.get(key) {
            Some(parsed) => parsed,
            None => {
                if self.known.len() == MAX_SHAPES {
                    self.known.clear();
                }
                let parsed = str::from_utf8(&key[1..]).ok().and_then(|it| with_pest(rule, it));
                &*self.known.entry(key.into()).or_insert(parsed)
            }
        };
        self.nodes.clear();
        let nodes = parsed.as_deref().unwrap_or_default().iter();
        self.nodes.extend(nodes.map(|it| it.moved(|at| self.places[at as usize])));
        debug_assert_eq!(
            parsed.is_some().then(|| self.nodes.clone()),
            with_pest(rule, line)
                .map(|nodes| nodes.iter().map(|it| it.moved(|at| span.start + at)).collect()),
            "`{line}` does not parse as its shape does",
        );
        parsed.is_some().then_some(&self.nodes)
    }

    /// Works out the key and the places of `span` of `text`. Gives the length of the key.
    fn reduce(&mut self, rule: Rule, text: &[u8], span: Range<usize>) -> usize {
        // No shape is longer than its line.
        if self.key.len() <= span.len() {
            self.key.resize(span.len() + 1, 0);
            self.places.resize(span.len() + 1, 0);
        }
        self.key[0] = rule as u8;
        let (shape, places) = (&mut self.key[1..=span.len()], &mut self.places[..span.len()]);
        let mut length = 0;
        let mut put = |byte: u8, at: usize| {
            (shape[length], places[length]) = (byte, at as u32);
            length += 1;
        };
        let (line, mut start) = (&text[..span.end], span.start);
        while let Some(&first) = line.get(start) {
            let mut end = start + 1;
            if is_word_byte(first) {
                end = span.end.min(start + word_length(&text[start..]));
                match stand_in(&line[start..end]) {
                    Some(stand_in) => put(stand_in, start),
                    None => (start..end).for_each(|at| put(line[at], at)),
                }
            } else if !matches!(first, b'"' | b'\'') {
                put(first, start);
            } else if let Some(closer) = closing_quote(&line[start..]) {
                end += closer;
                put(first, start);
                put(first, start + closer);
            } else {
                end = span.end;
                (start..end).for_each(|at| put(line[at], at));
            }
            start = end;
        }
        self.places[length] = span.end as u32;
        length + 1
    }
}

fn with_pest(rule: Rule, text: &str) -> Option<Vec<Node>> {
    Grammar::parse(rule, text).ok().map(pairs::flatten)
}

/// `None` for a word whose spelling matters to the grammar.
#[inline]
fn stand_in(word: &[u8]) -> Option<u8> {
    match word {
        [b'0'..=b'9', ..] => word.iter().all(u8::is_ascii_digit).then_some(b'0'),
        b"and" | b"array" | b"call" | b"create" | b"extends" | b"func" | b"function"
        | b"initializer" | b"lambda" | b"local" | b"needs" | b"not" | b"nothing" | b"operator"
        | b"optional" | b"or" | b"requires" | b"returns" | b"set" | b"takes" | b"then" => None,
        // The grammar lets these two run into the word after them.
        _ if word.starts_with(b"use") || word.starts_with(b"defaults") => None,
        _ => Some(b'a'),
    }
}

/// Where the string or rawcode that `text` starts with is closed.
fn closing_quote(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *text.get(at)? != text[0] {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    Some(at)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_word_of_the_grammar_has_a_stand_in() {
        let rules = include_str!("cjass.pest").lines().filter(|it| !it.starts_with("//"));
        let rules = rules.collect::<String>().replace("\\\\", "").replace("\\\"", "");
        let literals = rules.split('"').skip(1).step_by(2).map(str::trim);
        let words: Vec<&str> = literals.filter(|it| it.starts_with(char::is_alphabetic)).collect();
        assert!(words.contains(&"and") && words.contains(&"requires"), "{words:?}");
        for word in words {
            assert_eq!(stand_in(word.as_bytes()), None, "{word}");
        }
    }

    #[test]
    fn lines_of_one_shape_are_parsed_once_and_keep_their_own_places() {
        let mut shapes = Shapes::default();
        for line in [r#"set x = F(1, "", 'a')"#, r#"set total = Show(250, "я \" (", '\\')"#] {
            let nodes = shapes.parse(Rule::action_line, line, Span::new(0, line.len()));
            assert!(nodes.is_some());
            assert_eq!(nodes, with_pest(Rule::action_line, line).as_deref());
        }
        assert_eq!(shapes.known.len(), 1);
    }
}
