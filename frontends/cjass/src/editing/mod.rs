//! Reads what an editor needs from tokens, so that it works in code that does not parse.

mod blocks;
mod headers;
mod text_names;

use std::ops::Range;

use purview_frontend::editing::{Dialect, Editing};
use purview_frontend::tokens::{Token, TokenKind};

use crate::preprocess::is_zinc_file;

pub(crate) const EDITING: Editing = Editing {
    header: Some(headers::header),
    text_names: text_names::definitions,
    text_kind_after: text_names::kind_after,
    keyword_blocks: Some(|text, tokens| blocks::keyword_blocks(Code { text, tokens })),
    dialects: zinc_parts,
    own_type_keyword: Some("thistype"),
    parent_keyword: Some("super"),
    has_leading_dot: true,
    function_members: &[("evaluate", true), ("execute", true), ("name", false)],
    index_methods: Some(["[]", "static []"]),
    ..Editing::PLAIN
};

const ZINC_KEYWORDS: &str = "boolean break code constant debug delegate do else extends false for \
    function handle if integer interface library method module null operator optional private \
    public real requires return static string struct super this thistype true type while";

/// What may stand in front of a declaration's keyword or type.
const MODIFIERS: [&str; 10] = [
    "private", "public", "static", "constant", "readonly", "delegate", "stub", "local", "debug",
    "native",
];

/// A text with its tokens, but for the comments. Any index may be asked for.
#[derive(Clone, Copy)]
struct Code<'a> {
    text: &'a str,
    tokens: &'a [Token],
}

impl<'a> Code<'a> {
    fn range(self, index: usize) -> Range<usize> {
        self.tokens.get(index).map_or(self.text.len()..self.text.len(), |it| it.range.clone())
    }

    fn at(self, index: usize) -> &'a str {
        &self.text[self.range(index)]
    }

    /// The token that is `distance` places in front of `index`.
    fn before(self, index: usize, distance: usize) -> &'a str {
        index.checked_sub(distance).map_or("", |it| self.at(it))
    }

    fn is_word(self, index: usize) -> bool {
        self.tokens.get(index).is_some_and(|it| it.kind == TokenKind::Word)
    }

    /// A line break in a block comment, or after a backslash, starts no line.
    fn starts_line(self, index: usize) -> bool {
        let Some(previous) = index.checked_sub(1).filter(|_| index < self.tokens.len()) else {
            return true;
        };
        let mut gap = &self.text[self.range(previous).end..self.range(index).start];
        while let Some(comment) = gap.trim_start_matches([' ', '\t']).strip_prefix("/*") {
            gap = comment.split_once("*/").map_or("", |it| it.1);
        }
        gap.contains(['\n', '\r']) && self.at(previous) != "\\"
    }

    /// Whether only modifiers are in front of the token in its statement.
    fn starts_statement(self, index: usize) -> bool {
        let is_first =
            |it: usize| self.starts_line(it) || matches!(self.before(it, 1), ";" | "{" | "}");
        let mut earlier = (0..=index).rev().take(MODIFIERS.len());
        earlier
            .find(|it| is_first(*it) || !MODIFIERS.contains(&self.before(*it, 1)))
            .is_some_and(is_first)
    }

    /// The index of the first token on the next line.
    fn line_end(self, index: usize) -> usize {
        (index + 1..).find(|it| self.starts_line(*it)).unwrap_or(index + 1)
    }
}

fn zinc_parts(name: &str, text: &str, tokens: &[Token]) -> Vec<Dialect> {
    let zinc = |range| Dialect { range, keywords: ZINC_KEYWORDS };
    if is_zinc_file(name, text) {
        return vec![zinc(0..usize::MAX)];
    }
    let (code, mut parts) = (Code { text, tokens }, Vec::new());
    for index in (1..tokens.len()).filter(|it| code.before(*it, 1) == "//!") {
        match (code.at(index), parts.last_mut()) {
            ("zinc", _) => parts.push(zinc(code.range(index).end..usize::MAX)),
            ("endzinc", Some(open)) => open.range.end = code.range(index).start,
            _ => {}
        }
    }
    parts
}
