//! Parses o42a into a tree. Syntax errors become error nodes in the tree.

mod errors;
mod queries;
mod tokens;
mod tree;

use pest::Parser;
use purview_frontend::limits::MAX_NESTING;
use purview_frontend::reader::{Input, Reader};

pub(super) use self::tokens::tokens;
pub(super) use self::tree::{Children, Node, Tree};

#[derive(pest_derive::Parser)]
#[grammar = "syntax/o42a.pest"]
struct Grammar;

const _: () =
    assert!(MAX_NESTING == 256, "the grammar's rule `enter_nesting` hard-codes this limit");

/// Parses `input`, and reports its syntax errors.
pub(super) fn parse<'a>(reader: &mut Reader, input: &'a Input) -> Tree<'a> {
    let (text, mut tree) = (input.text.as_str(), Tree::new(input));
    let (mut rule, mut offset) = (Rule::leading_trivia, 0);
    // Parsing one item at a time keeps pest's token queue short.
    while offset < text.len() {
        match Grammar::parse(rule, &text[offset..]) {
            Ok(pairs) => offset = tree.append(pairs, offset),
            Err(_) => {
                let message = "this sentence is nested too deeply to be parsed".into();
                reader.abandon(input.span(offset, offset), message);
                break;
            }
        }
        rule = Rule::item;
    }
    errors::report(reader, &tree);
    tree
}
