//! The grammar, and what is needed to read on where it fails.

pub(super) mod fault;
pub(super) mod lexer;
pub(super) mod nesting;
pub(super) mod recovery;
pub(super) mod tokens;
pub(super) mod words;

#[derive(pest_derive::Parser)]
#[grammar = "syntax/anvil.pest"]
pub(super) struct Grammar;

pub(super) type Pair<'t> = pest::iterators::Pair<'t, Rule>;
pub(super) type Pairs<'t> = pest::iterators::Pairs<'t, Rule>;
