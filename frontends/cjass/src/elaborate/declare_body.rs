//! Describes statements and expressions to the core.

use purview_core::program::{Access, ConstructKind, DeclarationKind, Operation};

use super::declare::Declarer;
use super::entity::access_of;
use crate::syntax::ast::{
    Block, Expr, ExprKind, Loop, LoopTest, Statement, StatementKind, TestPosition, Variable,
};
use crate::syntax::operators::BinaryOp;

impl Declarer<'_> {
    pub(super) fn statements(&mut self, statements: &mut [Statement]) {
        statements.iter_mut().for_each(|statement| self.statement(statement));
    }

    fn block(&mut self, kind: ConstructKind, block: &mut Block) {
        self.builder.open(kind, block.opener);
        self.statements(&mut block.statements);
        self.builder.close(block.closer);
    }

    fn statement(&mut self, statement: &mut Statement) {
        use StatementKind as Kind;
        if !matches!(
            statement.kind,
            Kind::Declare(_) | Kind::Static(_) | Kind::StaticIf(_) | Kind::Implement | Kind::Error
        ) {
            self.builder.statement();
        }
        let (mark, span) = (self.builder.mark(), statement.span);
        let operation = match statement.kind {
            Kind::Assign(_) => Some(Operation::Assign { targets: 1 }),
            Kind::ExitWhen(_) => Some(Operation::ExitWhen(true)),
            Kind::Return(_) => Some(Operation::Return),
            Kind::If(_) => Some(Operation::If),
            _ => None,
        };
        match &mut statement.kind {
            Kind::Declare(variables) => {
                let has_no_value =
                    |it: &Variable| it.value.is_none() && it.sizes.is_empty() && !it.is_array;
                if self.builder.keeps_operations && variables.iter().all(has_no_value) {
                    self.builder.lint_hints().removable_declarations.push(span);
                }
                for variable in variables {
                    self.use_type(&mut variable.type_name);
                    variable.sizes.iter_mut().for_each(|size| self.expr(size, Access::Read));
                    let declaration = self.begin_local(
                        &self.text[variable.name],
                        variable.name,
                        DeclarationKind::Variable,
                        Some(variable),
                    );
                    variable.declaration = Some(declaration);
                    if variable.is_array || variable.modifiers.is_constant {
                        self.builder.lint_hints().opaque_variables.insert(declaration);
                    }
                    variable.value.iter_mut().for_each(|value| self.expr(value, Access::Read));
                    self.builder.end_declaration();
                }
            }
            Kind::Static(id) => self.stored_variable(*id),
            Kind::Assign(assignment) => {
                let access =
                    if assignment.op.is_some() { Access::ReadWrite } else { Access::Write };
                self.expr(&mut assignment.target, access);
                self.expr(&mut assignment.value, Access::Read);
            }
            Kind::Evaluate(expr) | Kind::ExitWhen(expr) | Kind::Return(Some(expr)) => {
                self.expr(expr, Access::Read)
            }
            Kind::If(arms) => {
                for arm in arms {
                    arm.condition
                        .iter_mut()
                        .for_each(|condition| self.expr(condition, Access::Read));
                    self.block(ConstructKind::Arm, &mut arm.body);
                }
            }
            Kind::StaticIf(arms) => {
                arms.iter_mut().for_each(|arm| self.statements(&mut arm.body.statements))
            }
            Kind::Loop(header) => self.loop_statement(header),
            Kind::Block(block) => self.block(ConstructKind::Block, block),
            Kind::Return(None) | Kind::Flush | Kind::Initialize | Kind::Implement | Kind::Error => {
            }
        }
        operation.into_iter().for_each(|it| self.builder.wrap(mark, it, span));
    }

    fn loop_statement(&mut self, header: &mut Loop) {
        let Block { opener, closer, .. } = header.body;
        if let Some(units) = &mut header.units {
            units
                .arguments
                .iter_mut()
                .chain(&mut units.scratch)
                .for_each(|it| self.expr(it, Access::Read));
        }
        if let Some(start) = &mut header.init {
            self.builder.open(ConstructKind::LoopHeader, opener);
            self.statements(start);
        }
        let iteration = self.builder.mark();
        if header.units.is_some() {
            self.builder.leaf(Operation::ExitWhen(true), opener);
            // The loop assigns its variable implicitly, so the lints cannot track its value.
            self.builder
                .lint_hints()
                .opaque_variables
                .extend(self.locals.last().map(|it| it.declaration));
        }
        self.test(&mut header.test, TestPosition::BeforeBody);
        let steps = self.builder.mark();
        self.statements(&mut header.steps);
        self.test(&mut header.test, TestPosition::AfterSteps);
        self.builder.wrap(steps, Operation::LoopStep, opener);
        self.builder.open(ConstructKind::LoopBody, opener);
        self.statements(&mut header.body.statements);
        if header.test.as_ref().is_some_and(|it| it.position == TestPosition::ClosingBody) {
            self.builder.open(ConstructKind::ClosingCondition, closer);
            self.test(&mut header.test, TestPosition::ClosingBody);
            self.builder.close(closer);
        }
        self.builder.close(closer);
        self.builder.wrap(iteration, Operation::Loop, opener);
        if header.init.is_some() {
            self.builder.close(closer);
        }
    }

    /// Describes `test` if its position is `position`.
    fn test(&mut self, test: &mut Option<LoopTest>, position: TestPosition) {
        if let Some(test) = test.as_mut().filter(|it| it.position == position) {
            let mark = self.builder.mark();
            self.expr(&mut test.condition, Access::Read);
            self.builder.wrap(mark, Operation::ExitWhen(test.exits_on), test.condition.span);
        }
    }

    /// Describes `expr`. If operations are kept, this adds exactly one node. They are approximate,
    /// since only the lints use them, to track values.
    pub(super) fn expr(&mut self, expr: &mut Expr, access: Access) {
        let mark = self.builder.mark();
        self.names_in(expr, access);
        let operation = match &expr.kind {
            _ if !self.builder.keeps_operations => return,
            ExprKind::Name(_) => return,
            ExprKind::Binary(BinaryOp::And | BinaryOp::Or, _) => Operation::And,
            ExprKind::Null => Operation::Literal(0),
            _ if expr.is_literal() => Operation::Literal(0),
            _ => Operation::Intrinsic(0),
        };
        self.builder.wrap(mark, operation, expr.span);
    }

    fn names_in(&mut self, expr: &mut Expr, access: Access) {
        match &mut expr.kind {
            ExprKind::Name(used) => {
                self.set_module_instance(expr.span);
                let id = *used.insert(self.builder.use_written_name(expr.span, access));
                if let [enclosing @ .., _] = self.zinc_locals.as_slice()
                    && let name = &self.text[expr.span]
                    && access_of(name, access) != Access::Call
                    && let Some(local) = enclosing.iter().rev().find_map(|it| it.get(name))
                {
                    self.tree.skipped_locals.push((id, *local));
                }
            }
            ExprKind::ThisMember(name) => {
                self.set_module_instance(expr.span);
                name.use_id = Some(self.builder.use_name("this", expr.span, Access::Implied));
            }
            ExprKind::Member(member) => {
                self.expr(&mut member.object, Access::Read);
                let name = &self.text[member.name];
                if matches!(member.object.kind, ExprKind::Name(_)) {
                    self.builder
                        .select_member(name, matches!(name, "evaluate" | "execute" | "name"));
                }
            }
            ExprKind::Index(pair) => {
                // Assigning to an element only reads the array's name.
                self.expr(&mut pair[0], Access::Read);
                self.expr(&mut pair[1], Access::Read);
            }
            ExprKind::Call(call) => {
                self.expr(&mut call.callee, Access::Call);
                if let (ExprKind::Name(_), [_]) = (&call.callee.kind, &*call.arguments) {
                    self.builder.select_conversion();
                }
                call.arguments.iter_mut().for_each(|argument| self.expr(argument, Access::Read));
            }
            ExprKind::FunctionRef(target) => self.expr(target, Access::Call),
            ExprKind::Lambda => {
                if let Some(&id) = self.tree.lambdas.get(&expr.span.start) {
                    self.function(id);
                }
            }
            ExprKind::Unary(_, inner) | ExprKind::Group(inner) => self.expr(inner, Access::Read),
            ExprKind::Binary(_, operands) => {
                operands.iter_mut().for_each(|operand| self.expr(operand, Access::Read))
            }
            ExprKind::IncDec { target, .. } => self.expr(target, Access::ReadWrite),
            ExprKind::Error
            | ExprKind::Number
            | ExprKind::One
            | ExprKind::String
            | ExprKind::Rawcode
            | ExprKind::Boolean(_)
            | ExprKind::Null => {}
        }
    }
}
