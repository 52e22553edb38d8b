//! The functions that `main` calls. Each is evaluated as soon as it is written, and kept only if
//! it has no undefined behavior.

use super::declarations::named_types;
use super::lvalues::Usage;
use super::{FUEL, Writer};
use crate::random::rng::Rng;
use crate::random::structs::code::{Lvalue, Operator, Receiver, Statement, Value};
use crate::random::structs::evaluate::{self, State, Store};
use crate::random::structs::lookup::MemberPath;
use crate::random::structs::model::{
    Access, HostedMember, LAST_CELL, Program, Routine, Shape, Type,
};

const ATTEMPTS: usize = 40;
const CALLS_IN_A_STEP: i32 = 4;
const MAX_PRINTED_CELLS: usize = 60;

struct Scenario<'a> {
    rng: &'a Rng,
    program: &'a mut Program,
    paths: &'a [MemberPath],
    state: State,
}

/// Adds the steps, and returns the state after the last step.
pub fn add(rng: &Rng, program: &mut Program, paths: &[MemberPath], state: State) -> State {
    let mut scenario = Scenario { rng, program, paths, state };
    scenario.attempt(|writer| writer.allocate_many());
    scenario.attempt(|writer| Some(writer.first_values()));
    scenario.attempt(|writer| Some(writer.first_delegates()));
    for _ in 0..ATTEMPTS {
        scenario.attempt(|writer| match rng.percent(25) {
            true => writer.member_assignment().map(|it| vec![it]),
            false => Some([writer.leading_locals(), vec![writer.statement(1)]].concat()),
        });
    }
    let cells = rng.shuffled(scenario.state.cells.keys().copied());
    scenario.attempt(|writer| {
        let prints = cells.iter().filter_map(|(store, cell)| writer.print_cell(*store, *cell));
        Some(prints.take(MAX_PRINTED_CELLS).collect())
    });
    scenario.state
}

impl Scenario<'_> {
    fn attempt(&mut self, write: impl FnOnce(&mut Writer) -> Option<Vec<Statement>>) {
        let mut writer = Writer::new(self.rng, self.program, self.paths);
        let Some(mut body) = write(&mut writer) else { return };
        let (locals, name) = (writer.locals, format!("Step{}", self.program.steps.len()));
        let start = body.iter().take_while(|it| matches!(it, Statement::Declare(..))).count();
        let refuel = Statement::Assign(
            Lvalue::Global(FUEL, Vec::new()),
            None,
            Value::Number(CALLS_IN_A_STEP),
        );
        body.splice(start..start, [Statement::Print(name.clone(), Vec::new()), refuel]);
        let id = self.program.routines.len();
        self.program.routines.push(Routine { name, locals, body, ..Routine::default() });
        match evaluate::step(self.program, &self.state, id) {
            Ok(state) => {
                self.state = state;
                self.program.steps.push(id);
            }
            Err(evaluate::Undefined) => self.program.routines.truncate(id),
        }
    }
}

