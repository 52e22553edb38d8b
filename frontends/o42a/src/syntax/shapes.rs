//! The forms that the grammar reads alike, told apart.

use purview_core::source::span::Span;

use super::{Node, Rule};

impl<'a> Node<'a> {
    /// The `rule` that is the whole of this expression.
    pub(crate) fn lone(self, rule: Rule) -> Option<Self> {
        self.only(Rule::operand)?.only(rule)
    }

    /// The name that is the whole of this expression.
    pub(crate) fn plain_name(self) -> Option<Self> {
        self.lone(Rule::reference)?.only(Rule::name)
    }

    /// The expression that these parentheses only group.
    pub(crate) fn grouped(self) -> Option<Self> {
        self.only(Rule::sentence)?.only(Rule::statement)?.only(Rule::expression)
    }

    /// Whether these parentheses hold a `...` with at most a bound on each side.
    pub(crate) fn is_interval(self) -> bool {
        let is_bound = |step: &Self| {
            step.only(Rule::expression).or_else(|| step.only(Rule::open_end)).is_some()
                && step.rule == Rule::statement
        };
        let mut steps = self.children().flat_map(Node::children).peekable();
        steps.next_if(is_bound);
        let Some(repeat) = steps.next_if(|it| it.rule == Rule::repeat) else { return false };
        steps.next_if(|it| is_bound(it) && repeat.only(Rule::dots).is_some());
        steps.next().is_none()
    }

    /// The `.`, `?` or `!` that ends this sentence.
    pub(crate) fn mark(self) -> Option<Self> {
        self.child(Rule::mark)
    }

    /// Whether this definition or assignment is written with `sign`.
    pub(crate) fn has_sign(self, sign: &str) -> bool {
        self.children().peek().is_some_and(|it| it.text() == sign)
    }

    /// The word or sign that this starts with.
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
