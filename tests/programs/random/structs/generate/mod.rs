//! Generates a program: its declarations, their layout, their bodies, and the steps of `main`.

mod bodies;
mod declarations;
mod lvalues;
mod members;
mod names;
mod sections;
mod steps;
mod values;

use super::evaluate::{self, State};
use super::lookup::MemberPath;
use super::model::{Dialect, GlobalId, Local, LocalId, Program, RoutineId, StructId, Type};
use crate::random::rng::Rng;

/// Counts down the calls that a step may still make, so that routines can call each other freely.
const FUEL: GlobalId = 0;

/// Returns the program and its final state.
pub fn program(rng: &Rng, dialect: Dialect) -> (Program, State) {
    loop {
        let mut program = declarations::declare(rng, dialect);
        sections::arrange(rng, &mut program);
        let paths = Vec::from_iter((0..program.structs.len()).flat_map(|it| program.paths(it)));
        bodies::fill(rng, &mut program, &paths);
        if let Ok(state) = evaluate::initialize(&program) {
            let state = steps::add(rng, &mut program, &paths, state);
            return (program, state);
        }
    }
}

/// Writes the code of one routine, or one field's default.
struct Writer<'a> {
    rng: &'a Rng,
    program: &'a Program,
    paths: &'a [MemberPath],
    routine: Option<RoutineId>,
    owner: Option<StructId>,
    result: Option<Type>,
    locals: Vec<Local>,
    visible: Vec<LocalId>,
    may_call: bool,
    /// A local for `n++` in an index.
    index_counter: Option<LocalId>,
    /// The order of increments within a statement is not under test, so each statement has at most
    /// one.
    may_increment: bool,
}

impl<'a> Writer<'a> {
    fn new(rng: &'a Rng, program: &'a Program, paths: &'a [MemberPath]) -> Self {
        Self {
            rng,
            program,
            paths,
            routine: None,
            owner: None,
            result: None,
            locals: Vec::new(),
            visible: Vec::new(),
            may_call: true,
            index_counter: None,
            may_increment: false,
        }
    }

    fn is_mixed(&self) -> bool {
        self.program.dialect == Dialect::Mixed
    }

    fn any_type(&self) -> Type {
        declarations::any_type(self.rng, self.program, self.owner)
    }

    /// The new local is not yet visible.
    fn add_local(&mut self, ty: Type) -> LocalId {
        self.locals.push(Local { name: names::local(self.rng, &self.locals), ty });
        self.locals.len() - 1
    }
}
