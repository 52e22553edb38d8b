//! The parse tree, stored as one flat table so that lookahead is cheap.

use pest::Token;
use pest::iterators::Pairs;
use purview_core::source::span::Span;
use purview_frontend::reader::Input;

use super::Rule;

pub(crate) struct Tree<'a> {
    pub(crate) input: &'a Input,
    /// The nodes in preorder.
    entries: Vec<Entry>,
    /// The indices of the nodes whose end has not been reached yet.
    open: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Entry {
    rule: Rule,
    start: u32,
    end: u32,
    /// The index just after the node's last descendant.
    subtree_end: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    tree: &'a Tree<'a>,
    index: u32,
    pub(crate) rule: Rule,
}

/// An iterator over consecutive siblings.
#[derive(Clone)]
pub(crate) struct Children<'a> {
    tree: &'a Tree<'a>,
    next: u32,
    end: u32,
}

impl<'a> Tree<'a> {
    pub(super) fn new(input: &'a Input) -> Self {
        Self { input, entries: Vec::with_capacity(input.text.len() / 4), open: Vec::new() }
    }

    /// Adds the pairs that were parsed at `offset`, and returns the offset where they end.
    pub(super) fn append(&mut self, pairs: Pairs<Rule>, offset: usize) -> usize {
        let (mut position, mut last_end) = (offset, 0);
        for token in pairs.tokens() {
            match token {
                Token::Start { rule, pos } if has_node(rule) => {
                    let start = (offset + pos.pos()) as u32;
                    self.open.push(self.entries.len());
                    self.entries.push(Entry { rule, start, end: start, subtree_end: 0 });
                }
                Token::Start { .. } => {}
                Token::End { rule, pos } => {
                    position = offset + pos.pos();
                    if has_node(rule)
                        && let Some(index) = self.open.pop()
                    {
                        if !has_trailing_trivia(rule) {
                            last_end = position as u32;
                        }
                        self.entries[index].end = last_end;
                        self.entries[index].subtree_end = self.entries.len() as u32;
                    }
                }
            }
        }
        position
    }

    pub(crate) fn items(&self) -> Children<'_> {
        Children { tree: self, next: 0, end: self.entries.len() as u32 }
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = Node<'_>> {
        (0..self.entries.len() as u32).map(|index| self.node(index))
    }

    fn node(&self, index: u32) -> Node<'_> {
        Node { tree: self, index, rule: self.entries[index as usize].rule }
    }
}

impl<'a> Node<'a> {
    pub(crate) fn children(self) -> Children<'a> {
        Children { tree: self.tree, next: self.index + 1, end: self.entry().subtree_end }
    }

    pub(crate) fn child(self, rule: Rule) -> Option<Self> {
        self.children().find(|it| it.rule == rule)
    }

    /// Returns the only child, if there is exactly one and it matches `rule`.
    pub(crate) fn only(self, rule: Rule) -> Option<Self> {
        let mut children = self.children();
        children.take_if(rule).filter(|_| children.peek().is_none())
    }

    pub(crate) fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index + 1..self.entry().subtree_end).map(|index| self.tree.node(index))
    }

    pub(super) fn start(self) -> usize {
        self.entry().start as usize
    }

    pub(super) fn end(self) -> usize {
        self.entry().end as usize
    }

    pub(crate) fn text(self) -> &'a str {
        &self.tree.input.text[self.start()..self.end()]
    }

    /// The text between the end of this node and the start of `later`.
    pub(crate) fn text_up_to(self, later: Self) -> &'a str {
        &self.tree.input.text[self.end()..later.start()]
    }

    pub(crate) fn span(self) -> Span {
        self.tree.input.span(self.start(), self.end())
    }

    pub(crate) fn first_character(self) -> Span {
        self.tree.input.span(self.start(), self.start() + self.text().ceil_char_boundary(1))
    }

    pub(crate) fn last_character(self) -> Span {
        let length = self.text().chars().next_back().map_or(0, char::len_utf8);
        self.tree.input.span(self.end() - length, self.end())
    }

    fn entry(self) -> Entry {
        self.tree.entries[self.index as usize]
    }
}

impl<'a> Children<'a> {
    pub(crate) fn peek(&self) -> Option<Node<'a>> {
        (self.next < self.end).then(|| self.tree.node(self.next))
    }

    pub(crate) fn take_if(&mut self, rule: Rule) -> Option<Node<'a>> {
        self.peek().filter(|it| it.rule == rule).and_then(|_| self.next())
    }

    /// The remaining siblings that come before `sibling`.
    pub(crate) fn before(&self, sibling: Node) -> Self {
        Self { end: sibling.index, ..*self }
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Node<'a>;

    fn next(&mut self) -> Option<Node<'a>> {
        let node = self.peek()?;
        self.next = node.entry().subtree_end;
        Some(node)
    }
}

fn has_node(rule: Rule) -> bool {
    use Rule::*;
    let is_text = matches!(rule, double_text | single_text | double_block | single_block);
    !is_text && !matches!(rule, leading_trivia | item | multiline_trivia | inline_trivia)
}

/// Whether `rule` consumes trailing whitespace. Such a node is trimmed to the end of its last
/// child.
fn has_trailing_trivia(rule: Rule) -> bool {
    use Rule::*;
    matches!(rule, sentence | statement | expression | operand | reference | repeat | local)
        || matches!(rule, self_assignment | adapter | named_block | definition | assignment)
        || matches!(rule, sample | applied_type | type_body)
        || matches!(rule, member | link_target | adapted | declared_in)
}
