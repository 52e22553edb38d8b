//! Checks loops: `do..while`, the step of a `for`, and loops over units.

use super::{FunctionChecker, walk};
use crate::elaborate::entity::Entity;
use crate::syntax::ast::{
    Expr, ExprKind, Loop, Statement, StatementKind, TestPosition, UnitLoop, Variable,
};
use crate::syntax::unit_sources;

/// While one of these waits, another thread may enter the same loop.
const WAIT_FUNCTIONS: [&str; 3] = ["PolledWait", "TriggerSleepAction", "TriggerWaitForSound"];

impl<'a> FunctionChecker<'a> {
    pub(super) fn check_loop(&mut self, header: &'a Loop) {
        match (&header.test, &header.units) {
            (Some(test), _) if test.position == TestPosition::ClosingBody && !test.exits_on => {
                self.warn(
                    test.condition.span,
                    "this loop repeats while the condition holds; AdicHelper ended it instead",
                )
                .help("`whilenot` means the same to both");
            }
            // AdicHelper could not compile `forp`.
            (Some(test), _) if test.position == TestPosition::AfterSteps => {}
            (_, Some(units)) => self.check_unit_loop(header, units),
            _ => self.check_step_scope(header),
        }
    }

    fn check_step_scope(&mut self, header: &Loop) {
        for step in &header.steps {
            for variable in declared(&header.body.statements) {
                let name = self.source_text(variable.name);
                let mut words = self
                    .source_text(step.span)
                    .split(|it: char| !it.is_ascii_alphanumeric() && !"_.".contains(it));
                // Both compilers reject a body that declares the header's variable again.
                let mut header_variables = declared(header.init.as_deref().unwrap_or_default());
                if words.any(|it| it == name)
                    && header_variables.all(|it| self.source_text(it.name) != name)
                {
                    let local = self.model.text.locate(variable.name);
                    self.warn(
                        step.span,
                        format!(
                            "this step uses the outer `{name}`; AdicHelper used the one in the body"
                        ),
                    )
                    .related(local, "not visible to the step");
                }
            }
        }
    }

    fn check_unit_loop(&mut self, header: &'a Loop, units: &UnitLoop) {
        let source = self.source_text(units.source);
        if source.ends_with("Counted") {
            self.warn(
                units.source,
                "the last argument limits the number of units; AdicHelper passed it as the filter",
            );
        }
        match &units.scratch {
            Some(scratch)
                if source == unit_sources::FROM_GROUP
                    && !matches!(scratch.kind, ExprKind::Name(_)) =>
            {
                self.warn(
                    scratch.span,
                    "this loop visits each unit of the group; AdicHelper never ran its body",
                )
                .help("with a plain variable after `use`, both agree");
            }
            None if !units.drains_source => self.check_shared_group(header, units),
            _ => {}
        }
    }

    fn check_shared_group(&mut self, header: &'a Loop, units: &UnitLoop) {
        let mut reentry = None;
        walk::statements(&header.body.statements, |statement, _| {
            let is_reentry = &mut |part: &Expr| matches!(&part.kind, ExprKind::Call(call) if self.may_reenter(&call.callee));
            reentry = reentry.or_else(|| {
                walk::evaluated_exprs(self.model, statement)
                    .into_iter()
                    .find_map(|it| walk::find(it, is_reentry))
            });
        });
        if let Some(call) = reentry {
            let call = self.model.text.locate(call.span);
            self.warn(
                units.source,
                "each run of this loop has its own group; AdicHelper had one for all",
            )
            .related(call, "the loop may start again during this call");
        }
    }

    fn may_reenter(&self, callee: &Expr) -> bool {
        match &callee.kind {
            ExprKind::Name(used) => {
                self.model.entity(*used) == Some(Entity::Function(self.id))
                    || WAIT_FUNCTIONS.contains(&self.source_text(callee.span))
            }
            ExprKind::Member(member)
                if matches!(self.source_text(member.name), "evaluate" | "execute") =>
            {
                self.may_reenter(&member.object)
            }
            ExprKind::Member(member) => self.is_own_method(self.source_text(member.name)),
            ExprKind::ThisMember(name) => self.is_own_method(self.source_text(name.span)),
            _ => false,
        }
    }

    fn is_own_method(&self, name: &str) -> bool {
        self.function.is_member() && self.source_text(self.function.signature.name) == name
    }
}

fn declared(statements: &[Statement]) -> impl Iterator<Item = &Variable> {
    statements.iter().flat_map(|it| match &it.kind {
        StatementKind::Declare(variables) => variables.as_slice(),
        _ => &[],
    })
}
