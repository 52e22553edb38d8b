//! pest's pairs as a flat list, which is cheaper to traverse and can be cached for other lines.

use purview_core::source::span::Span;

use super::Rule;

/// One match of a rule. Its descendants directly follow it in the list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Node {
    pub(super) rule: Rule,
    pub(super) span: Span,
    /// The number of nodes in this subtree, including the node itself.
    length: u32,
}

/// A node and its descendants.
#[derive(Clone, Copy)]
pub(super) struct Pair<'n>(&'n [Node]);

/// A sequence of sibling pairs.
#[derive(Clone, Default)]
pub(super) struct Pairs<'n>(pub(super) &'n [Node]);

pub(super) fn flatten(pairs: pest::iterators::Pairs<Rule>) -> Vec<Node> {
    let (mut nodes, mut open) = (Vec::new(), Vec::new());
    for token in pairs.tokens() {
        match token {
            pest::Token::Start { rule, pos } => {
                open.push(nodes.len());
                nodes.push(Node {
                    rule: rule.shared(),
                    span: Span::new(pos.pos(), pos.pos()),
                    length: 1,
                });
            }
            pest::Token::End { pos, .. } => {
                let Some(index) = open.pop() else { break };
                nodes[index].length = (nodes.len() - index) as u32;
                nodes[index].span.end = pos.pos() as u32;
            }
        }
    }
    nodes
}

/// Appends `pairs` to `output`, with their offsets mapped by `shift`. `replace` gets each node and
/// its parent's rule, and returns true if it has appended something else in place of that subtree.
pub(super) fn copy(
    pairs: Pairs,
    enclosing: Rule,
    output: &mut Vec<Node>,
    shift: &impl Fn(u32) -> u32,
    replace: &mut impl FnMut(Node, Rule, &mut Vec<Node>) -> bool,
) {
    for pair in pairs {
        let index = output.len();
        if !replace(pair.0[0], enclosing, output) {
            output.push(pair.0[0].map_offsets(shift));
            copy(pair.into_inner(), pair.as_rule(), output, shift, replace);
            output[index].length = (output.len() - index) as u32;
        }
    }
}

impl Rule {
    /// The rule of cJass whose pairs are built in the same way as this one's.
    fn shared(self) -> Self {
        match self {
            Self::zinc_action => Self::action,
            Self::zinc_arguments => Self::arguments,
            Self::zinc_expr | Self::zinc_sum => Self::expr,
            Self::zinc_function_ref => Self::function_ref,
            Self::zinc_group => Self::group,
            Self::zinc_index => Self::index,
            Self::zinc_indexed => Self::indexed,
            Self::zinc_limit => Self::limit,
            Self::zinc_member => Self::member,
            Self::zinc_optional => Self::optional,
            Self::zinc_prefix => Self::prefix,
            Self::zinc_requirement => Self::requirement,
            Self::zinc_size => Self::size,
            Self::arithmetic | Self::ordering | Self::equality | Self::logical => Self::infix,
            other => other,
        }
    }
}

impl Node {
    #[inline]
    pub(super) fn map_offsets(self, map: impl Fn(u32) -> u32) -> Self {
        Self { span: Span { start: map(self.span.start), end: map(self.span.end) }, ..self }
    }
}

impl<'n> Pair<'n> {
    #[inline]
    pub(super) fn as_rule(self) -> Rule {
        self.0[0].rule
    }

    #[inline]
    pub(super) fn span(self) -> Span {
        self.0[0].span
    }

    #[inline]
    pub(super) fn into_inner(self) -> Pairs<'n> {
        Pairs(&self.0[1..])
    }
}

impl<'n> Pairs<'n> {
    #[inline]
    pub(super) fn peek(&self) -> Option<Pair<'n>> {
        Some(Pair(&self.0[..self.0.first()?.length as usize]))
    }

    /// Consumes the next pair if it matches `rule`.
    #[inline]
    pub(super) fn next_of(&mut self, rule: Rule) -> Option<Pair<'n>> {
        self.0.first().filter(|it| it.rule == rule).and_then(|_| self.next())
    }

    /// Consumes the next pair, and returns its span.
    #[inline]
    pub(super) fn next_span(&mut self) -> Span {
        self.next().map(Pair::span).unwrap_or_default()
    }

    #[inline]
    pub(super) fn remaining(&self) -> usize {
        self.clone().count()
    }
}

impl<'n> Iterator for Pairs<'n> {
    type Item = Pair<'n>;

    #[inline]
    fn next(&mut self) -> Option<Pair<'n>> {
        let pair = self.peek()?;
        self.0 = &self.0[pair.0.len()..];
        Some(pair)
    }
}
