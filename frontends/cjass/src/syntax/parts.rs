//! Cuts the expressions out of a shape that can be parsed on their own, and puts their pairs back.
//!
//! What is left is the skeleton, with a name in place of each part. Expressions are flat lists, so a
//! part's pairs can replace that name wherever the skeleton has it as an operand.

use std::ops::Range;
use std::rc::Rc;

use super::Rule;
use super::pairs::{self, Node, Pair, Pairs};
use crate::preprocess::scan::{is_word_byte, word_length};

pub(super) struct Part {
    /// The offset in the skeleton of the name that stands for it.
    pub(super) placeholder: u32,
    pub(super) range: Range<usize>,
    pub(super) nodes: Rc<[Node]>,
}

/// The operands of `shape`, or if it has only names or is one operand, the items in its brackets.
pub(super) fn find(rule: Rule, shape: &[u8]) -> Vec<Range<usize>> {
    let is_part =
        |it: &Range<usize>| !matches!(shape[it.clone()], [] | [b'a']) && it.len() < shape.len();
    // What follows `++` decides whether it is one operator or two.
    let has_step = shape.array_windows().any(|it| matches!(it, b"++" | b"--"));
    let mut parts = if has_step { Vec::new() } else { operands(shape) };
    // The grammar treats a condition that starts with a group differently.
    parts.retain(|it| is_part(it) && (rule, it.start, shape[0]) != (Rule::condition_line, 0, b'('));
    if parts.is_empty() {
        parts = bracketed(shape);
        parts.retain(is_part);
    }
    parts
}

/// The runs without a space or an operator outside brackets, except those that start with a keyword.
fn operands(shape: &[u8]) -> Vec<Range<usize>> {
    let (mut runs, mut depth, mut start) = (Vec::new(), 0usize, 0);
    for (at, &byte) in shape.iter().chain(b" ").enumerate() {
        let is_separator = !is_word_byte(byte) && !b"()[]\"'.:$".contains(&byte);
        let follows_operand =
            is_word_byte(byte) && matches!(shape[..at].last(), Some(b')' | b']' | b'"' | b'\''));
        if depth == 0 && (is_separator || follows_operand) {
            let is_operand = match shape[start..at] {
                [b'a', ..] => word_length(&shape[start..]) == 1,
                [first, ..] => first.is_ascii_digit() || b"(\"'.$".contains(&first),
                [] => false,
            };
            runs.extend(is_operand.then_some(start..at));
            start = at + usize::from(is_separator);
        }
        depth += usize::from(matches!(byte, b'(' | b'['));
        depth = depth.saturating_sub(usize::from(matches!(byte, b')' | b']')));
    }
    runs
}

/// The items of the lists in the outermost brackets of `shape`.
fn bracketed(shape: &[u8]) -> Vec<Range<usize>> {
    let (mut items, mut depth, mut start) = (Vec::new(), 0usize, 0);
    for (at, byte) in shape.iter().enumerate() {
        if depth == 1 && matches!(byte, b',' | b')' | b']') {
            let first = at - shape[start..at].trim_ascii_start().len();
            items.push(first..first + shape[first..at].trim_ascii_end().len());
            start = at + 1;
        }
        match byte {
            b'(' | b'[' if depth == 0 => (depth, start) = (1, at + 1),
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    items
}

/// Puts `parts` into `skeleton`. Returns `None` if a placeholder was not read as an operand.
pub(super) fn join(skeleton: &[Node], parts: &[Part]) -> Option<Vec<Node>> {
    let shift = |at: u32| match parts[..parts.partition_point(|it| it.placeholder < at)].last() {
        Some(before) => before.range.end as u32 + (at - before.placeholder - 1),
        None => at,
    };
    let length = skeleton.len() + parts.iter().map(|it| it.nodes.len()).sum::<usize>();
    let (mut whole, mut rest) = (Vec::with_capacity(length), parts);
    pairs::copy(Pairs(skeleton), Rule::EOI, &mut whole, &shift, &mut |node, enclosing, whole| {
        let is_placeholder = |it: &&Part| {
            (enclosing, node.rule, node.span.start, node.span.end)
                == (Rule::expr, Rule::name, it.placeholder, it.placeholder + 1)
        };
        let Some(part) = rest.first().filter(is_placeholder) else { return false };
        let Pairs(inner) = Pairs(&part.nodes).peek().map(Pair::into_inner).unwrap_or_default();
        whole.extend(inner.iter().map(|it| it.map_offsets(|at| at + part.range.start as u32)));
        rest = &rest[1..];
        true
    });
    rest.is_empty().then_some(whole)
}
