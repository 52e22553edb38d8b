//! Lowers every kind of loop to JASS2's `loop`.

use purview_core::support::ids::Id;

use super::body::BodyLowerer;
use super::helpers::Helper;
use super::operand::Value;
use crate::elaborate::model::Model;
use crate::elaborate::types::Type;
use crate::ir::{BinaryOp, Expr, Function, Global, Statement, StatementKind};
use crate::shared::rule::Cjass;
use crate::syntax::ast::TestPosition;
use crate::syntax::{ast, unit_sources};

impl BodyLowerer<'_> {
    pub(super) fn loop_statement(&mut self, header: &ast::Loop) -> Statement {
        self.has_statement = true;
        let mut outer = header.init.as_deref().map(|start| self.block(start)).unwrap_or_default();
        let (mut iteration, mut cleanup, open_groups) = (Vec::new(), None, self.open_groups.len());
        if let Some(units) = &header.units {
            (iteration, cleanup) = self.unit_loop(units, &mut outer);
        }
        iteration.reserve_exact(usize::from(header.test.is_some()) + 1 + header.steps.len());
        self.loop_depth += 1;
        self.loop_test(header, TestPosition::BeforeBody, &mut iteration);
        let mut body = self.block(&header.body.statements);
        self.loop_test(header, TestPosition::ClosingBody, &mut body);
        iteration.push(StatementKind::Block(body).into());
        header.steps.iter().for_each(|step| self.statement(step, &mut iteration));
        self.loop_test(header, TestPosition::AfterSteps, &mut iteration);
        self.loop_depth -= 1;
        self.open_groups.truncate(open_groups);
        if header.init.is_none() {
            return StatementKind::Loop(iteration).into();
        }
        outer.reserve_exact(1);
        outer.push(StatementKind::Loop(iteration).into());
        outer.extend(cleanup);
        StatementKind::Block(outer).into()
    }

    fn loop_test(
        &mut self,
        header: &ast::Loop,
        position: TestPosition,
        output: &mut Vec<Statement>,
    ) {
        let Some(test) = header.test.as_ref().filter(|it| it.position == position) else { return };
        self.note_negation(&test.condition);
        let condition = self.condition(&test.condition);
        if !test.exits_on && matches!(condition.without_groups(), Expr::Literal(it) if it == "true")
        {
            return self.emit(None, output);
        }
        let exit = StatementKind::ExitWhen(match test.exits_on {
            true => condition,
            false if self.is_zinc() => condition.inverted(),
            false => condition.negated(),
        });
        self.emit(Some(Statement::at(test.condition.span, exit)), output);
    }

    /// Appends code that fills a group to `outer`. Returns the statements that start each
    /// iteration, and the cleanup after the loop.
    fn unit_loop(
        &mut self,
        units: &ast::UnitLoop,
        outer: &mut Vec<Statement>,
    ) -> (Vec<Statement>, Option<Statement>) {
        let Some(&Statement { kind: StatementKind::Declare(unit, _), span: declared, .. }) =
            outer.last()
        else {
            return (Vec::new(), None);
        };
        self.unset_reads.initialize(unit);
        let (model, source) = (self.model, self.source_text(units.source));
        let ty = |name| model.jass_type_named(name);
        if ![ty("unit"), Type::Unknown].contains(&self.local_types[unit.index()])
            && ty("unit") != Type::Unknown
        {
            self.error(Cjass::TypeMismatch, declared, "the variable of this loop must be a `unit`");
        }
        let parameters: Vec<_> = unit_sources::parameters(source).into_iter().map(ty).collect();
        let arguments = units.arguments.iter().map(|it| (self.value(it), it.span)).collect();
        let mut arguments = self.arguments(&parameters, arguments, units.source);

        let is_drained = units.drains_source && source == unit_sources::FROM_GROUP;
        let group = match &units.scratch {
            _ if is_drained => arguments.pop().unwrap_or(Expr::Null),
            Some(scratch) => self.value_as(scratch, ty("group")),
            None => Expr::call("CreateGroup", []),
        };
        let owns_group = !is_drained && units.scratch.is_none();
        let group = if matches!(group, Expr::Local(_) | Expr::Global(_)) {
            group
        } else {
            self.spill(Value::new(group, ty("group"))).expr
        };
        if source != unit_sources::FROM_GROUP {
            let limit = source.ends_with("Counted").then(|| arguments.pop()).flatten();
            let all: Vec<Expr> = [group.clone()]
                .into_iter()
                .chain(arguments)
                .chain([Expr::Null])
                .chain(limit)
                .collect();
            self.pre_statements.push(Statement::call(format!("GroupEnum{source}"), all));
        } else if let Some(mut original) = arguments.pop() {
            // A call may run another loop, which would change the target of the copy.
            if original.has_call() {
                original = self.spill(Value::new(original, ty("group"))).expr;
            }
            let copy = Expr::Code(self.helper(Helper::CopyUnit, units.source));
            self.pre_statements
                .extend((!owns_group).then(|| Statement::call("GroupClear", [group.clone()])));
            self.pre_statements
                .push(Statement::set(Expr::Global(model.copy_target()), group.clone()));
            self.pre_statements.push(Statement::call("ForGroup", [original, copy]));
        }
        outer.append(&mut self.pre_statements);
        outer.append(&mut self.post_statements);
        if let (true, Expr::Local(group)) = (owns_group, &group) {
            self.open_groups.push(*group);
        }
        let iteration = vec![
            Statement::set(Expr::Local(unit), Expr::call("FirstOfGroup", [group.clone()])),
            StatementKind::ExitWhen(Expr::Local(unit).op(BinaryOp::Equal, Expr::Null)).into(),
            Statement::call("GroupRemoveUnit", [group.clone(), Expr::Local(unit)]),
        ];
        (iteration, owns_group.then(|| Statement::call("DestroyGroup", [group])))
    }
}

/// Generates the callback that copies a group for a loop, and the global that holds the copy.
pub(crate) fn unit_copier(model: &Model) -> (Global, Function) {
    let add = Statement::call(
        "GroupAddUnit",
        [Expr::Global(model.copy_target()), Expr::call("GetEnumUnit", [])],
    );
    (
        Global::scalar(model.copy_target(), "group", Some(Expr::Null)),
        Function { body: vec![add], ..Function::new(model.helper_name(Helper::CopyUnit), None) },
    )
}
