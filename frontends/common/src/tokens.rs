//! Tokens, as the editor and the page see them in any language.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    /// In bytes of the file's text. It is never empty.
    pub range: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// An unclosed comment reaches to the end of the file. Adjacent comments may share a token.
    Comment,
    /// A string or character literal with its quotes. Code inside one has tokens of its own.
    String,
    Number,
    /// A name or a keyword.
    Word,
    /// An operator, a bracket, a directive, or anything else.
    Other,
}

/// Adds the comments to the `code` of a lexer that skips them. They are what lies between tokens.
pub fn with_comments(text: &str, code: impl Iterator<Item = Token>) -> Vec<Token> {
    let comment_in = |gap: Range<usize>| {
        let start = gap.end - text[gap.clone()].trim_start().len();
        let range = start..start + text[start..gap.end].trim_end().len();
        (!range.is_empty()).then_some(Token { kind: TokenKind::Comment, range })
    };
    let (mut tokens, mut end) = (Vec::new(), 0);
    for token in code {
        tokens.extend(comment_in(end..token.range.start));
        end = token.range.end;
        tokens.push(token);
    }
    tokens.extend(comment_in(end..text.len()));
    tokens
}
