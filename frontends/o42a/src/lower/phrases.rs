//! Emits the instructions for literals, rows and phrase parts. None of these uses or declares a
//! name.

use purview_core::policy::EqualNames::ByWords;
use purview_core::program::Mark;

use super::opcodes::{Instruction, Literal, Part};
use super::{Lowering, literals};
use crate::syntax::{Children, Node, Rule};

impl<'a> Lowering<'a, '_, '_> {
    /// Lowers a number, or a string together with any adjacent strings at the start of `rest`.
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
            text.map_or(Literal::Invalid(literals::INVALID_ESCAPE), |it| Literal::String(it.into()))
        };
        self.literal(literal, constant.span());
    }

    pub(super) fn row(&mut self, items: Mark, brackets: Node) {
        if brackets.children().all(|it| it.rule == Rule::expression) {
            self.intrinsic(items, Instruction::Row, brackets.span());
        } else {
            self.unsupported(items, "an interval as a value", brackets.span());
        }
    }

    /// Applies `part`, whose expressions are already lowered, to the phrase so far.
    pub(super) fn phrase_part(&mut self, phrase: Mark, part: Node<'a>) {
        if !self.is_for_run() {
            return;
        }
        let instruction = match part.rule {
            Rule::grouping => return,
            Rule::name => Instruction::Part(Part::Name(ByWords.fold(part.text()).into())),
            Rule::string => {
                let text = literals::string(part.text());
                let literal = text.map(|it| Literal::String(it.into()));
                self.literal(
                    literal.unwrap_or(Literal::Invalid(literals::INVALID_ESCAPE)),
                    part.span(),
                );
                Instruction::Part(Part::String)
            }
            Rule::brackets if part.child(Rule::ellipsis).is_none() => arguments(part),
            Rule::brackets | Rule::parens => match interval(part) {
                Some(interval) => Instruction::Part(interval),
                None => {
                    return self.unsupported(
                        phrase,
                        "an interval with this kind of bounds",
                        part.span(),
                    );
                }
            },
            _ => return self.unsupported(phrase, "a number as a part of a phrase", part.span()),
        };
        self.special_form(phrase, instruction, part.span());
    }
}

/// `[= value]` and `[[items]]` give an object its value.
fn arguments(brackets: Node) -> Instruction {
    let is_initial = brackets.only(Rule::expression).is_some_and(|only| {
        only.sole(Rule::brackets).is_some() || brackets.text()[1..].trim_start().starts_with('=')
    });
    if is_initial { Instruction::WithValue } else { Instruction::Part(Part::Arguments) }
}

/// Only an interval that includes its start and excludes its end has a built-in meaning.
fn interval(part: Node) -> Option<Part> {
    let mut nodes = Vec::new();
    for child in part.children() {
        match child.rule {
            Rule::sentence => nodes.extend(child.children().flat_map(Node::children)),
            _ => nodes.push(child),
        }
    }
    let (before, after) = nodes.split_at(nodes.iter().position(|it| it.rule == Rule::ellipsis)?);
    let has_bound = |side: &[Node]| side.iter().any(|it| it.rule == Rule::expression);
    let (has_start, has_end) = (has_bound(before), has_bound(after));
    let is_supported =
        (!has_start || part.text().starts_with('[')) && (!has_end || part.text().ends_with(')'));
    is_supported.then_some(Part::Interval { has_start })
}
