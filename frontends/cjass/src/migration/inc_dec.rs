//! Checks `++` and `--`, which AdicHelper ran before or after the whole statement.

use purview_core::source::diagnostic::Diagnostics;

use super::{FunctionChecker, walk};
use crate::elaborate::entity::Entity;
use crate::elaborate::model::Model;
use crate::syntax::ast::{Assignment, Expr, ExprKind};

pub(super) fn has_inc_dec(expr: &Expr) -> bool {
    walk::find(expr, &mut |it| matches!(it.kind, ExprKind::IncDec { .. })).is_some()
}

/// Checks the operands of an `&&` or `||`, one of which has `++` or `--`.
pub(super) fn check_short_circuit(
    model: &Model,
    [left, right]: &[Expr; 2],
    diagnostics: &mut Diagnostics,
) {
    if has_inc_dec(right) {
        let message = "this `++` or `--` runs only when it is reached; AdicHelper always ran it";
        super::warn(diagnostics, model.text.locate(right.span), message);
    } else if let Some(postfix) = find_postfix(left, |target| may_observe(model, right, target)) {
        let message =
            "this `++` or `--` runs before the next operand; AdicHelper ran it after the statement";
        super::warn(diagnostics, model.text.locate(postfix.span), message)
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
fn may_observe(model: &Model, expr: &Expr, target: &Expr) -> bool {
    let variable = if let ExprKind::Index(pair) = &target.kind { &pair[0] } else { target };
    let is_local = matches!(variable.kind, ExprKind::Name(used) if matches!(model.entity(used), Some(Entity::Local(_))));
    let is_script_function = |callee: &Expr| match callee.kind {
        ExprKind::Name(used) => {
            matches!(model.entity(used), Some(Entity::Function(id)) if !model.tree.functions[id].is_provided_by_game())
        }
        _ => true,
    };
    let observes = &mut |part: &Expr| match &part.kind {
        ExprKind::Call(call) => !is_local && is_script_function(&call.callee),
        _ => last_name(model, part).is_some_and(|name| last_name(model, variable) == Some(name)),
    };
    walk::find(expr, observes).is_some()
}

fn last_name<'a>(model: &'a Model, expr: &Expr) -> Option<&'a str> {
    match &expr.kind {
        ExprKind::Name(_) => Some(&model.text[expr.span]),
        ExprKind::Member(member) => Some(&model.text[member.name]),
        ExprKind::ThisMember(name) => Some(&model.text[name.span]),
        _ => None,
    }
}

impl FunctionChecker<'_> {
    /// Checks for an assignment such as `i = a[i]++`.
    pub(super) fn check_assignment(&mut self, Assignment { target, value, .. }: &Assignment) {
        let text = self.source_text(value.span).as_bytes();
        if !text.array_windows().any(|pair| matches!(pair, b"++" | b"--")) {
            return;
        }
        let model = self.model;
        let Some(assigned) = walk::declaration_of(model, target) else { return };
        let depends_on_target = |element: &Expr| {
            !matches!(element.kind, ExprKind::Name(_))
                && walk::find_use(model, element, assigned).is_some()
        };
        if let Some(postfix) = find_postfix(value, depends_on_target) {
            let name = self.source_text(target.span);
            self.warn(postfix.span, format!("this updates the element that it reads; AdicHelper updated the one at the new `{name}`"));
        }
    }
}
