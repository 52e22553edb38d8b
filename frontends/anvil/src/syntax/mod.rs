//! Anvil's grammar, lexer, syntax error messages and error recovery.

pub(super) mod errors;
pub(super) mod keywords;
pub(super) mod lexer;
pub(super) mod nesting;
pub(super) mod recovery;
pub(super) mod tokens;

#[derive(pest_derive::Parser)]
#[grammar = "syntax/anvil.pest"]
pub(super) struct Grammar;

pub(super) type Pair<'t> = pest::iterators::Pair<'t, Rule>;
pub(super) type Pairs<'t> = pest::iterators::Pairs<'t, Rule>;
