//! The bodies of routines, and the defaults of fields.

use super::lvalues::Usage;
use super::{FUEL, Writer};
use crate::random::rng::Rng;
use crate::random::structs::code::{Callee, Lvalue, Operator, Receiver, Statement, Value};
use crate::random::structs::layout::Item;
use crate::random::structs::lookup::MemberPath;
use crate::random::structs::model::{
    Dispatch, HostedMember, Local, MemberId, MemberKind, Program, RoutineId, Shape, StructKind,
    THIS, Type,
};

pub fn fill(rng: &Rng, program: &mut Program, paths: &[MemberPath]) {
    for id in 0..program.routines.len() {
        let owner = program.routines[id].owner.map(|it| program.structs[it].kind);
        if owner != Some(StructKind::Interface) {
            let mut writer = Writer::new(rng, program, paths);
            let body = if id == program.swap { writer.swap() } else { writer.body(id) };
            let locals = writer.locals;
            (program.routines[id].locals, program.routines[id].body) = (locals, body);
        }
    }
    for id in 0..program.members.len() {
        let default = Writer::new(rng, program, paths).default(id);
        if let MemberKind::Field(field) = &mut program.members[id].kind {
            field.default = default;
        }
    }
}

impl Writer<'_> {
    pub(super) fn leading_locals(&mut self) -> Vec<Statement> {
        let mut body = Vec::from_iter((0..self.rng.number(0..=1)).map(|_| self.declaration()));
        if self.is_mixed() && self.rng.percent(30) {
            let index_counter = self.add_local(Type::Integer);
            body.push(Statement::Declare(index_counter, Value::Number(0)));
            self.index_counter = Some(index_counter);
        }
        body
    }

    pub(super) fn statement(&mut self, depth: usize) -> Statement {
        loop {
            self.may_increment = true;
            if let Some(statement) = self.try_statement(depth) {
                self.may_increment = false;
                return statement;
            }
        }
    }

    fn body(&mut self, id: RoutineId) -> Vec<Statement> {
        let (program, routine) = (self.program, &self.program.routines[id]);
        (self.routine, self.owner, self.result) =
            (Some(id), routine.owner, routine.signature.result);
        self.locals = routine.locals.clone();
        self.visible = (0..self.locals.len()).collect();
        let is_create = routine.name == "create";
        // A compiler may copy or inline a routine that is short and calls nothing.
        self.may_call = false;
        if self.result.is_some() && !is_create && self.rng.percent(20) {
            return vec![self.exit(2)];
        }
        let mut body = Vec::new();
        if let Some(owner) = self.owner.filter(|_| is_create) {
            self.visible.retain(|it| *it != THIS);
            let parent = program.structs[owner].parent.and_then(|it| program.custom_create(it));
            let parameters =
                parent.map_or(&[][..], |it| &program.routines[it].signature.parameters);
            let allocate = Callee::Allocate(owner).with(self.arguments(parameters, 0));
            body.push(Statement::Declare(THIS, Value::Call(allocate)));
            self.visible.push(THIS);
        }
        body.extend(self.leading_locals());
        body.push(self.trace(id));
        if self.rng.percent(55) {
            body.extend(self.spend_fuel());
            self.may_call = true;
        }
        body.extend(self.super_call());
        body.extend((0..self.rng.number(0..=2)).map(|_| self.statement(1)));
        match self.owner {
            Some(owner) if routine.name == "destroy" => {
                body.push(Statement::Call(
                    Callee::Deallocate(owner).with(vec![Value::local(THIS)]),
                ));
            }
            _ if self.result.is_some() => body.push(self.exit(2)),
            _ => {}
        }
        body
    }

    /// Exchanges each scalar global with the other of its type.
    fn swap(&mut self) -> Vec<Statement> {
        let program = self.program;
        self.locals = program.routines[program.swap].locals.clone();
        let global = |id| Lvalue::Global(id, Vec::new());
        let (mut saves, mut exchanges) =
            (Vec::new(), vec![Statement::Print("Swap".into(), Vec::new())]);
        let firsts = (FUEL + 1..program.globals.len()).step_by(2);
        for first in firsts.filter(|it| program.globals[*it].shape == Shape::Scalar) {
            let saved = self.add_local(program.globals[first].ty);
            saves.push(Statement::Declare(saved, Value::Read(global(first))));
            exchanges.push(Statement::Assign(global(first), None, Value::Read(global(first + 1))));
            exchanges.push(Statement::Assign(global(first + 1), None, Value::local(saved)));
        }
        [saves, exchanges, vec![Statement::Return(Some(Value::local(0)))]].concat()
    }

    /// Prints the routine's name and its arguments. The name is one word with its struct's, as
    /// JassHelper renames the private members of a module even in strings.
    fn trace(&self, id: RoutineId) -> Statement {
        let owner =
            self.owner.map_or(String::new(), |it| format!("{}_", self.program.structs[it].name));
        let shown = (self.visible.iter().map(|it| (*it, self.locals[*it].ty)))
            .filter(|(_, ty)| !matches!(ty, Type::Boolean | Type::Function(_)))
            .map(|(local, ty)| Value::local(local).cast(ty, Type::Integer));
        Statement::Print(owner + &self.program.routines[id].name, shown.collect())
    }

    fn spend_fuel(&mut self) -> [Statement; 2] {
        let fuel = || Lvalue::Global(FUEL, Vec::new());
        let is_spent = Value::Read(fuel()).binary(Operator::Less, Value::Number(1));
        let rest = Value::Read(fuel()).binary(Operator::Subtract, Value::Number(1));
        [
            Statement::If(is_spent, vec![self.exit(0)], Vec::new()),
            Statement::Assign(fuel(), None, rest),
        ]
    }

    fn exit(&mut self, depth: usize) -> Statement {
        if self.routine.is_some_and(|it| self.program.routines[it].name == "create") {
            return Statement::Return(Some(Value::local(THIS)));
        }
        Statement::Return(self.result.map(|ty| self.assignable(ty, depth)))
    }

    /// In an override, this often generates a call of the overridden method.
    fn super_call(&mut self) -> Option<Statement> {
        let (program, owner) = (self.program, self.owner?);
        let parent = program.structs[owner].parent?;
        let overridden = program.find_member(parent, &program.routines[self.routine?].name)?;
        let member = &program.members[overridden.id];
        let MemberKind::Method(method) = member.kind else { return None };
        // JassHelper looks only in the direct parent, and only if that is declared above.
        let suits_jasshelper = overridden.host == parent
            && program.layout.is_above(Item::Struct(parent), Item::Struct(owner));
        let has_body = program.structs[overridden.host].kind != StructKind::Interface;
        let is_allowed =
            member.dispatch != Dispatch::Direct && (self.is_mixed() || suits_jasshelper);
        (has_body && is_allowed && self.rng.percent(70)).then(|| {
            let arguments = self.arguments(&program.routines[method].signature.parameters, 0);
            let arguments = [vec![Value::local(THIS)], arguments].concat();
            Statement::Call(Callee::Super(overridden).with(arguments))
        })
    }

    fn default(&mut self, id: MemberId) -> Option<Value> {
        let (program, member) = (self.program, &self.program.members[id]);
        let (field, owner) = (member.field().filter(|it| it.default.is_some())?, member.owner);
        self.owner = Some(owner);
        self.locals = vec![Local { name: "this".into(), ty: Type::Instance(owner) }];
        self.may_call = false;
        let earlier = program.structs[owner].members.iter().filter(|it| **it < id).filter(|it| {
            let other = program.members[**it].field();
            other.is_some_and(|it| it.ty == field.ty && it.shape == Shape::Scalar)
        });
        let this = Value::local(THIS);
        Some(match (self.rng.number(0..=3), field.ty) {
            (0, _) if let Some(&id) = self.rng.choose(earlier) => {
                let member = HostedMember { host: owner, id };
                Value::Read(Lvalue::Member(Receiver::instance(owner, this), member, Vec::new()))
            }
            (1, Type::Integer) => this,
            // JassHelper's allocators are emitted above every function.
            (2, Type::Integer) if self.is_mixed() => Value::Show(self.value(field.ty, 0).into()),
            (2 | 3, Type::Instance(other)) if self.is_mixed() && other < program.root(owner) => {
                self.creation(field.ty, 0)?
            }
            (_, Type::Integer) => Value::Number(self.rng.number(1..=99)),
            _ => self.global_scalar(field.ty)?,
        })
    }

    fn declaration(&mut self) -> Statement {
        let ty = self.any_type();
        let value = self.assignable(ty, 1);
        let local = self.add_local(ty);
        self.visible.push(local);
        Statement::Declare(local, value)
    }

    fn block(&mut self, depth: usize) -> Vec<Statement> {
        let outer = self.visible.clone();
        let block = (0..self.rng.number(1..=2)).map(|_| self.statement(depth - 1)).collect();
        self.visible = outer;
        block
    }

    fn try_statement(&mut self, depth: usize) -> Option<Statement> {
        let (rng, is_mixed) = (self.rng, self.is_mixed());
        let size = if self.routine.is_some() { 2 } else { 3 };
        Some(match rng.number(0..=23) {
            0..=2 => Statement::Print("=".into(), vec![self.value(Type::Integer, size)]),
            3..=7 => {
                let ty = self.any_type();
                let lvalue = self.lvalue(ty, Usage::Write, size)?;
                Statement::Assign(lvalue, None, self.assignable(ty, size - 1))
            }
            8..=10 if is_mixed => {
                let lvalue = self.lvalue(Type::Integer, Usage::Write, size)?;
                let operator = rng.pick(&[Operator::Add, Operator::Subtract, Operator::Multiply]);
                Statement::Assign(lvalue, Some(operator), self.value(Type::Integer, size - 1))
            }
            11 | 12 if is_mixed => {
                let lvalue = self.lvalue(Type::Integer, Usage::Write, size)?;
                Statement::Increment(lvalue, rng.pick(&[Operator::Add, Operator::Subtract]))
            }
            13 if is_mixed => {
                let lvalue = self.lvalue(Type::Integer, Usage::Store, size)?;
                Statement::PrintIncrement { lvalue, is_prefix: rng.percent(50) }
            }
            14 if is_mixed => self.declaration(),
            15..=17 if self.may_call => Statement::Call(self.call(None, size)?),
            18 | 19 if self.may_call => Statement::Call(self.destruction(size - 1)?),
            20 | 21 if depth > 0 => {
                let condition = self.value(Type::Boolean, size);
                let then = self.block(depth);
                Statement::If(
                    condition,
                    then,
                    if rng.percent(40) { self.block(depth) } else { vec![] },
                )
            }
            22 if depth > 0 => {
                let counter = self.add_local(Type::Integer);
                Statement::Repeat { counter, times: 2, body: self.block(depth) }
            }
            23 if rng.percent(30) => Statement::DebugPrint("debug".into()),
            _ => return None,
        })
    }
}
