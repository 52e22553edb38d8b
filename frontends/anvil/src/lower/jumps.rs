//! Lowers labels, `break` and `continue`, and finds the statement that each jump targets.

use purview_core::program::{Access, DeclarationKind, Operation};
use purview_core::source::span::Span;
use rustc_hash::FxHashSet;

use super::{Lowering, first_child_text, unquoted};
use crate::syntax::Pair;
use crate::syntax::lexer::word_at;

/// The statements that a jump in the current function can target.
#[derive(Default)]
pub(super) struct JumpTargets<'t> {
    /// The enclosing targets, outermost first, each with the span of its first word.
    enclosing: Vec<(JumpTarget<'t>, Span)>,
    /// All labels so far in the function, including those whose statement has ended.
    labels: FxHashSet<&'t str>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum JumpTarget<'t> {
    Loop,
    Switch,
    Label { name: &'t str, statement: Span, is_on_loop: bool },
}

impl<'t> Lowering<'_, 't> {
    pub(super) fn with_jump_target(
        &mut self,
        target: JumpTarget<'t>,
        keyword: Span,
        lower: impl FnOnce(&mut Self),
    ) {
        self.jump_targets.enclosing.push((target, keyword));
        lower(self);
        self.jump_targets.enclosing.pop();
    }

    pub(super) fn labeled_statement(&mut self, label: Pair<'t>, keyword: Span) {
        let (source_text, first) = (first_child_text(label), self.next_word());
        let (name, is_on_loop) =
            (unquoted(source_text), matches!(first, "while" | "do" | "for" | "foreach"));
        self.declare(source_text, DeclarationKind::Label);
        self.jump_targets.labels.insert(name);
        let mark = self.mark();
        self.with_jump_target(
            JumpTarget::Label { name, statement: self.span(first), is_on_loop },
            keyword,
            |this| {
                if this.next_byte_is(b'{') { this.statement() } else { this.block_or_statement() }
            },
        );
        // Any other labeled statement becomes a loop that runs once, so that `break` can leave it.
        if !is_on_loop {
            self.leaf(Operation::Break(1), source_text);
            self.wrap(mark, Operation::Loop, source_text);
        }
    }

    pub(super) fn jump(&mut self, jump: Pair<'t>) {
        let word = word_at(jump.as_str(), 0);
        let (label, is_break) = (jump.into_inner().next().map(|it| it.as_str()), word == "break");
        if let Some(label) = label {
            self.use_name(label, Access::Jump, None);
        }
        match self.jump_targets.levels(is_break, label.map(unquoted)) {
            Some(levels) if is_break => self.leaf(Operation::Break(levels), word),
            Some(levels) => self.leaf(Operation::Continue(levels), word),
            None => self.report_missing_target(word, label.map(unquoted)),
        }
    }

    fn report_missing_target(&mut self, word: &str, label: Option<&str>) {
        self.leaf(Operation::Unsupported("a jump without a target"), word);
        let message = match (word, label) {
            ("break", None) => "`break` is outside any loop or `switch`".into(),
            (_, None) => "`continue` is outside any loop".into(),
            // The resolver reports an undeclared label.
            (_, Some(label)) if !self.jump_targets.labels.contains(label) => return,
            ("break", Some(label)) => {
                format!("`break` is outside the statement labelled `{label}`")
            }
            (_, Some(label)) => format!("`continue` is outside any loop labelled `{label}`"),
        };
        self.reader.error("stray-jump", self.span(word), message);
    }
}

impl JumpTargets<'_> {
    /// The number of loops and switches that a jump leaves, including its target.
    fn levels(&self, is_break: bool, label: Option<&str>) -> Option<u32> {
        let mut index = self.enclosing.iter().rposition(|(target, _)| match target {
            JumpTarget::Label { name, .. } => label == Some(name),
            JumpTarget::Loop => label.is_none(),
            JumpTarget::Switch => label.is_none() && is_break,
        })?;
        // `continue` targets the loop that follows its label and any further labels.
        while !is_break && self.enclosing[index].0 != JumpTarget::Loop {
            let JumpTarget::Label { statement, .. } = self.enclosing[index].0 else { return None };
            index += 1;
            self.enclosing.get(index).filter(|(_, keyword)| *keyword == statement)?;
        }
        let is_level =
            |(target, _): &&_| !matches!(target, JumpTarget::Label { is_on_loop: true, .. });
        Some(self.enclosing[index..].iter().filter(is_level).count() as u32)
    }
}
