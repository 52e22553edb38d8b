//! The shape of a line, which is all that the grammar can tell about it.
//!
//! The grammar treats all names alike, and likewise all numbers and all strings. A line's shape has
//! a placeholder for each: `set x = F(12, "hi")` becomes `set a = a(0, "")`.

use std::ops::Range;

use super::Rule;
use super::delimiters::{closing_brace, closing_quote};
use crate::preprocess::scan::{is_word_byte, word_length};

/// The buffers for the shape of one line at a time.
#[derive(Default)]
pub(super) struct Shape {
    /// The entry rule, and then the shape.
    pub(super) key: Vec<u8>,
    /// Maps each offset in the shape to an offset in the text.
    pub(super) offsets: Vec<u32>,
}

impl Shape {
    /// Fills `key` and `offsets` for `span` of `text`, and returns the length of the key.
    pub(super) fn compute(&mut self, rule: Rule, text: &[u8], span: Range<usize>) -> usize {
        // No shape is longer than its line.
        if self.key.len() <= span.len() {
            self.key.resize(span.len() + 1, 0);
            self.offsets.resize(span.len() + 1, 0);
        }
        self.key[0] = rule as u8;
        let (shape, offsets) = (&mut self.key[1..=span.len()], &mut self.offsets[..span.len()]);
        let mut length = 0;
        let mut put = |byte: u8, at: usize| {
            (shape[length], offsets[length]) = (byte, at as u32);
            length += 1;
        };
        let (line, mut start) = (&text[..span.end], span.start);
        while let Some(&first) = line.get(start) {
            let mut end = start + 1;
            if is_word_byte(first) {
                end = span.end.min(start + word_length(&text[start..]));
                match placeholder(&line[start..end]) {
                    Some(placeholder) => put(placeholder, start),
                    None => (start..end).for_each(|at| put(line[at], at)),
                }
            } else if first == b'{'
                && let Some(closer) = closing_brace(&line[start..])
            {
                // The body of an anonymous function is parsed later, on its own.
                end += closer.offset;
                put(first, start);
                put(b'}', start + closer.offset);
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
        self.offsets[length] = span.end as u32;
        length + 1
    }
}

/// Returns `None` for a word whose spelling matters to the grammar.
#[inline]
fn placeholder(word: &[u8]) -> Option<u8> {
    match word {
        [b'0'..=b'9', ..] => word.iter().all(u8::is_ascii_digit).then_some(b'0'),
        b"and" | b"array" | b"call" | b"create" | b"extends" | b"func" | b"function"
        | b"initializer" | b"lambda" | b"local" | b"method" | b"static" | b"needs" | b"not"
        | b"nothing" | b"operator" | b"optional" | b"or" | b"requires" | b"returns" | b"set"
        | b"takes" | b"then" => None,
        // The grammar needs no word boundary after these two keywords.
        _ if word.starts_with(b"use") || word.starts_with(b"defaults") => None,
        _ => Some(b'a'),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_keyword_of_the_grammar_has_a_placeholder() {
        let rules = concat!(include_str!("cjass.pest"), include_str!("zinc.pest"))
            .lines()
            .filter(|it| !it.starts_with("//"));
        let rules = rules.collect::<String>().replace("\\\\", "").replace("\\\"", "");
        let literals = rules.split('"').skip(1).step_by(2).map(str::trim);
        let words: Vec<&str> = literals.filter(|it| it.starts_with(char::is_alphabetic)).collect();
        assert!(words.contains(&"and") && words.contains(&"requires"), "{words:?}");
        for word in words {
            assert_eq!(placeholder(word.as_bytes()), None, "{word}");
        }
    }
}