impl Writer<'_> {
    /// Allocates enough instances of one type that later ones lie past the first array, or fail.
    fn allocate_many(&mut self) -> Option<Vec<Statement>> {
        let ty = self.rng.choose(named_types(self.program))?;
        let times = match ty {
            Type::Instance(id)
                if self.program.storage_size(id) > LAST_CELL && self.rng.percent(30) =>
            {
                LAST_CELL - 2
            }
            _ => 5,
        };
        let Value::Call(create) = self.creation(ty, 0)? else { return None };
        let counter = self.add_local(Type::Integer);
        Some(vec![Statement::Repeat { counter, times, body: vec![Statement::Call(create)] }])
    }

    fn first_values(&mut self) -> Vec<Statement> {
        let mut body = Vec::new();
        for (id, global) in self.program.globals.iter().enumerate().skip(FUEL + 1) {
            let indexes = match global.shape {
                Shape::Scalar => Vec::new(),
                Shape::Unsized | Shape::Sized(_) => vec![Value::Number(1)],
                Shape::Grid { .. } => vec![Value::Number(1); 2],
            };
            let value = match global.ty {
                Type::Integer => Some(Value::Number(id as i32)),
                ty => self.creation(ty, 0),
            };
            body.extend(value.map(|it| Statement::Assign(Lvalue::Global(id, indexes), None, it)));
        }
        body
    }

    fn first_delegates(&mut self) -> Vec<Statement> {
        let program = self.program;
        let delegates = self.paths.iter().filter(|it| {
            let field = program.members[it.member.id].field();
            it.delegates.is_empty() && field.is_some_and(|it| it.is_delegate)
        });
        let assignments = delegates.filter_map(|path| {
            let receiver = Receiver::instance(
                path.static_type,
                self.global_scalar(Type::Instance(path.static_type))?,
            );
            let value = self.global_scalar(program.member_type(path.member)?)?;
            let lvalue = Lvalue::Member(receiver, path.member, Vec::new());
            self.can_access(path).then_some(Statement::Assign(lvalue, None, value))
        });
        assignments.collect()
    }

    /// Operators have the most ways to go wrong, so they are generated more often.
    fn member_assignment(&mut self) -> Option<Statement> {
        let program = self.program;
        let path = self
            .path(|it| program.members[it.id].field().is_none() && self.allows(it, Usage::Write))?;
        let (ty, lvalue) =
            (program.member_type(path.member)?, self.member_lvalue(path, Usage::Write, 2)?);
        let is_compound = ty == Type::Integer && self.is_mixed() && self.rng.percent(60);
        let operator = is_compound.then_some(Operator::Add);
        Some(Statement::Assign(lvalue, operator, self.assignable(ty, 1)))
    }

    /// Prints a cell that was assigned, so that a write to the wrong one is detected.
    fn print_cell(&self, store: Store, cell: i32) -> Option<Statement> {
        let (program, number) = (self.program, Value::Number);
        let (lvalue, ty) = match store {
            Store::Global(id) => {
                let global = &program.globals[id];
                (Lvalue::Global(id, indexes_of(global.shape, cell)), global.ty)
            }
            Store::DynamicArray(id) => {
                let declared = &program.dynamic_arrays[id];
                let index = cell % declared.length;
                let array = number(cell - index).cast(Type::Integer, Type::DynamicArray(id)).into();
                (Lvalue::Element { ty: id, array, index: number(index).into() }, declared.element)
            }
            Store::Field(member) => (self.field_cell(member, cell)?, program.member_type(member)?),
        };
        let value = Value::Read(lvalue).cast(ty, Type::Integer);
        (!matches!(ty, Type::Function(_))).then(|| Statement::Print("cell".into(), vec![value]))
    }

    fn field_cell(&self, member: HostedMember, cell: i32) -> Option<Lvalue> {
        let (declared, static_type) = (&self.program.members[member.id], member.host);
        let host = &self.program.structs[static_type];
        let (instance, indexes) = match declared.field()?.shape {
            _ if declared.access == Access::Private => return None,
            shape if declared.is_static => (None, indexes_of(shape, cell)),
            // The cells of a child's array member are not found from its index.
            Shape::Sized(_) if host.parent.is_some() => return None,
            Shape::Sized(size) => (Some(cell / size), vec![Value::Number(cell % size)]),
            _ => (Some(cell), Vec::new()),
        };
        let instance = instance
            .map(|it| Value::Number(it).cast(Type::Integer, Type::Instance(static_type)).into());
        Some(Lvalue::Member(Receiver { static_type, instance }, member, indexes))
    }
}

fn indexes_of(shape: Shape, cell: i32) -> Vec<Value> {
    match shape {
        Shape::Scalar => Vec::new(),
        Shape::Unsized | Shape::Sized(_) => vec![Value::Number(cell)],
        Shape::Grid { height, .. } => {
            vec![Value::Number(cell / height), Value::Number(cell % height)]
        }
    }
}
