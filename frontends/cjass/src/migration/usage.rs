//! How a function uses its variables, in the order of the text.

use purview_core::program::DeclarationId;
use purview_core::source::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::walk;
use crate::elaborate::model::Model;
use crate::syntax::ast::{Expr, ExprKind, Statement, StatementKind};

#[derive(Default)]
pub(super) struct Usage<'a> {
    /// The first assignment to each variable, or to one of its cells.
    pub(super) first_write: FxHashMap<DeclarationId, Span>,
    /// The first read with no assignment above it. Only a number as index tells two cells to be one.
    pub(super) unset_read: FxHashMap<DeclarationId, Span>,
    /// Where the first call or `return` starts.
    pub(super) first_call_or_return: Option<u32>,
    /// Each with its index, which is empty for a scalar.
    assigned: FxHashSet<(DeclarationId, &'a str)>,
}

impl<'a> Usage<'a> {
    pub(super) fn of(model: &Model<'a>, body: &'a [Statement]) -> Self {
        let mut usage = Self::default();
        walk::statements(body, |statement, _| usage.statement(model, statement));
        usage
    }

    fn statement(&mut self, model: &Model<'a>, statement: &'a Statement) {
        for expr in walk::evaluated(model, statement) {
            let mut indexed = None;
            walk::parts(expr, |part| match &part.kind {
                ExprKind::Call(..) if !matches!(statement.kind, StatementKind::Static(_)) => {
                    _ = self.first_call_or_return.get_or_insert(part.span.start)
                }
                ExprKind::IncDec { target, .. } => {
                    self.read(model, target);
                    self.write(model, target);
                }
                ExprKind::Index(pair) => {
                    indexed = Some(pair[0].span);
                    self.read(model, part);
                }
                _ if indexed != Some(part.span) => self.read(model, part),
                _ => {}
            });
        }
        match &statement.kind {
            StatementKind::Assign(assignment) => self.write(model, &assignment.target),
            StatementKind::Return(_) => {
                _ = self.first_call_or_return.get_or_insert(statement.span.start)
            }
            _ => {}
        }
    }

    fn read(&mut self, model: &Model<'a>, place: &Expr) {
        if let Some((variable, index)) = cell(model, place)
            && index.is_none_or(|index| !self.assigned.contains(&(variable, index)))
        {
            self.unset_read.entry(variable).or_insert(place.span);
        }
    }

    fn write(&mut self, model: &Model<'a>, place: &Expr) {
        if let Some((variable, index)) = cell(model, place) {
            self.first_write.entry(variable).or_insert(place.span);
            self.assigned.extend(index.map(|index| (variable, index)));
        }
    }
}

/// The variable that `place` is part of, and its index if that is known.
fn cell<'a>(model: &Model<'a>, place: &Expr) -> Option<(DeclarationId, Option<&'a str>)> {
    let ExprKind::Index(pair) = &place.kind else {
        return Some((walk::named(model, place)?, Some("")));
    };
    let index = matches!(pair[1].kind, ExprKind::Number).then(|| &model.bound.text[pair[1].span]);
    Some((walk::named(model, &pair[0])?, index))
}
