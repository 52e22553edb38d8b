//! Labels, `break` and `continue`, and the statements that they leave.

use purview_core::program::{Access, DeclarationKind, Operation};
use purview_core::source::span::Span;
use rustc_hash::FxHashSet;

use super::{Lowering, first_text, unquoted};
use crate::syntax::Pair;
use crate::syntax::lexer::word_at;

/// What the jumps of one function can name.
#[derive(Default)]
pub(super) struct Exits<'t> {
    /// Outermost first, each with the place of its first word.
    around: Vec<(Exit<'t>, Span)>,
    /// All that have been read, including those whose statement has ended.
    labels: FxHashSet<&'t str>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Exit<'t> {
    Loop,
    Switch,
    Label { name: &'t str, statement: Span, is_on_loop: bool },
}

impl<'t> Lowering<'_, 't> {
    pub(super) fn inside(&mut self, exit: Exit<'t>, keyword: Span, work: impl FnOnce(&mut Self)) {
        self.exits.around.push((exit, keyword));
        work(self);
        self.exits.around.pop();
    }

    pub(super) fn labelled(&mut self, label: Pair<'t>, keyword: Span) {
        let (written, first) = (first_text(label), self.next_word());
        let (name, is_on_loop) =
            (unquoted(written), matches!(first, "while" | "do" | "for" | "foreach"));
        self.declare(written, DeclarationKind::Label);
        self.exits.labels.insert(name);
        let mark = self.mark();
        self.inside(
            Exit::Label { name, statement: self.span(first), is_on_loop },
            keyword,
            |this| {
                if this.is_next(b'{') { this.statement() } else { this.block_or_statement() }
            },
        );
        // Any other statement is left as a loop of one pass is.
        if !is_on_loop {
            self.leaf(Operation::Break(1), written);
            self.wrap(mark, Operation::Loop, written);
        }
    }

    pub(super) fn jump(&mut self, jump: Pair<'t>) {
        let word = word_at(jump.as_str(), 0);
        let (label, is_break) = (jump.into_inner().next().map(|it| it.as_str()), word == "break");
        if let Some(label) = label {
            self.use_name(label, Access::Jump, None);
        }
        match self.exits.levels(is_break, label.map(unquoted)) {
            Some(levels) if is_break => self.leaf(Operation::Break(levels), word),
            Some(levels) => self.leaf(Operation::Continue(levels), word),
            None => self.report_stray(word, label.map(unquoted)),
        }
    }

    fn report_stray(&mut self, word: &str, label: Option<&str>) {
        self.leaf(Operation::Unsupported("a jump that has nowhere to go"), word);
        let message = match (word, label) {
            ("break", None) => "`break` is outside any loop or `switch`".into(),
            (_, None) => "`continue` is outside any loop".into(),
            // The resolver reports a label that is not there.
            (_, Some(label)) if !self.exits.labels.contains(label) => return,
            ("break", Some(label)) => {
                format!("`break` is outside the statement labelled `{label}`")
            }
            (_, Some(label)) => format!("`continue` is outside any loop labelled `{label}`"),
        };
        self.reader.error("stray-jump", self.span(word), message);
    }
}

impl Exits<'_> {
    /// How many loops and switches a jump leaves, including the one that it goes to.
    fn levels(&self, is_break: bool, label: Option<&str>) -> Option<u32> {
        let mut target = self.around.iter().rposition(|(exit, _)| match exit {
            Exit::Label { name, .. } => label == Some(name),
            Exit::Loop => label.is_none(),
            Exit::Switch => label.is_none() && is_break,
        })?;
        // `continue` goes from its label, through any further ones, to their loop.
        while !is_break && self.around[target].0 != Exit::Loop {
            let Exit::Label { statement, .. } = self.around[target].0 else { return None };
            target += 1;
            self.around.get(target).filter(|(_, keyword)| *keyword == statement)?;
        }
        let is_level = |(exit, _): &&_| !matches!(exit, Exit::Label { is_on_loop: true, .. });
        Some(self.around[target..].iter().filter(is_level).count() as u32)
    }
}
