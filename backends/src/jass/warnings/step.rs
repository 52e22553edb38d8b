//! The parts of a function that run as a unit: simple statements and conditions.

use purview_cjass::ir::{Expr, LocalId, Statement, StatementKind};
use purview_core::source::span::Span;

#[derive(Clone, Copy)]
pub(super) struct Step<'a> {
    /// For a declaration, this is only its name. It is empty for generated code.
    pub(super) span: Span,
    pub(super) action: Action<'a>,
    /// What is computed, if anything.
    pub(super) value: Option<&'a Expr>,
}

#[derive(Clone, Copy)]
pub(super) enum Action<'a> {
    SetLocal(LocalId),
    /// The target is a global or an element.
    Store(&'a Expr),
    Call,
    Test,
    Return,
}

impl<'a> Step<'a> {
    /// Returns `None` for a statement that has other statements, or does nothing.
    pub(super) fn of(statement: &'a Statement) -> Option<Self> {
        let (action, value) = match &statement.kind {
            StatementKind::Declare(local, value) => {
                (Action::SetLocal(*local), Some(value.as_ref()?))
            }
            StatementKind::Set(Expr::Local(local), value) => {
                (Action::SetLocal(*local), Some(value))
            }
            StatementKind::Set(target, value) => (Action::Store(target), Some(value)),
            StatementKind::Call(call) => (Action::Call, Some(call)),
            StatementKind::ExitWhen(condition) => (Action::Test, Some(condition)),
            StatementKind::Return(value) => (Action::Return, value.as_ref()),
            _ => return None,
        };
        Some(Self { span: statement.span, action, value })
    }

    pub(super) fn test(condition: &'a Expr, span: Span) -> Self {
        Self { span, action: Action::Test, value: Some(condition) }
    }

    pub(super) fn target(self) -> Option<&'a Expr> {
        if let Action::Store(target) = self.action { Some(target) } else { None }
    }

    /// What is evaluated, in order: the index of the target, and then the value.
    pub(super) fn operands(self) -> impl Iterator<Item = &'a Expr> {
        self.target().and_then(|it| it.children().get(1)).into_iter().chain(self.value)
    }

    /// Calls `visit` on each expression that is evaluated, after its operands.
    pub(super) fn evaluate(self, visit: &mut impl FnMut(&'a Expr)) {
        fn walk<'a>(expr: &'a Expr, visit: &mut impl FnMut(&'a Expr)) {
            expr.children().iter().for_each(|it| walk(it, visit));
            visit(expr);
        }
        self.operands().for_each(|it| walk(it, visit));
    }
}

/// Calls `visit` on each step, in source order.
pub(super) fn visit_steps<'a>(statements: &'a [Statement], visit: &mut impl FnMut(Step<'a>)) {
    for statement in statements {
        match &statement.kind {
            StatementKind::If(arms) => {
                for arm in arms {
                    arm.condition.iter().for_each(|it| visit(Step::test(it, arm.span)));
                    visit_steps(&arm.body, visit);
                }
            }
            StatementKind::Loop(body) | StatementKind::Block(body) => visit_steps(body, visit),
            _ => Step::of(statement).into_iter().for_each(&mut *visit),
        }
    }
}

/// Calls `visit` on each expression that is evaluated, with its step.
pub(super) fn visit_exprs<'a>(
    statements: &'a [Statement],
    visit: &mut impl FnMut(Step<'a>, &'a Expr),
) {
    visit_steps(statements, &mut |step| step.evaluate(&mut |expr| visit(step, expr)));
}
