//! Visits statements and expressions in the order in which they first run. Lambdas are not entered.

use purview_core::program::DeclarationId;

use crate::elaborate::model::Model;
use crate::syntax::ast::{Block, Expr, ExprKind, Statement, StatementKind};

/// The block that contains a statement.
#[derive(Clone, Copy, Default)]
pub(super) struct EnclosingBlock {
    /// The nesting depth, which is 0 directly in the function.
    pub(super) depth: usize,
    /// Where the block ends in the text.
    pub(super) end: u32,
    /// Whether the block is a `vblock`, or the header of a `for`.
    pub(super) is_unconditional: bool,
}

/// Depth is counted from `body`.
pub(super) fn statements<'t>(
    body: &'t [Statement],
    mut visit: impl FnMut(&'t Statement, EnclosingBlock),
) {
    block(body, EnclosingBlock::default(), &mut visit);
}

fn block<'t>(
    list: &'t [Statement],
    enclosing: EnclosingBlock,
    visit: &mut impl FnMut(&'t Statement, EnclosingBlock),
) {
    let inside = |block: &Block, is_unconditional| EnclosingBlock {
        depth: enclosing.depth + 1,
        end: block.closer.start,
        is_unconditional,
    };
    for statement in list {
        visit(statement, enclosing);
        match &statement.kind {
            StatementKind::If(arms) => arms
                .iter()
                .for_each(|arm| block(&arm.body.statements, inside(&arm.body, false), visit)),
            StatementKind::Block(body) => block(&body.statements, inside(body, true), visit),
            StatementKind::Loop(header) => {
                let body = &header.body;
                block(header.init.as_deref().unwrap_or_default(), inside(body, true), visit);
                block(&body.statements, inside(body, false), visit);
                block(&header.steps, inside(body, false), visit);
            }
            _ => {}
        }
    }
}

/// The top-level expressions that `statement` itself evaluates, except a target that it only
/// assigns.
pub(super) fn evaluated_exprs<'t>(model: &Model<'t>, statement: &'t Statement) -> Vec<&'t Expr> {
    match &statement.kind {
        StatementKind::Declare(variables) => variables.iter().flat_map(|it| &it.value).collect(),
        StatementKind::Static(id) => model.tree.variables[*id].variable.value.iter().collect(),
        StatementKind::Assign(assignment) => match (&assignment.target.kind, assignment.op) {
            (ExprKind::Name(_), None) => vec![&assignment.value],
            (ExprKind::Index(pair), None) if matches!(pair[0].kind, ExprKind::Name(_)) => {
                vec![&pair[1], &assignment.value]
            }
            _ => vec![&assignment.target, &assignment.value],
        },
        StatementKind::Evaluate(expr)
        | StatementKind::ExitWhen(expr)
        | StatementKind::Return(Some(expr)) => vec![expr],
        StatementKind::If(arms) => arms.iter().flat_map(|it| &it.condition).collect(),
        StatementKind::Loop(header) => {
            let units = header.units.iter().flat_map(|it| it.arguments.iter().chain(&it.scratch));
            units.chain(header.test.iter().map(|it| &it.condition)).collect()
        }
        _ => Vec::new(),
    }
}

/// Returns the first subexpression of `expr`, in preorder, that passes `test`.
pub(super) fn find<'t>(
    expr: &'t Expr,
    test: &mut impl FnMut(&'t Expr) -> bool,
) -> Option<&'t Expr> {
    if test(expr) {
        return Some(expr);
    }
    match &expr.kind {
        ExprKind::Member(member) => find(&member.object, test),
        ExprKind::Unary(_, inner)
        | ExprKind::Group(inner)
        | ExprKind::IncDec { target: inner, .. } => find(inner, test),
        ExprKind::Index(pair) | ExprKind::Binary(_, pair) => {
            pair.iter().find_map(|it| find(it, test))
        }
        ExprKind::Call(call) => {
            std::iter::once(&call.callee).chain(&call.arguments).find_map(|it| find(it, test))
        }
        _ => None,
    }
}

pub(super) fn subexpressions<'t>(expr: &'t Expr, mut visit: impl FnMut(&'t Expr)) {
    find(expr, &mut |part| {
        visit(part);
        false
    });
}

/// Returns the declaration that `expr` refers to, if it is a plain name.
pub(super) fn declaration_of(model: &Model, expr: &Expr) -> Option<DeclarationId> {
    let ExprKind::Name(used) = expr.kind else { return None };
    model.resolved.declaration(used?)
}

pub(super) fn find_use<'t>(
    model: &Model,
    expr: &'t Expr,
    declaration: DeclarationId,
) -> Option<&'t Expr> {
    find(expr, &mut |part| declaration_of(model, part) == Some(declaration))
}
