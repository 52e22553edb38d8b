//! Lowers paths: a name or a parenthesized expression, followed by fields, indexes and calls.

use purview_core::program::{Access, Mark, Operation};
use purview_core::source::span::Span;

use super::Lowering;
use super::actions::Action;
use crate::syntax::{Pair, Parts, Rule};

/// The part of a path that has been lowered.
pub(super) struct Path<'text> {
    pub(super) mark: Mark,
    pub(super) span: Span,
    /// The variable or field that the path ends with.
    last_name: Option<&'text str>,
    pub(super) ends_in_call: bool,
}

impl Lowering<'_, '_> {
    /// `bare_access` is the access for a name with no suffix. `Access::Call` makes the path a call.
    pub(super) fn path<'text>(&mut self, whole: Pair<'text>, bare_access: Access) -> Path<'text> {
        let (mut path, mut guard) = (self.empty_path(), None);
        let mut parts = whole.parts().peekable();
        while let Some(part) = parts.next() {
            match part.as_rule() {
                Rule::guard => guard = Some(self.span(&part)),
                Rule::name => {
                    let access = match parts.peek().map(|suffix| suffix.as_rule()) {
                        None => bare_access,
                        Some(Rule::arguments) => Access::Call,
                        Some(_) => Access::Read,
                    };
                    self.variable(&part, access);
                    self.start_path(&mut path, &part);
                }
                Rule::group => {
                    self.start_path(&mut path, &part);
                    self.values(part);
                }
                _ => self.extend_path(&mut path, part),
            }
        }
        if self.keeps_operations() {
            self.finish_path(&mut path, bare_access, guard);
        }
        path
    }

    pub(super) fn empty_path<'text>(&self) -> Path<'text> {
        Path { mark: self.mark(), span: Span::default(), last_name: None, ends_in_call: false }
    }

    pub(super) fn start_path<'text>(&self, path: &mut Path<'text>, first: &Pair<'text>) {
        if self.keeps_operations() {
            path.span = self.span(first);
            path.last_name = (first.as_rule() != Rule::group).then(|| first.as_str());
        }
    }

    pub(super) fn extend_path<'text>(&mut self, path: &mut Path<'text>, suffix: Pair<'text>) {
        if !self.keeps_operations() {
            return self.suffix(suffix);
        }
        if std::mem::take(&mut path.ends_in_call) {
            self.emit_action(path.mark, Action::FirstResult, path.span);
        }
        match suffix.as_rule() {
            Rule::arguments => self.call(path, Some(suffix)),
            Rule::method => {
                let mut parts = suffix.parts();
                parts.next().into_iter().for_each(|name| self.select(path, name, Action::Method));
                self.call(path, parts.next());
            }
            _ => self.select(path, suffix, Action::Index),
        }
    }

    /// Lowers the expressions inside a suffix, without the suffix's own operation.
    pub(super) fn suffix(&mut self, suffix: Pair) {
        match suffix.as_rule() {
            Rule::field => self.literal(&suffix),
            Rule::index => self.values(suffix),
            Rule::arguments => self.multi_values(suffix),
            Rule::method => suffix.parts().for_each(|part| self.suffix(part)),
            _ => self.report_marker(&suffix),
        }
    }

    fn select<'text>(&mut self, path: &mut Path<'text>, key: Pair<'text>, action: Action) {
        let field = (key.as_rule() == Rule::field).then(|| key.as_str());
        self.take_suffix(path, Some(key));
        self.emit_action(path.mark, action, path.span);
        path.last_name = field;
    }

    fn call(&mut self, path: &mut Path, arguments: Option<Pair>) {
        self.take_suffix(path, arguments);
        self.wrap(path.mark, Operation::Call, path.span);
        path.ends_in_call = true;
    }

    fn take_suffix(&mut self, path: &mut Path, suffix: Option<Pair>) {
        let name = path.last_name.take().filter(|_| self.is_for_run);
        if let Some(suffix) = suffix {
            path.span = path.span.to(self.span(&suffix));
            self.suffix(suffix);
        } else if self.actions.operand_name(path.span).is_some() {
            // A call without parentheses has the same span as the field that it calls.
            return self.actions.remove_operand_name(path.span);
        }
        name.into_iter().for_each(|name| self.actions.set_operand_name(path.span, name));
    }

    fn finish_path(&mut self, path: &mut Path, bare_access: Access, guard: Option<Span>) {
        if bare_access == Access::Call && !path.ends_in_call {
            self.call(path, None);
        }
        if let Some(at) = guard {
            let operation = if path.ends_in_call {
                Operation::SpecialForm(self.encode(Action::Guard))
            } else {
                Operation::Unsupported("`?` without a call")
            };
            self.wrap(path.mark, operation, at);
        }
    }
}
