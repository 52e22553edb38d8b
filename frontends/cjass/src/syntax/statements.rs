//! Builds assignments, calls and the headers of loops.

use super::ast::{
    Assignment, ExprKind, Loop, LoopTest, Modifiers, Statement, StatementKind, TestPosition,
    UnitLoop,
};
use super::error::SyntaxError;
use super::expressions::binary_op;
use super::pairs::{Pair, Pairs};
use super::{LineBuilder, Rule};
use crate::syntax::unit_sources;

impl LineBuilder<'_> {
    pub(super) fn action(&mut self, pair: Pair) -> Statement {
        let span = pair.span();
        let mut inner = pair.into_inner();
        let target = self.next_expr(&mut inner).unwrap_or_default();
        let kind = match (inner.next(), &target.kind) {
            (Some(assign), _) => {
                let op = binary_op(self.word(assign).trim_end_matches('='));
                let value = self.next_expr(&mut inner).unwrap_or_default();
                StatementKind::Assign(Box::new(Assignment { target, op, value }))
            }
            (None, ExprKind::Call(..) | ExprKind::IncDec { .. }) => StatementKind::Evaluate(target),
            // `sprintf` and some other macros expand to a call in parentheses.
            (None, ExprKind::Group(_))
                if matches!(target.without_groups().kind, ExprKind::Call(..)) =>
            {
                StatementKind::Evaluate(target.without_groups().clone())
            }
            (None, _) => {
                let message = match &self.text[span.range()] {
                    "break" => {
                        "there is no `break` without `include \"cj_types.j\"`; or write `exitwhen true`"
                    }
                    "continue" => "there is no `continue`; put the rest of the body in an `if`",
                    _ => "this is not a statement: expected a call or an assignment",
                };
                self.set_error(SyntaxError::new(span, message));
                StatementKind::Error
            }
        };
        Statement { kind, span }
    }

    pub(super) fn for_header(&mut self, pairs: &mut Pairs, position: TestPosition) -> Loop {
        let mut part = |rule| pairs.next_of(rule).into_iter().flat_map(Pair::into_inner);
        let start: Vec<Statement> = part(Rule::for_start)
            .map(|pair| match pair.as_rule() {
                Rule::declaration => {
                    let span = pair.span();
                    Statement {
                        kind: StatementKind::Declare(self.variables(pair, Modifiers::default())),
                        span,
                    }
                }
                _ => self.action(pair),
            })
            .collect();
        let mut tests =
            part(Rule::for_test).map(|pair| self.expr(pair)).collect::<Vec<_>>().into_iter();
        let (test, mut scratch, mut steps) = (tests.next(), tests.next(), part(Rule::for_steps));

        let declares_one_variable = matches!(start.as_slice(), [Statement { kind: StatementKind::Declare(variables), .. }]
            if matches!(variables.as_slice(), [only] if only.value.is_none() && !only.is_array));
        if let Some(ExprKind::Call(call)) = test.as_ref().map(|it| &it.kind)
            && unit_sources::is_source(&self.text[call.callee.span.range()])
            && declares_one_variable
        {
            let third = steps.next().and_then(|it| self.next_expr(&mut it.into_inner()));
            let drains_source = third
                .as_ref()
                .is_some_and(|it| self.text[it.span.range()].starts_with("GroupRemovePickedUnit"));
            scratch = scratch.or(third.filter(|_| !drains_source));
            let units = Some(UnitLoop {
                source: call.callee.span,
                arguments: call.arguments.clone(),
                scratch,
                drains_source,
            });
            return Loop { init: Some(start), units, ..Loop::default() };
        }
        if let Some(scratch) = scratch {
            self.set_error(SyntaxError::new(
                scratch.span,
                "`use` belongs in a loop over units, as in `for (unit u; UnitsInGroup(g) use t)`",
            ));
        }
        let test = test.map(|condition| LoopTest { condition, exits_on: false, position });
        Loop {
            init: Some(start),
            test,
            steps: steps.map(|pair| self.action(pair)).collect(),
            ..Loop::default()
        }
    }
}
