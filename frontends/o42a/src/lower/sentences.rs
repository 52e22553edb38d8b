//! Lowers blocks, their sentences, and the alternatives of a sentence.

use purview_core::program::{
    ConstructKind, DeclarationKind, Operation, SentenceOperation, Visibility,
};
use purview_core::source::span::Span;

use super::flow::FlowSummary;
use super::opcodes::Instruction;
use super::{Context, Lowering};
use crate::syntax::{Children, Node, Rule};

/// The combined flow of consecutive statements or sentences, and the one that control never passes.
#[derive(Default)]
struct Sequence {
    flow: FlowSummary,
    diverges_at: Option<Span>,
}

impl<'a> Lowering<'a, '_, '_> {
    /// Lowers parentheses as a statement. They are declarative or imperative like the code around
    /// them.
    pub(super) fn parentheses(&mut self, mut context: Context, block: Node<'a>) -> FlowSummary {
        context.enclosure.is_in_block = true;
        self.reader.builder.open(ConstructKind::Block, block.first_character());
        let flow = self.block_content(context, block);
        self.reader.builder.close(block.last_character());
        flow
    }

    pub(super) fn braces(
        &mut self,
        mut context: Context,
        block: Node<'a>,
        name: Option<Node>,
    ) -> FlowSummary {
        self.reject_in_issue(context, block.first_character(), "braces");
        context.enclosure.is_imperative = true;
        context.enclosure.is_in_issue = false;
        context.enclosure.is_in_block = true;
        let builder = &mut self.reader.builder;
        let mark = builder.mark();
        builder.open(ConstructKind::Block, block.first_character());
        if let Some(name) = name {
            builder.declare(name.text(), name.span(), DeclarationKind::Label, Visibility::Public);
        }
        let flow = self.block_content(context, block);
        self.reader.builder.close(block.last_character());
        self.sentence_operation(mark, SentenceOperation::Repeatable, block.first_character());
        flow.in_braces()
    }

    pub(super) fn block_content(&mut self, mut context: Context, block: Node<'a>) -> FlowSummary {
        context.is_in_invalid_code |= block.child(Rule::unclosed).is_some();
        self.sentences(context, block.children())
    }

    pub(super) fn sentences(&mut self, context: Context, items: Children<'a>) -> FlowSummary {
        let mut sentences = items.filter(|it| it.rule == Rule::sentence).peekable();
        let (mut sequence, mut has_proposition) = (Sequence::default(), false);
        let mut after_claims = None;
        while let Some(first) = sentences.next() {
            let (mut last, mut inner) = (first, context);
            let is_guarded = is_issue(first);
            if is_guarded {
                self.reader.builder.open(ConstructKind::GuardedSentence, first.first_token());
            }
            let mark = self.mark();
            let mut flow = self.sentence(inner, first);
            inner.enclosure.is_guarded |= is_guarded;
            while is_issue(last)
                && let Some(next) = sentences.next()
            {
                (last, flow) = (next, flow.then(self.sentence(inner, next)));
            }
            if is_guarded {
                if is_issue(last) {
                    self.reader.builder.leaf(Operation::Sequence, last.last_character());
                }
                self.sentence_operation(mark, SentenceOperation::Guard, first.span());
                self.reader.builder.close(last.last_character());
                flow = flow.guarded();
            }
            if let Some(terminator) =
                last.terminator().filter(|_| flow.has_claim && has_proposition)
            {
                self.misplaced(
                    context,
                    terminator.span(),
                    "a claim must come before all propositions",
                );
            }
            has_proposition |=
                flow.is_executable && !flow.has_claim && !context.enclosure.is_in_claim;
            self.append_step(context, &mut sequence, first, flow);
            if flow.has_claim && !context.enclosure.is_in_block {
                after_claims = Some((self.mark(), last.last_character()));
            }
        }
        if let Some((mark, at)) = after_claims {
            self.special_form(mark, Instruction::Propositions, at);
        }
        sequence.flow
    }

