//! Hollywood's syntax: the lexer, the grammar, keywords, operators and literals.

pub(super) mod classify;
pub(super) mod keyword;
pub(super) mod literal;
pub(super) mod numbers;
pub(super) mod operator;
pub(super) mod tokens;

#[derive(pest_derive::Parser)]
#[grammar = "syntax/hollywood.pest"]
pub(super) struct Grammar;

pub(super) type Pair<'text> = pest::iterators::Pair<'text, Rule>;

pub(super) trait Parts<'text> {
    fn parts(self) -> impl DoubleEndedIterator<Item = Pair<'text>> + Clone;
}

impl<'text> Parts<'text> for Pair<'text> {
    /// The children without comments. Comments produce pairs because pest's fast search for a
    /// terminator works only in an atomic rule.
    fn parts(self) -> impl DoubleEndedIterator<Item = Pair<'text>> + Clone {
        self.into_inner().filter(|part| part.as_rule() != Rule::comment)
    }
}
