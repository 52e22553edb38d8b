//! From text to a tree, which has marks where the text is faulty.

mod faults;
mod shapes;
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

const _: () = assert!(MAX_NESTING == 256, "the grammar's rule `deeper` has this number too");

/// Parses `input`, and reports its syntax errors.
pub(super) fn parse<'a>(reader: &mut Reader, input: &'a Input) -> Tree<'a> {
    let (text, mut tree) = (input.text.as_str(), Tree::new(input));
    let (mut rule, mut offset) = (Rule::lead, 0);
    // One item at a time keeps pest's queue short.
    while offset < text.len() {
        match Grammar::parse(rule, &text[offset..]) {
            Ok(pairs) => offset = tree.append(pairs, offset),
            Err(_) => {
                let message = "this sentence nests too deeply to be read".into();
                reader.abandon(input.span(offset, offset), message);
                break;
            }
        }
        rule = Rule::item;
    }
    faults::report(reader, &tree);
    tree
}
