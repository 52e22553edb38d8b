//! One file's tokens, comments and keywords.

use std::ops::Range;

use purview_core::source::files::{File, Location};
use purview_frontend::editing::Dialect;
use purview_frontend::tokens::{Token, TokenKind};
use purview_spec::editing::editing;

use super::Workspace;
use super::comments::{self, Comment};

pub(super) struct Lexed {
    /// The tokens that are not comments.
    pub(super) code: Vec<Token>,
    pub(super) comments: Vec<Comment>,
    dialects: Vec<Dialect>,
}

impl Lexed {
    pub(super) fn dialect_at(&self, offset: usize) -> Option<&Dialect> {
        let earlier = self.dialects.partition_point(|it| it.range.start <= offset);
        self.dialects[..earlier].last().filter(|it| offset < it.range.end)
    }
}

impl Workspace {
    pub(super) fn lexed(&self, file: &File) -> &Lexed {
        let index = self.sources().files().partition_point(|it| it.base() < file.base());
        self.lexed[index].get_or_init(|| {
            let (text, marks) = (file.text(), self.editing().comment_marks);
            let (comments, code): (Vec<_>, Vec<_>) =
                self.tokens(text).into_iter().partition(|it| it.kind == TokenKind::Comment);
            let split = |it: Token| comments::split(text, it.range, marks);
            Lexed {
                comments: comments.into_iter().flat_map(split).collect(),
                dialects: (self.editing().dialects)(file.name(), text, &code),
                code,
            }
        })
    }

    pub(super) fn keywords_at(&self, file: &File, offset: usize) -> Vec<&'static str> {
        match self.lexed(file).dialect_at(offset) {
            Some(dialect) => dialect.keywords.split_whitespace().collect(),
            None => editing()
                .languages
                .get(self.language.name())
                .into_iter()
                .flat_map(|it| it.keywords())
                .collect(),
        }
    }

    /// A test of whether the word in a range of `file` is a keyword.
    pub(super) fn keyword_test(&self, file: &File) -> impl Fn(Range<usize>) -> bool {
        let is_keyword = editing().languages.get(self.language.name()).map(|it| it.keyword_test());
        let lexed = self.lexed(file);
        move |range| {
            let (dialect, word) = (lexed.dialect_at(range.start), &file.text()[range]);
            match dialect {
                Some(dialect) => dialect.keywords.split_whitespace().any(|it| it == word),
                None => is_keyword.as_ref().is_some_and(|it| it(word)),
            }
        }
    }
}

pub(super) fn location_in(file: &File, range: Range<usize>) -> Location {
    let [start, end] = [range.start, range.end].map(|it| file.base() + it as u32);
    Location { start, end, expansion: None }
}

pub(super) fn has_line_break(text: &str) -> bool {
    text.contains(['\n', '\r'])
}
