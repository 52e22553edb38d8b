//! Sets locals to null, since the game never releases a handle that one still holds.

use ecow::EcoString;
use fixedbitset::FixedBitSet;
use purview_cjass::ir::{Expr, Function, LocalId, LocalKind, Statement, StatementKind, is_flushed};
use purview_core::source::span::Span;

use super::frame::Frame;
use super::{Flush, Settings, carrier_name, handle_flow};

struct Flusher<'a, 'n> {
    frame: &'a mut Frame<'n>,
    function: &'a Function,
    settings: Settings<'a>,
    /// The slots that may be full at each point that is still to come.
    points: std::vec::IntoIter<FixedBitSet>,
    on_request: FixedBitSet,
    on_exit: FixedBitSet,
    /// The local that keeps a result which is no handle.
    result: Option<LocalId>,
    carrier: Option<EcoString>,
    done: Vec<Flush>,
}

/// Returns the type of the global that carries the function's result, if it needs one, and
/// what was flushed.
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
    let on_exit = if settings.choices.flushes_all { tracked.clone() } else { temporaries };
    if on_exit.is_clear() && (on_request.is_clear() || !has_flush(body)) {
        return (None, Vec::new());
    }
    let points = handle_flow::full_slots(frame, body, &tracked, &on_request).into_iter();
    let mut flusher = Flusher {
        frame,
        function,
        settings,
        points,
        on_request,
        on_exit,
        result: None,
        carrier: None,
        done: Vec::new(),
    };
    flusher.statements(body);
    let full = flusher.next_point(true);
    flusher.empty(&full, None, body);
    (flusher.carrier, flusher.done)
}

fn has_flush(statements: &[Statement]) -> bool {
    statements.iter().any(|statement| match &statement.kind {
        StatementKind::If(arms) | StatementKind::StaticIf(arms) => {
            arms.iter().any(|arm| has_flush(&arm.body))
        }
        StatementKind::Loop(body) => has_flush(body),
        kind => matches!(kind, StatementKind::Flush),
    })
}

impl Flusher<'_, '_> {
    fn next_point(&mut self, is_exit: bool) -> FixedBitSet {
        let mut full = self.points.next().unwrap_or_default();
        full.intersect_with(if is_exit { &self.on_exit } else { &self.on_request });
        full
    }

    fn statements(&mut self, statements: &mut Vec<Statement>) {
        for mut statement in std::mem::take(statements) {
            match &mut statement.kind {
                StatementKind::If(arms) | StatementKind::StaticIf(arms) => {
                    arms.iter_mut().for_each(|arm| self.statements(&mut arm.body))
                }
                StatementKind::Loop(body) => self.statements(body),
                StatementKind::Flush => {
                    let full = self.next_point(false);
                    self.empty(&full, Some(statement.span), statements);
                }
                StatementKind::Return(value) => {
                    let full = self.next_point(true);
                    let is_full =
                        |local| self.frame.slot(local).is_some_and(|it| full.contains(it));
                    let mut is_emptied = |it: &Expr| matches!(it, Expr::Local(it) if is_full(*it));
                    if let Some(value) = value.as_mut().filter(|value| value.any(&mut is_emptied)) {
                        let keeper = self.keeper();
                        statements
                            .push(Statement::set(keeper.clone(), std::mem::replace(value, keeper)));
                    }
                    self.empty(&full, Some(statement.span), statements);
                }
                _ => {}
            }
            statements.push(statement);
        }
    }

    /// Where the result waits while the locals are emptied. A handle in a local would leak.
    fn keeper(&mut self) -> Expr {
        let type_name = self.function.returns.clone().unwrap_or_default();
        if is_flushed(&type_name) {
            return Expr::Global(carrier_name(self.carrier.insert(type_name), self.settings.names));
        }
        Expr::Local(*self.result.get_or_insert_with(|| self.frame.add_temporary(type_name)))
    }

    /// The last one declared goes first.
    fn empty(&mut self, slots: &FixedBitSet, span: Option<Span>, statements: &mut Vec<Statement>) {
        if self.settings.choices.wants_layouts && !slots.is_clear() {
            self.done.push(Flush { span, slots: slots.ones().collect() });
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
