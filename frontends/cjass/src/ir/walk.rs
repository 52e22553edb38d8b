//! Ways through the parts of a statement.

use super::{Arm, Expr, Statement, StatementKind};

/// Calls `visit` on each statement, and then on those nested in it.
pub fn visit_statements<'a>(statements: &'a [Statement], visit: &mut impl FnMut(&'a Statement)) {
    for statement in statements {
        visit(statement);
        statement.blocks().for_each(|block| visit_statements(block, visit));
    }
}

/// Calls `visit` on each list of statements, after it has been called on those nested in it.
pub fn visit_blocks_mut(
    statements: &mut Vec<Statement>,
    visit: &mut impl FnMut(&mut Vec<Statement>),
) {
    let nested = statements.iter_mut().flat_map(Statement::blocks_mut);
    nested.for_each(|block| visit_blocks_mut(block, visit));
    visit(statements);
}

impl Statement {
    /// The statement's top-level expressions, without those of nested statements.
    pub fn exprs(&self) -> impl Iterator<Item = &Expr> {
        let (pair, arms): ([Option<&Expr>; 2], &[Arm]) = match &self.kind {
            StatementKind::Declare(_, value) | StatementKind::Return(value) => {
                ([value.as_ref(), None], &[])
            }
            StatementKind::Set(target, value) => ([Some(target), Some(value)], &[]),
            StatementKind::Call(expr) | StatementKind::ExitWhen(expr) => ([Some(expr), None], &[]),
            StatementKind::If(arms) | StatementKind::StaticIf(arms) => ([None, None], arms),
            _ => ([None, None], &[]),
        };
        pair.into_iter().flatten().chain(arms.iter().flat_map(|arm| &arm.condition))
    }

    pub fn exprs_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let (pair, arms): ([Option<&mut Expr>; 2], &mut [Arm]) = match &mut self.kind {
            StatementKind::Declare(_, value) | StatementKind::Return(value) => {
                ([value.as_mut(), None], &mut [])
            }
            StatementKind::Set(target, value) => ([Some(target), Some(value)], &mut []),
            StatementKind::Call(it) | StatementKind::ExitWhen(it) => ([Some(it), None], &mut []),
            StatementKind::If(arms) | StatementKind::StaticIf(arms) => ([None, None], arms),
            _ => ([None, None], &mut []),
        };
        pair.into_iter().flatten().chain(arms.iter_mut().flat_map(|arm| &mut arm.condition))
    }

    /// The lists of statements that are directly nested in this one.
    pub fn blocks(&self) -> impl Iterator<Item = &Vec<Statement>> {
        let (body, arms): (_, &[Arm]) = match &self.kind {
            StatementKind::Loop(body) | StatementKind::Block(body) => (Some(body), &[]),
            StatementKind::If(arms) | StatementKind::StaticIf(arms) => (None, arms),
            _ => (None, &[]),
        };
        body.into_iter().chain(arms.iter().map(|arm| &arm.body))
    }

    pub fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Vec<Statement>> {
        let (body, arms): (_, &mut [Arm]) = match &mut self.kind {
            StatementKind::Loop(body) | StatementKind::Block(body) => (Some(body), &mut []),
            StatementKind::If(arms) | StatementKind::StaticIf(arms) => (None, arms),
            _ => (None, &mut []),
        };
        body.into_iter().chain(arms.iter_mut().map(|arm| &mut arm.body))
    }

    /// Calls `visit` on each top-level expression of this statement, and then of nested statements.
    pub fn visit_exprs_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.exprs_mut().for_each(&mut *visit);
        self.blocks_mut().flatten().for_each(|inner| inner.visit_exprs_mut(visit));
    }
}
