//! The functions that `main` calls. Each is evaluated as soon as it is written, and kept only if
//! all that it does has a meaning.

use super::declarations::named_types;
use super::places::Usage;
use super::{FUEL, Writer};
use crate::random::structs::code::{Operator, Place, Receiver, Statement, Value};
use crate::random::structs::dice::Dice;
use crate::random::structs::evaluate::{self, State, Store};
use crate::random::structs::lookup::Route;
use crate::random::structs::model::{
    Access, HostedMember, LAST_CELL, Program, Routine, Shape, Type,
};

const ATTEMPTS: usize = 40;
const CALLS_IN_A_STEP: i32 = 4;
const MAX_AUDITED_CELLS: usize = 60;

struct Scenario<'a> {
    dice: &'a Dice,
    program: &'a mut Program,
    routes: &'a [Route],
    state: State,
}

/// Gives the state after the last step.
pub fn add(dice: &Dice, program: &mut Program, routes: &[Route], state: State) -> State {
    let mut scenario = Scenario { dice, program, routes, state };
    scenario.attempt(|writer| writer.crowd());
    scenario.attempt(|writer| Some(writer.first_values()));
    scenario.attempt(|writer| Some(writer.first_delegates()));
    for _ in 0..ATTEMPTS {
        scenario.attempt(|writer| match dice.percent(25) {
            true => writer.member_assignment().map(|it| vec![it]),
            false => Some([writer.leading_locals(), vec![writer.statement(1)]].concat()),
        });
    }
    let cells = dice.shuffled(scenario.state.cells.keys().copied());
    scenario.attempt(|writer| {
        let audits = cells.iter().filter_map(|(store, cell)| writer.audit(*store, *cell));
        Some(audits.take(MAX_AUDITED_CELLS).collect())
    });
    scenario.state
}

impl Scenario<'_> {
    fn attempt(&mut self, write: impl FnOnce(&mut Writer) -> Option<Vec<Statement>>) {
        let mut writer = Writer::new(self.dice, self.program, self.routes);
        let Some(mut body) = write(&mut writer) else { return };
        let (locals, name) = (writer.locals, format!("Step{}", self.program.steps.len()));
        let start = body.iter().take_while(|it| matches!(it, Statement::Declare(..))).count();
        let refuel = Statement::Assign(
            Place::Global(FUEL, Vec::new()),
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
    /// Creates so many of one type that later ones lie past the first array, or find no room.
    fn crowd(&mut self) -> Option<Vec<Statement>> {
        let ty = self.dice.choose(named_types(self.program))?;
        let times = match ty {
            Type::Instance(id)
                if self.program.storage_size(id) > LAST_CELL && self.dice.percent(30) =>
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
            body.extend(value.map(|it| Statement::Assign(Place::Global(id, indexes), None, it)));
        }
        body
    }

    fn first_delegates(&mut self) -> Vec<Statement> {
        let program = self.program;
        let delegates = self.routes.iter().filter(|it| {
            let field = program.members[it.member.id].field();
            it.delegates.is_empty() && field.is_some_and(|it| it.is_delegate)
        });
        let assignments = delegates.filter_map(|route| {
            let receiver =
                Receiver::instance(route.holder, self.global_scalar(Type::Instance(route.holder))?);
            let value = self.global_scalar(program.member_type(route.member)?)?;
            let place = Place::Member(receiver, route.member, Vec::new());
            self.reaches(route).then_some(Statement::Assign(place, None, value))
        });
        assignments.collect()
    }

    /// Operators have the most ways to go wrong, so they get more than their share.
    fn member_assignment(&mut self) -> Option<Statement> {
        let program = self.program;
        let route = self.route(|it| {
            program.members[it.id].field().is_none() && self.allows(it, Usage::Write)
        })?;
        let (ty, place) =
            (program.member_type(route.member)?, self.member_place(route, Usage::Write, 2)?);
        let is_compound = ty == Type::Integer && self.is_mixed() && self.dice.percent(60);
        let operator = is_compound.then_some(Operator::Add);
        Some(Statement::Assign(place, operator, self.assignable(ty, 1)))
    }

    /// Prints a cell that was assigned, so that a write to the wrong one cannot go unseen.
    fn audit(&self, store: Store, cell: i32) -> Option<Statement> {
        let (program, number) = (self.program, Value::Number);
        let (place, ty) = match store {
            Store::Global(id) => {
                let global = &program.globals[id];
                (Place::Global(id, indexes_of(global.shape, cell)), global.ty)
            }
            Store::DynamicArray(id) => {
                let declared = &program.dynamic_arrays[id];
                let index = cell % declared.length;
                let array = number(cell - index).cast(Type::Integer, Type::DynamicArray(id)).into();
                (Place::Element { ty: id, array, index: number(index).into() }, declared.element)
            }
            Store::Field(member) => (self.field_cell(member, cell)?, program.member_type(member)?),
        };
        let value = Value::Read(place).cast(ty, Type::Integer);
        (!matches!(ty, Type::Function(_))).then(|| Statement::Print("cell".into(), vec![value]))
    }

    fn field_cell(&self, member: HostedMember, cell: i32) -> Option<Place> {
        let (declared, holder) = (&self.program.members[member.id], member.host);
        let host = &self.program.structs[holder];
        let (instance, indexes) = match declared.field()?.shape {
            _ if declared.access == Access::Private => return None,
            shape if declared.is_static => (None, indexes_of(shape, cell)),
            // The cells of a child's array member are not found from its index.
            Shape::Sized(_) if host.parent.is_some() => return None,
            Shape::Sized(size) => (Some(cell / size), vec![Value::Number(cell % size)]),
            _ => (Some(cell), Vec::new()),
        };
        let instance =
            instance.map(|it| Value::Number(it).cast(Type::Integer, Type::Instance(holder)).into());
        Some(Place::Member(Receiver { holder, instance }, member, indexes))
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
