//! Every form of loop, as JASS2's one.

use purview_core::support::ids::Id;

use super::body::Body;
use super::helper::Helper;
use super::operand::Value;
use crate::elaborate::model::Model;
use crate::elaborate::types::Type;
use crate::ir::{BinaryOp, Expr, Function, Global, Statement, StatementKind};
use crate::shared::rule::Cjass;
use crate::syntax::ast::TestPosition;
use crate::syntax::{ast, unit_sources};

impl Body<'_> {
    pub(super) fn repetition(&mut self, header: &ast::Loop) -> Statement {
        self.has_statement = true;
        let mut outer = header.init.as_deref().map(|start| self.block(start)).unwrap_or_default();
        let (mut pass, mut cleanup, open_groups) = (Vec::new(), None, self.open_groups.len());
        if let Some(units) = &header.units {
            (pass, cleanup) = self.over_units(units, &mut outer);
        }
        self.loop_depth += 1;
        self.test(header, TestPosition::BeforeBody, &mut pass);
        let mut body = self.block(&header.body.statements);
        self.test(header, TestPosition::ClosingBody, &mut body);
        pass.push(StatementKind::Block(body).into());
        header.steps.iter().for_each(|step| self.statement(step, &mut pass));
        self.test(header, TestPosition::AfterSteps, &mut pass);
        self.loop_depth -= 1;
        self.open_groups.truncate(open_groups);
        if header.init.is_none() {
            return StatementKind::Loop(pass).into();
        }
        outer.reserve_exact(1);
        outer.push(StatementKind::Loop(pass).into());
        outer.extend(cleanup);
        StatementKind::Block(outer).into()
    }

    fn test(&mut self, header: &ast::Loop, position: TestPosition, output: &mut Vec<Statement>) {
        let Some(test) = header.test.as_ref().filter(|it| it.position == position) else { return };
        let condition = self.condition(&test.condition);
        if !test.exits_on && matches!(condition.without_groups(), Expr::Literal(it) if it == "true")
        {
            return self.emit(None, output);
        }
        let exit =
            StatementKind::ExitWhen(if test.exits_on { condition } else { condition.negated() });
        self.emit(Some(Statement { kind: exit, span: test.condition.span }), output);
    }

    /// Fills a group, at the end of `outer`. Returns the start of each pass, and what follows the loop.
    fn over_units(
        &mut self,
        units: &ast::UnitLoop,
        outer: &mut Vec<Statement>,
    ) -> (Vec<Statement>, Option<Statement>) {
        let Some(&Statement { kind: StatementKind::Declare(unit, _), span: declared }) =
            outer.last()
        else {
            return (Vec::new(), None);
        };
        self.unset.initialize(unit);
        let (model, source) = (self.model, self.word(units.source));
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
        let is_own = !is_drained && units.scratch.is_none();
        let group = if matches!(group, Expr::Local(_) | Expr::Global(_)) {
            group
        } else {
            self.spill(Value::new(group, ty("group"))).expr
        };
        if source != unit_sources::FROM_GROUP {
            let limit = arguments.pop_if(|_| source.ends_with("Counted"));
            let all: Vec<Expr> = [group.clone()]
                .into_iter()
                .chain(arguments)
                .chain([Expr::Null])
                .chain(limit)
                .collect();
            self.before.push(Statement::call(format!("GroupEnum{source}"), all));
        } else if let Some(mut original) = arguments.pop() {
            // A call may run another loop, which would change the target of the copy.
            if original.has_call() {
                original = self.spill(Value::new(original, ty("group"))).expr;
            }
            let copy = Expr::Code(self.helper(Helper::CopyUnit, units.source));
            self.before.extend((!is_own).then(|| Statement::call("GroupClear", [group.clone()])));
            self.before.push(Statement::set(Expr::Global(model.copy_target()), group.clone()));
            self.before.push(Statement::call("ForGroup", [original, copy]));
        }
        outer.append(&mut self.before);
        outer.append(&mut self.after);
        if let (true, Expr::Local(own)) = (is_own, &group) {
            self.open_groups.push(*own);
        }
        let pass = vec![
            Statement::set(Expr::Local(unit), Expr::call("FirstOfGroup", [group.clone()])),
            StatementKind::ExitWhen(Expr::Local(unit).op(BinaryOp::Equal, Expr::Null)).into(),
            Statement::call("GroupRemoveUnit", [group.clone(), Expr::Local(unit)]),
        ];
        (pass, is_own.then(|| Statement::call("DestroyGroup", [group])))
    }
}

/// The function that a loop over a group copies it with, and the global that it fills.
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
