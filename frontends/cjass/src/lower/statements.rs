//! Lowers declarations, assignments, calls and branches.

use std::mem::take;

use ecow::{EcoString, eco_format};
use purview_core::program::Access;
use purview_core::source::span::Span;
use purview_core::support::ids::Id;

use super::body::BodyLowerer;
use super::operand::{LvalueKind, Value};
use crate::assemble::annotation::Check;
use crate::assemble::tree::FunctionKind;
use crate::elaborate::types::Type;
use crate::ir::{Arm, Expr, LocalKind, Statement, StatementKind};
use crate::shared::limits::MAX_NESTING;
use crate::shared::rule::{Cjass, Vjass};
use crate::syntax::ast::{self, ExprKind, StatementKind as AstKind};

/// The marker that `//! dovjassinit` becomes, until the startup calls replace it.
pub(super) const INITIALIZE_MARKER: &str = "//! dovjassinit";

/// How many statements these usually become.
pub(super) fn lowered_length(statements: &[ast::Statement]) -> usize {
    let length = |it: &ast::Statement| match &it.kind {
        AstKind::Declare(variables) => variables.len(),
        _ => 1,
    };
    statements.iter().map(length).sum()
}

impl BodyLowerer<'_> {
    pub(crate) fn block(&mut self, statements: &[ast::Statement]) -> Vec<Statement> {
        let mut lowered = Vec::with_capacity(lowered_length(statements));
        statements.iter().for_each(|statement| self.statement(statement, &mut lowered));
        lowered
    }

    pub(super) fn statement(&mut self, statement: &ast::Statement, output: &mut Vec<Statement>) {
        let span = statement.span;
        let lowered = match &statement.kind {
            AstKind::Declare(variables) => {
                return variables.iter().for_each(|it| self.declare(it, output));
            }
            AstKind::Static(id) => return self.static_variable(*id, output),
            AstKind::Assign(assignment) => self.assign(assignment),
            AstKind::Evaluate(ast::Expr { kind: ExprKind::IncDec { op, target, .. }, .. }) => {
                self.compound_assignment(target, *op, None)
            }
            AstKind::Evaluate(call) => self.call_statement(call),
            AstKind::If(arms) => Some(self.if_statement(arms)),
            AstKind::StaticIf(arms) => Some(self.static_if(arms)),
            AstKind::Loop(header) => Some(self.loop_statement(header)),
            AstKind::Block(block) => {
                Some(StatementKind::Block(self.block(&block.statements)).into())
            }
            AstKind::ExitWhen(condition) => {
                if self.loop_depth == 0 && !self.tolerate_error(Check::Syntax) {
                    self.error(Cjass::Misplaced, span, "there is no loop here to leave");
                }
                Some(StatementKind::ExitWhen(self.condition(condition)).into())
            }
            AstKind::Return(value) => Some(self.return_statement(value.as_ref(), span)),
            AstKind::Flush => Some(StatementKind::Flush.into()),
            AstKind::Initialize => {
                if !self.source.is_some_and(|it| {
                    matches!(it.kind, FunctionKind::Injection(_))
                        && self.source_text(it.signature.name) == "main"
                }) {
                    self.error(
                        Vjass::Inject,
                        span,
                        "`//! dovjassinit` belongs inside `//! inject main`",
                    );
                }
                Some(StatementKind::Verbatim(INITIALIZE_MARKER.into()).into())
            }
            AstKind::Implement => {
                Some(StatementKind::Verbatim(self.source_text(span).into()).into())
            }
            // A statement that did not parse may be the `return` that the function needs.
            AstKind::Error => Some(StatementKind::Return(None).into()),
        };
        self.has_statement = true;
        self.emit(lowered.map(|it| Statement { span, ..it }), output);
    }

    /// Appends `statement`, between its pending pre-statements and post-statements.
    pub(super) fn emit(&mut self, statement: Option<Statement>, output: &mut Vec<Statement>) {
        if self.pre_statements.is_empty() && self.post_statements.is_empty() {
            return output.extend(statement);
        }
        let has_temporaries =
            self.pre_statements.iter().any(|it| matches!(it.kind, StatementKind::Declare(..)));
        let span = statement.as_ref().map(|it| it.span).unwrap_or_default();
        for pending in self.pre_statements.iter_mut().chain(&mut self.post_statements) {
            if pending.span == Span::default() {
                pending.span = span;
            }
        }
        let all =
            self.pre_statements.drain(..).chain(statement).chain(self.post_statements.drain(..));
        if has_temporaries {
            output.push(StatementKind::Block(all.collect()).into());
        } else {
            output.extend(all);
        }
    }

    fn declare(&mut self, variable: &ast::Variable, output: &mut Vec<Statement>) {
        let Some(local) = self.local_of(variable.declaration) else { return };
        if self.function.locals[local].kind == LocalKind::Function {
            self.function.locals[local].guards.clone_from(&self.guards);
        }
        if let [_, second, ..] = variable.sizes.as_slice() {
            self.error(
                Vjass::ArraySize,
                second.span,
                "a local array has one dimension; make it `static` or global",
            );
        }
        let value = variable
            .value
            .as_ref()
            .map(|value| self.value_as(value, self.local_types[local.index()]));
        if value.is_some() {
            self.unset_reads.initialize(local);
        }
        let at = |kind| Statement::at(variable.name, kind);
        // Only a literal in the source may be hoisted, so a value that merely lowers to one becomes
        // an assignment.
        let is_source_literal = variable.value.as_ref().is_some_and(ast::Expr::is_literal);
        let must_stay = self.has_statement
            && !is_source_literal
            && value.as_ref().is_some_and(Expr::is_literal);
        if self.pre_statements.is_empty() && !must_stay {
            self.has_statement |= !self.post_statements.is_empty();
            return self.emit(Some(at(StatementKind::Declare(local, value))), output);
        }
        self.has_statement = true;
        output.push(at(StatementKind::Declare(local, None)));
        self.emit(value.map(|value| at(StatementKind::Set(Expr::Local(local), value))), output);
    }

    fn assign(&mut self, assignment: &ast::Assignment) -> Option<Statement> {
        let ast::Assignment { target, op, value } = assignment;
        if let Some(op) = op {
            return self.compound_assignment(target, *op, Some(value));
        }
        let lvalue = self.lvalue(target, Access::Write);
        if let (Some(LvalueKind::Direct(Expr::Local(local))), "null_cjnullex") =
            (lvalue.as_ref().map(|it| &it.kind), self.source_text(value.span))
        {
            return Some(StatementKind::AssumeNull(*local).into());
        }
        let lowered = self.value(value);
        Some(self.write(lvalue?, lowered, [target.span, value.span]))
    }

    fn call_statement(&mut self, call: &ast::Expr) -> Option<Statement> {
        // The World Editor calls `InitTrig_` for every trigger, whether or not the trigger defines
        // it.
        if let ExprKind::Call(parts) = &call.kind
            && let ExprKind::Name(used) = parts.callee.kind
            && self.source_text(parts.callee.span).starts_with("InitTrig_")
            && self.model.entity(used).is_none()
            && !self.model.keeps_vjass
        {
            return None;
        }
        match self.value(call).expr {
            expr @ (Expr::Call(..) | Expr::Verbatim(_)) => Some(StatementKind::Call(expr).into()),
            Expr::Null => None,
            _ => {
                self.error(
                    Cjass::Syntax,
                    call.span,
                    "this is not a statement: it neither calls nor assigns anything",
                );
                None
            }
        }
    }

    /// Lowers a condition. All its `++` and `--`, even postfix ones, become pre-statements.
    pub(super) fn condition(&mut self, condition: &ast::Expr) -> Expr {
        let expr = self.value_as(condition, Type::Boolean);
        self.sequence_point(Value::new(expr, Type::Boolean))
    }

    fn if_statement(&mut self, arms: &[ast::Arm]) -> Statement {
        let lower = |arm: &ast::Arm| {
            let condition = arm.condition.as_ref().map(|it| self.condition(it));
            let span = arm.condition.as_ref().map(|it| it.span).unwrap_or_default();
            (
                take(&mut self.pre_statements),
                Arm { span, ..Arm::new(condition, self.block(&arm.body.statements)) },
            )
        };
        let mut lowered: Vec<(Vec<Statement>, Arm)> = arms.iter().map(lower).collect();
        // A condition with pre-statements starts a new `if`, inside the `else` of the arms before
        // it.
        let mut nested = lowered
            .iter()
            .enumerate()
            .filter(|(_, (pre_statements, _))| !pre_statements.is_empty());
        if let Some((index, (_, arm))) = nested.nth(MAX_NESTING) {
            let message =
                format!("more than {MAX_NESTING} conditions of this `if` use `++` or `--`");
            self.error(Cjass::Limit, arm.span, message);
            lowered.truncate(index);
        }
        let mut chain = Vec::with_capacity(arms.len());
        while let Some((mut pre_statements, arm)) = lowered.pop() {
            chain.push(arm);
            if lowered.is_empty() {
                self.pre_statements = pre_statements;
            } else if !pre_statements.is_empty() {
                chain.reverse();
                pre_statements.push(StatementKind::If(take(&mut chain)).into());
                chain.push(Arm::new(None, pre_statements));
            }
        }
        chain.reverse();
        StatementKind::If(chain).into()
    }

    fn static_if(&mut self, arms: &[ast::Arm]) -> Statement {
        let (outer, had_statement) = (self.guards.len(), self.has_statement);
        let mut guard = EcoString::new();
        let lower = |arm: &ast::Arm| {
            let condition = arm.condition.as_ref().map(|it| self.static_condition_text(it.span));
            // Each guard holds the lines that lead into its arm.
            match &condition {
                Some(condition) if guard.is_empty() => {
                    guard = eco_format!("static if {condition} then")
                }
                Some(condition) => guard.push_str(&format!("\nelseif {condition} then")),
                None => guard.push_str("\nelse"),
            }
            self.guards.push(guard.clone());
            self.has_statement = had_statement;
            let body = self.block(&arm.body.statements);
            self.guards.truncate(outer);
            Arm::new(condition.map(Expr::Global), body)
        };
        StatementKind::StaticIf(arms.iter().map(lower).collect()).into()
    }

    pub(super) fn static_condition_text(&self, span: Span) -> EcoString {
        self.source_text(span)
            .replace("&&", " and ")
            .replace('!', "not ")
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .into()
    }
}
