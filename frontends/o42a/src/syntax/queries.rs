//! Queries on tree nodes, which distinguish the forms that the grammar parses alike.

use purview_core::source::span::Span;

use super::{Node, Rule};

impl<'a> Node<'a> {
    /// If this expression consists of a single node that matches `rule`, returns that node.
    pub(crate) fn sole(self, rule: Rule) -> Option<Self> {
        self.only(Rule::operand)?.only(rule)
    }

    /// If this expression is a single unqualified name, returns that name.
    pub(crate) fn plain_name(self) -> Option<Self> {
        self.sole(Rule::reference)?.only(Rule::name)
    }

    /// If these parentheses contain just one expression, returns that expression.
    pub(crate) fn grouped(self) -> Option<Self> {
        self.only(Rule::sentence)?.only(Rule::statement)?.only(Rule::expression)
    }

    /// Whether these parentheses contain a `...` with at most one bound on each side.
    pub(crate) fn is_interval(self) -> bool {
        let is_bound = |step: &Self| {
            step.only(Rule::expression).or_else(|| step.only(Rule::infinite_bound)).is_some()
                && step.rule == Rule::statement
        };
        let mut steps = self.children().flat_map(Node::children).peekable();
        steps.next_if(is_bound);
        let Some(repeat) = steps.next_if(|it| it.rule == Rule::repeat) else { return false };
        steps.next_if(|it| is_bound(it) && repeat.only(Rule::ellipsis).is_some());
        steps.next().is_none()
    }

    /// The `.`, `?` or `!` that ends this sentence.
    pub(crate) fn terminator(self) -> Option<Self> {
        self.child(Rule::terminator)
    }

    /// Whether this definition or assignment uses `operator`.
    pub(crate) fn has_operator(self, operator: &str) -> bool {
        self.children().peek().is_some_and(|it| it.text() == operator)
    }

    /// The span of this node's first token.
    pub(crate) fn first_token(self) -> Span {
        let is_first = |it: &Self| it.start() == self.start();
        let first = self.descendants().take_while(is_first).last().unwrap_or(self);
        if first.children().peek().is_none() && first.rule != Rule::string {
            first.span()
        } else {
            first.first_character()
        }
    }
}
