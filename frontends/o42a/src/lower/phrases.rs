//! What a run needs of literals, rows and the parts of a phrase. None of these binds a name.

use purview_core::policy::EqualNames::ByWords;
use purview_core::program::Mark;

use super::Lowering;
use crate::code::{Literal, Part, Step};
use crate::literals;
use crate::syntax::{Children, Node, Rule};

impl<'a> Lowering<'a, '_, '_> {
    /// A number, or a string with those at the start of `rest`.
    pub(super) fn constant(&mut self, constant: Node<'a>, rest: &mut Children<'a>) {
        if !self.is_for_run() {
            return;
        }
        let literal = if constant.rule == Rule::number {
            literals::number(constant.text(), false)
        } else {
            let joined =
                std::iter::once(constant).chain(std::iter::from_fn(|| rest.take_if(Rule::string)));
            let text: Option<String> = joined.map(|it| literals::string(it.text())).collect();
            text.map_or(Literal::Invalid(literals::NO_CHARACTER), |it| Literal::Text(it.into()))
        };
        self.literal(literal, constant.span());
    }

    pub(super) fn row(&mut self, items: Mark, brackets: Node) {
        if brackets.children().all(|it| it.rule == Rule::expression) {
            self.own(items, Step::Row, brackets.span());
        } else {
            self.unsupported(items, "an interval as a value", brackets.span());
        }
    }

    /// Applies `part`, whose expressions are lowered, to the phrase so far.
    pub(super) fn phrase_part(&mut self, phrase: Mark, part: Node<'a>) {
        if !self.is_for_run() {
            return;
        }
        let step = match part.rule {
            Rule::grouping => return,
            Rule::name => Step::Part(Part::Name(ByWords.fold(part.text()).into())),
            Rule::string => {
                let text = literals::string(part.text());
                let literal = text.map(|it| Literal::Text(it.into()));
                self.literal(
                    literal.unwrap_or(Literal::Invalid(literals::NO_CHARACTER)),
                    part.span(),
                );
                Step::Part(Part::Text)
            }
            Rule::brackets if part.child(Rule::dots).is_none() => arguments(part),
            Rule::brackets | Rule::parens => match interval(part) {
                Some(interval) => Step::Part(interval),
                None => {
                    return self.unsupported(phrase, "an interval with these ends", part.span());
                }
            },
            _ => return self.unsupported(phrase, "a number as a part of a phrase", part.span()),
        };
        self.form(phrase, step, part.span());
    }
}

/// `[= value]` and `[[items]]` give an object its value.
fn arguments(brackets: Node) -> Step {
    let is_initial = brackets.only(Rule::expression).is_some_and(|only| {
        only.lone(Rule::brackets).is_some() || brackets.text()[1..].trim_start().starts_with('=')
    });
    if is_initial { Step::Initial } else { Step::Part(Part::Arguments) }
}

/// Only an interval that includes its start and excludes its end has a built-in meaning.
fn interval(part: Node) -> Option<Part> {
    let mut pieces = Vec::new();
    for child in part.children() {
        match child.rule {
            Rule::sentence => pieces.extend(child.children().flat_map(Node::children)),
            _ => pieces.push(child),
        }
    }
    let (before, after) = pieces.split_at(pieces.iter().position(|it| it.rule == Rule::dots)?);
    let has_bound = |side: &[Node]| side.iter().any(|it| it.rule == Rule::expression);
    let (has_start, has_end) = (has_bound(before), has_bound(after));
    let is_known =
        (!has_start || part.text().starts_with('[')) && (!has_end || part.text().ends_with(')'));
    is_known.then_some(Part::Interval { has_start })
}
