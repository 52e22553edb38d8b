//! `++` and `--`, which AdicHelper put before or after the whole statement.

use purview_core::source::diagnostic::Diagnostics;

use super::{Survey, walk};
use crate::elaborate::entity::Entity;
use crate::elaborate::model::Model;
use crate::syntax::ast::{Assignment, Expr, ExprKind};

pub(super) fn has_step(expr: &Expr) -> bool {
    walk::find(expr, &mut |it| matches!(it.kind, ExprKind::IncDec { .. })).is_some()
}

/// For the operands of `&&` or `||`, one of which has a step.
pub(super) fn check_logic(model: &Model, [left, right]: &[Expr; 2], diagnostics: &mut Diagnostics) {
    if has_step(right) {
        let message = "this step runs only when it is reached; AdicHelper always ran it";
        super::warn(diagnostics, model.text.locate(right.span), message);
    } else if let Some(step) = find_postfix(left, |target| may_see(model, right, target)) {
        let message =
            "this step runs before the next operand; AdicHelper ran it after the statement";
        super::warn(diagnostics, model.text.locate(step.span), message)
            .related(model.text.locate(right.span), "this sees the new value");
    }
}

fn find_postfix(expr: &Expr, test: impl Fn(&Expr) -> bool) -> Option<&Expr> {
    walk::find(
        expr,
        &mut |it| matches!(&it.kind, ExprKind::IncDec { is_prefix: false, target, .. } if test(target)),
    )
}

/// Whether `expr` names the variable of `target`, or calls a function that may.
fn may_see(model: &Model, expr: &Expr, target: &Expr) -> bool {
    let variable = if let ExprKind::Index(pair) = &target.kind { &pair[0] } else { target };
    let is_local = matches!(variable.kind, ExprKind::Name(used) if matches!(model.entity(used), Some(Entity::Local(_))));
    let is_script = |callee: &Expr| match callee.kind {
        ExprKind::Name(used) => {
            matches!(model.entity(used), Some(Entity::Function(id)) if !model.tree.functions[id].is_provided_by_game())
        }
        _ => true,
    };
    let sees = &mut |part: &Expr| match &part.kind {
        ExprKind::Call(call) => !is_local && is_script(&call.callee),
        _ => last_name(model, part).is_some_and(|name| last_name(model, variable) == Some(name)),
    };
    walk::find(expr, sees).is_some()
}

fn last_name<'a>(model: &'a Model, expr: &Expr) -> Option<&'a str> {
    match &expr.kind {
        ExprKind::Name(_) => Some(&model.text[expr.span]),
        ExprKind::Member(member) => Some(&model.text[member.name]),
        ExprKind::ThisMember(name) => Some(&model.text[name.span]),
        _ => None,
    }
}

impl Survey<'_> {
    /// `i = a[i]++`
    pub(super) fn assignment(&mut self, Assignment { target, value, .. }: &Assignment) {
        let text = self.word(value.span).as_bytes();
        if !text.array_windows().any(|signs| matches!(signs, b"++" | b"--")) {
            return;
        }
        let model = self.model;
        let Some(assigned) = walk::named(model, target) else { return };
        let is_moved = |cell: &Expr| {
            !matches!(cell.kind, ExprKind::Name(_))
                && walk::mention(model, cell, assigned).is_some()
        };
        if let Some(step) = find_postfix(value, is_moved) {
            let name = self.word(target.span);
            self.warn(step.span, format!("this steps the cell that it reads; AdicHelper found the cell with the new `{name}`"));
        }
    }
}
