//! Sets locals to null, because the game never frees a handle that a local holds when its function
//! ends.

use ecow::EcoString;
use fixedbitset::FixedBitSet;
use purview_cjass::ir::{Expr, Function, LocalId, LocalKind, Statement, StatementKind, is_flushed};
use purview_core::source::span::Span;

use super::frame::Frame;
use super::{Flush, Settings, handle_flow, return_global_name};

struct Flusher<'a, 'n> {
    frame: &'a mut Frame<'n>,
    function: &'a Function,
    settings: Settings<'a>,
    /// The slots that may hold a handle at each of the remaining flush points.
    points: std::vec::IntoIter<FixedBitSet>,
    /// The slots that `flush locals` sets to null.
    on_request: FixedBitSet,
    /// The slots that are set to null when the function ends.
    on_exit: FixedBitSet,
    /// The temporary that holds a result which is not a handle.
    result: Option<LocalId>,
    return_global_type: Option<EcoString>,
    flushes: Vec<Flush>,
}

/// Returns the type of the global that holds the function's result during a flush, if it needs one,
/// and the flushes that were inserted.
pub(super) fn flush(
    frame: &mut Frame,
    function: &Function,
    body: &mut Vec<Statement>,
    settings: Settings,
) -> (Option<EcoString>, Vec<Flush>) {
    let of_kinds = |kinds: &[LocalKind]| {
        let mut slots = FixedBitSet::with_capacity(frame.slots.len());
        for (index, slot) in frame.slots.iter().enumerate() {
            slots.set(
                index,
                kinds.contains(&slot.local.kind)
                    && !slot.local.is_array
                    && is_flushed(&slot.local.type_name),
            );
        }
        slots
    };
    let (on_request, temporaries) =
        (of_kinds(&[LocalKind::Function, LocalKind::Block]), of_kinds(&[LocalKind::Temporary]));
    let tracked = &on_request | &temporaries;
    let on_exit = if settings.options.flushes_all { tracked.clone() } else { temporaries };
    if on_exit.is_clear() && (on_request.is_clear() || !has_flush(body)) {
        return (None, Vec::new());
    }
    let points = handle_flow::non_null_slots(frame, body, &tracked, &on_request).into_iter();
    let mut flusher = Flusher {
        frame,
        function,
        settings,
        points,
        on_request,
        on_exit,
        result: None,
        return_global_type: None,
        flushes: Vec::new(),
    };
    flusher.statements(body);
    let non_null = flusher.next_point(true);
    flusher.set_to_null(&non_null, None, body);
    (flusher.return_global_type, flusher.flushes)
}

fn has_flush(statements: &[Statement]) -> bool {
    statements
        .iter()
        .any(|it| matches!(it.kind, StatementKind::Flush) || it.blocks().any(|it| has_flush(it)))
}

impl Flusher<'_, '_> {
    fn next_point(&mut self, is_exit: bool) -> FixedBitSet {
        let mut non_null = self.points.next().unwrap_or_default();
        non_null.intersect_with(if is_exit { &self.on_exit } else { &self.on_request });
        non_null
    }

    fn statements(&mut self, statements: &mut Vec<Statement>) {
        for mut statement in std::mem::take(statements) {
            match &mut statement.kind {
                StatementKind::If(arms) | StatementKind::StaticIf(arms) => {
                    arms.iter_mut().for_each(|arm| self.statements(&mut arm.body))
                }
                StatementKind::Loop(body) => self.statements(body),
                StatementKind::Flush => {
                    let non_null = self.next_point(false);
                    self.set_to_null(&non_null, Some(statement.span), statements);
                }
                StatementKind::Return(value) => {
                    let non_null = self.next_point(true);
                    let is_non_null =
                        |local| self.frame.slot(local).is_some_and(|it| non_null.contains(it));
                    let mut is_nulled =
                        |it: &Expr| matches!(it, Expr::Local(it) if is_non_null(*it));
                    if let Some(value) = value.as_mut().filter(|value| value.any(&mut is_nulled)) {
                        let result_variable = self.result_variable();
                        statements.push(Statement::set(
                            result_variable.clone(),
                            std::mem::replace(value, result_variable),
                        ));
                    }
                    self.set_to_null(&non_null, Some(statement.span), statements);
                }
                _ => {}
            }
            statements.push(statement);
        }
    }

    /// The variable that holds the result during a flush. A handle needs a global, as a local would
    /// leak it.
    fn result_variable(&mut self) -> Expr {
        let type_name = self.function.returns.clone().unwrap_or_default();
        if is_flushed(&type_name) {
            return Expr::Global(return_global_name(
                self.return_global_type.insert(type_name),
                self.settings.names,
            ));
        }
        Expr::Local(*self.result.get_or_insert_with(|| self.frame.add_temporary(type_name)))
    }

    /// Sets `slots` to null, in reverse order of declaration.
    fn set_to_null(
        &mut self,
        slots: &FixedBitSet,
        span: Option<Span>,
        statements: &mut Vec<Statement>,
    ) {
        if self.settings.options.wants_layouts && !slots.is_clear() {
            self.flushes.push(Flush { span, slots: slots.ones().collect() });
        }
        for slot in slots.ones().rev().map(|slot| &self.frame.slots[slot]) {
            let guards = &slot.local.guards;
            statements
                .extend(guards.iter().map(|guard| StatementKind::Verbatim(guard.clone()).into()));
            statements.push(Statement::set(Expr::Local(slot.id), Expr::Null));
            statements
                .extend(guards.iter().map(|_| StatementKind::Verbatim("endif".into()).into()));
        }
    }
}
