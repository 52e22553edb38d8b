//! Summarizes how a function uses its variables, in source order.
//!
//! The checks ask about statics, and about single elements of arrays, as they were written. The IR
//! no longer shows either, so this works on the syntax tree.

use purview_core::program::DeclarationId;
use purview_core::source::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::walk;
use crate::elaborate::model::Model;
use crate::syntax::ast::{Expr, ExprKind, Statement, StatementKind};

#[derive(Default)]
pub(super) struct Usage<'a> {
    /// The first assignment to each variable, or to one of its elements.
    pub(super) first_write: FxHashMap<DeclarationId, Span>,
    /// The first read of each variable that has no assignment above it. Two elements count as the
    /// same only if their indexes are the same number literal.
    pub(super) first_unset_read: FxHashMap<DeclarationId, Span>,
    /// Where the first call or `return` starts.
    pub(super) first_call_or_return: Option<u32>,
    /// The variables assigned so far, each with its index, which is empty for a scalar.
    assigned: FxHashSet<(DeclarationId, &'a str)>,
}

impl<'a> Usage<'a> {
    pub(super) fn of(model: &Model<'a>, body: &'a [Statement]) -> Self {
        let mut usage = Self::default();
        walk::statements(body, |statement, _| usage.statement(model, statement));
        usage
    }

    fn statement(&mut self, model: &Model<'a>, statement: &'a Statement) {
        for expr in walk::evaluated_exprs(model, statement) {
            let mut indexed = None;
            walk::subexpressions(expr, |part| match &part.kind {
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

    fn read(&mut self, model: &Model<'a>, lvalue: &Expr) {
        if let Some((variable, index)) = variable_and_index(model, lvalue)
            && index.is_none_or(|index| !self.assigned.contains(&(variable, index)))
        {
            self.first_unset_read.entry(variable).or_insert(lvalue.span);
        }
    }

    fn write(&mut self, model: &Model<'a>, lvalue: &Expr) {
        if let Some((variable, index)) = variable_and_index(model, lvalue) {
            self.first_write.entry(variable).or_insert(lvalue.span);
            self.assigned.extend(index.map(|index| (variable, index)));
        }
    }
}

/// Returns the variable that `lvalue` is part of, and its index if that is known.
fn variable_and_index<'a>(
    model: &Model<'a>,
    lvalue: &Expr,
) -> Option<(DeclarationId, Option<&'a str>)> {
    let ExprKind::Index(pair) = &lvalue.kind else {
        return Some((walk::declaration_of(model, lvalue)?, Some("")));
    };
    let index = matches!(pair[1].kind, ExprKind::Number).then(|| &model.bound.text[pair[1].span]);
    Some((walk::declaration_of(model, &pair[0])?, index))
}