    fn sentence(&mut self, mut context: Context, sentence: Node<'a>) -> FlowSummary {
        let (terminator, is_imperative) = (sentence.terminator(), context.enclosure.is_imperative);
        let claim = terminator.filter(|it| it.text() == "!");
        if let Some(claim) = claim {
            self.reject_in_issue(context, claim.span(), "a claim");
        }
        context.enclosure.is_in_issue |= is_issue(sentence);
        context.enclosure.is_in_claim |= claim.is_some() && !is_imperative;
        context.is_in_invalid_code |= sentence.child(Rule::unexpected).is_some();
        context.enclosure.is_in_exit = claim.is_some() && is_imperative;
        let start = self.mark();
        let flow = self.alternatives(context, sentence);
        if let Some(claim) = claim.filter(|_| is_imperative) {
            self.sentence_operation(self.mark(), SentenceOperation::Leave(None), claim.span());
            self.reader.builder.wrap(start, Operation::Sequence, sentence.span());
        }
        if is_issue(sentence) && sentence.only(Rule::terminator).is_some() {
            self.reader.error("statement", sentence.span(), "this issue is empty").as_warning();
        }
        if let Some(comma) = sentence.child(Rule::extra_comma) {
            let message = "there is no statement before this comma";
            self.reader.error("statement", comma.span(), message).as_warning();
        }
        match claim {
            _ if context.is_in_invalid_code || context.enclosure.is_in_issue => {
                FlowSummary::default()
            }
            Some(_) if is_imperative => flow.then(FlowSummary::JUMP),
            Some(_) => FlowSummary { has_claim: true, ..flow },
            None => flow,
        }
    }

    fn alternatives(&mut self, context: Context, sentence: Node<'a>) -> FlowSummary {
        let has_siblings = sentence.children().filter(is_step).nth(1).is_some();
        let mut from_first_semicolon =
            sentence.children().skip_while(|it| it.rule != Rule::semicolon);
        let kind = match from_first_semicolon.any(|it| is_step(&it)) {
            true => ConstructKind::Alternative,
            false => ConstructKind::LoneAlternative,
        };
        let (mut steps, mut flow) = (sentence.children(), None::<FlowSummary>);
        let mark = self.mark();
        while let Some(first) = steps.find(is_step) {
            if flow.is_some_and(|it| it.diverges && !it.may_fail) && !context.is_in_invalid_code {
                self.reader.error(
                    "unreachable",
                    first.first_token(),
                    "this alternative is never tried",
                );
            }
            self.reader.builder.open(kind, first.first_token());
            let (mut sequence, mut last) = (Sequence::default(), first);
            let rest = steps.by_ref().take_while(|it| it.rule != Rule::semicolon);
            for step in std::iter::once(first).chain(rest) {
                let flow = match step.rule {
                    Rule::statement => self.statement(context, step, has_siblings),
                    Rule::repeat => self.repeat(context, step),
                    _ => continue,
                };
                self.append_step(context, &mut sequence, step, flow);
                last = step;
            }
            self.reader.builder.close(last.last_character());
            flow = Some(flow.map_or(sequence.flow, |it| it.or_else(sequence.flow)));
        }
        if flow.is_none() {
            self.reader.builder.leaf(Operation::Sequence, sentence.span());
        } else if kind == ConstructKind::Alternative {
            self.sentence_operation(mark, SentenceOperation::Alternatives, sentence.span());
        }
        flow.unwrap_or_default()
    }

    /// Appends `step` to `sequence`, and reports it if it is the first unreachable one.
    fn append_step(
        &mut self,
        context: Context,
        sequence: &mut Sequence,
        step: Node,
        flow: FlowSummary,
    ) {
        if flow.is_executable
            && !context.is_in_invalid_code
            && let Some(stop) = sequence.diverges_at.take()
        {
            let what = if step.rule == Rule::sentence { "sentence" } else { "statement" };
            let stop = self.reader.locate(stop);
            self.reader
                .error("unreachable", step.first_token(), format!("this {what} is never reached"))
                .related(stop, "nothing runs after this");
        }
        if flow.diverges && !sequence.flow.diverges {
            sequence.diverges_at = Some(step.span());
        }
        sequence.flow = sequence.flow.then(flow);
    }
}

fn is_issue(sentence: Node) -> bool {
    sentence.text().ends_with('?') && sentence.terminator().is_some()
}

fn is_step(node: &Node) -> bool {
    matches!(node.rule, Rule::statement | Rule::repeat)
}
