//! Warns where a map that AdicHelper built behaves otherwise than ours. `docs/migration.md` has the list.
//!
//! One pass over a function's statements finds the candidates; only they pay for a closer look.

mod events;
mod flushing;
mod held;
mod initializers;
mod loops;
mod slots;
mod statics;
mod steps;
mod usage;
mod walk;

use std::cell::OnceCell;

use purview_core::source::diagnostic::{Diagnostic, Diagnostics};
use purview_core::source::files::Location;
use purview_core::source::span::Span;

pub(crate) use self::events::observe;
use self::slots::Slots;
use self::usage::Usage;
use self::walk::Surroundings;
use super::assemble::tree::Function;
use super::elaborate::model::Model;
use super::syntax::ast::{FunctionId, Statement, StatementKind, VariableId};
use crate::shared::rule::Cjass;

fn warn(
    diagnostics: &mut Diagnostics,
    place: Location,
    message: impl Into<String>,
) -> &mut Diagnostic {
    diagnostics.error(Cjass::LegacyDifference, place, message).as_warning()
}

/// One function, as AdicHelper saw it.
struct Survey<'a> {
    model: &'a Model<'a>,
    id: FunctionId,
    function: &'a Function,
    body: &'a [Statement],
    /// The statics that we initialise when they are first reached.
    lazy_statics: &'a [VariableId],
    diagnostics: &'a mut Diagnostics,
    usage: OnceCell<Usage<'a>>,
    slots: Slots<'a>,
    /// Only declarations have been met.
    is_leading: bool,
    /// Only the starts of `vblock` and `for` have been met.
    is_first: bool,
    has_flush: bool,
}

fn check_function(
    model: &Model,
    id: FunctionId,
    body: &[Statement],
    lazy_statics: &[VariableId],
    diagnostics: &mut Diagnostics,
) {
    let function = &model.tree.functions[id];
    let mut survey = Survey {
        model,
        id,
        function,
        body,
        lazy_statics,
        diagnostics,
        usage: OnceCell::new(),
        slots: Slots::default(),
        is_leading: true,
        is_first: true,
        has_flush: false,
    };
    walk::statements(body, |statement, around| survey.statement(statement, around));
    if survey.has_flush || model.config.auto_flush {
        survey.flushing();
    }
}

impl<'a> Survey<'a> {
    fn statement(&mut self, statement: &'a Statement, around: Surroundings) {
        match &statement.kind {
            StatementKind::Declare(variables) => {
                for variable in variables {
                    let has_new_slot = around.depth > 0 && self.take_slot(variable, around.end);
                    self.initializer(variable, around, has_new_slot);
                    self.is_first = false;
                    self.is_leading =
                        self.is_leading && !variable.value.as_ref().is_some_and(steps::has_step);
                }
                return;
            }
            StatementKind::Static(id) => return self.static_variable(*id),
            StatementKind::Loop(header) => self.repetition(header),
            StatementKind::Assign(assignment) => self.assignment(assignment),
            StatementKind::Flush => self.has_flush = true,
            _ => {}
        }
        self.is_leading = false;
        self.is_first &= match &statement.kind {
            StatementKind::Block(_) => true,
            StatementKind::Loop(header) => header.init.as_ref().is_some_and(|it| !it.is_empty()),
            _ => false,
        };
    }

    fn warn(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        warn(self.diagnostics, self.model.text.locate(span), message)
    }

    fn word(&self, span: Span) -> &'a str {
        &self.model.bound.text[span]
    }

    fn usage(&self) -> &Usage<'a> {
        self.usage.get_or_init(|| Usage::of(self.model, self.body))
    }

    fn has_parameter(&self, name: &str) -> bool {
        self.function.signature.parameters.iter().any(|it| self.word(it.name) == name)
    }
}
