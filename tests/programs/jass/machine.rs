//! Executes a checked program: variables, statements, calls and threads.

use std::collections::HashMap;

use super::syntax::{Call, Expression, Function, Program, Statement, StatementKind, Variable};
use super::value::{Stop, Value};
use super::world::World;
use super::{Outcome, api, natives, operators};

const MAX_STEPS: u32 = 1_000_000;
const MAX_CALL_DEPTH: u32 = 300;
/// The size of an array in the oldest patch that maps are built for.
const ARRAY_CELLS: i32 = 8192;

pub fn run(program: &Program) -> Result<Outcome, String> {
    let mut machine = Machine {
        functions: program.functions.iter().map(|f| (&*f.signature.name, f)).collect(),
        ..Machine::default()
    };
    match machine.run_program(program) {
        Ok(()) => Ok(Outcome { groups_left: machine.world.group_count(), ..machine.outcome }),
        Err(Stop::Thread(reason) | Stop::Game(reason)) => Err(reason),
    }
}

#[derive(Default)]
pub struct Machine<'a> {
    pub world: World,
    pub outcome: Outcome,
    functions: HashMap<&'a str, &'a Function>,
    globals: Variables<'a>,
    steps: u32,
    depth: u32,
    line: usize,
}

type Variables<'a> = HashMap<&'a str, Storage<'a>>;

/// The cells that have been set. A scalar has only cell 0.
struct Storage<'a> {
    variable: &'a Variable,
    cells: HashMap<i32, Value>,
}

enum Flow {
    Next,
    ExitLoop,
    Return(Value),
}

impl<'a> Storage<'a> {
    fn new(variable: &'a Variable, initial: Option<Value>) -> Self {
        let cells = initial.map(|value| (0, value.converted_to(&variable.type_name)));
        Self { variable, cells: cells.into_iter().collect() }
    }
}

impl<'a> Machine<'a> {
    /// Runs a function in a thread of its own, and returns null if that thread dies.
    pub fn start_thread(&mut self, name: &str) -> Result<Value, Stop> {
        let function = self.functions.get(name).filter(|f| f.signature.parameters.is_empty());
        let missing = || Stop::Game(format!("no function `{name}` that takes nothing"));
        match self.enter(function.ok_or_else(missing)?, Vec::new()) {
            Err(Stop::Thread(reason)) => {
                self.outcome.dead_threads.push(format!("line {}: {reason}", self.line));
                Ok(Value::Null)
            }
            finished => finished,
        }
    }

    pub fn step(&mut self) -> Result<(), Stop> {
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return Err(Stop::Game(format!("line {}: the step limit is reached", self.line)));
        }
        Ok(())
    }

    fn run_program(&mut self, program: &'a Program) -> Result<(), Stop> {
        for global in &program.globals {
            let initial = self.optional(global.initial.as_ref(), &Variables::new())?;
            self.globals.insert(&global.name, Storage::new(global, initial));
        }
        self.start_thread("main")?;
        natives::expire_timers(self)
    }

    fn enter(&mut self, function: &'a Function, arguments: Vec<Value>) -> Result<Value, Stop> {
        if self.depth == MAX_CALL_DEPTH {
            return Err(Stop::Game(format!("line {}: calls are nested too deeply", self.line)));
        }
        self.depth += 1;
        let result = self.body(function, arguments);
        self.depth -= 1;
        result
    }

    fn body(&mut self, function: &'a Function, arguments: Vec<Value>) -> Result<Value, Stop> {
        let mut locals = Variables::new();
        for (parameter, argument) in function.signature.parameters.iter().zip(arguments) {
            locals.insert(&parameter.name, Storage::new(parameter, Some(argument)));
        }
        for local in &function.locals {
            self.line = local.line;
            // A local already hides a global inside its own initial value.
            locals.insert(&local.name, Storage::new(local, None));
            let initial = self.optional(local.initial.as_ref(), &locals)?;
            locals.insert(&local.name, Storage::new(local, initial));
        }
        let flow = self.block(&function.body, &mut locals)?;
        for local in function.locals.iter().filter(|local| !local.is_array) {
            if locals[&*local.name].cells.values().any(|value| self.world.is_counted(value)) {
                self.outcome.leaks.insert(format!("{}.{}", function.signature.name, local.name));
            }
        }
        Ok(match flow {
            Flow::Return(value) => value,
            Flow::Next | Flow::ExitLoop => Value::Null,
        })
    }

    fn block(&mut self, block: &'a [Statement], locals: &mut Variables<'a>) -> Result<Flow, Stop> {
        self.step()?;
        for statement in block {
            self.line = statement.line;
            self.step()?;
            match self.execute(&statement.kind, locals)? {
                Flow::Next => {}
                leaving => return Ok(leaving),
            }
        }
        Ok(Flow::Next)
    }

    fn execute(
        &mut self,
        kind: &'a StatementKind,
        locals: &mut Variables<'a>,
    ) -> Result<Flow, Stop> {
        match kind {
            StatementKind::Set { name, index, value } => {
                let cell = self.cell(index.as_ref(), locals)?;
                let value = self.evaluate(value, locals)?;
                let storage = locals.get_mut(&**name).or(self.globals.get_mut(&**name));
                let storage = storage.expect("the checker found the variable");
                storage.cells.insert(cell, value.converted_to(&storage.variable.type_name));
            }
            StatementKind::Call(call) => drop(self.call(call, locals)?),
            StatementKind::If { arms, otherwise } => {
                for (condition, arm) in arms {
                    if self.evaluate(condition, locals)?.is_true() {
                        return self.block(arm, locals);
                    }
                }
                return self.block(otherwise, locals);
            }
            StatementKind::Loop(body) => loop {
                match self.block(body, locals)? {
                    Flow::Next => {}
                    Flow::ExitLoop => break,
                    returned @ Flow::Return(_) => return Ok(returned),
                }
            },
            StatementKind::ExitWhen(condition) => {
                if self.evaluate(condition, locals)?.is_true() {
                    return Ok(Flow::ExitLoop);
                }
            }
            StatementKind::Return(value) => {
                let value = self.optional(value.as_ref(), locals)?;
                return Ok(Flow::Return(value.unwrap_or(Value::Null)));
            }
        }
        Ok(Flow::Next)
    }

    fn evaluate(&mut self, expression: &Expression, locals: &Variables) -> Result<Value, Stop> {
        Ok(match expression {
            Expression::Null => Value::Null,
            Expression::Boolean(value) => Value::Boolean(*value),
            Expression::Integer(value) => Value::Integer(*value),
            Expression::Real(value) => Value::Real(*value),
            Expression::Text(bytes) => Value::Text(bytes.clone()),
            Expression::Code(name) => Value::Code(name.clone()),
            Expression::Read { name, index } => {
                let cell = self.cell(index.as_deref(), locals)?;
                self.read(name, cell, locals)?
            }
            Expression::Call(call) => self.call(call, locals)?,
            Expression::Unary(operator, operand) => {
                operators::unary(operator, self.evaluate(operand, locals)?)
            }
            Expression::Binary(left, operator, right) => {
                let left = self.evaluate(left, locals)?;
                match (*operator, left.is_true()) {
                    ("and", false) | ("or", true) => left,
                    ("and" | "or", _) => self.evaluate(right, locals)?,
                    _ => operators::binary(&left, operator, &self.evaluate(right, locals)?)?,
                }
            }
        })
    }

    fn optional(
        &mut self,
        expression: Option<&Expression>,
        locals: &Variables,
    ) -> Result<Option<Value>, Stop> {
        expression.map(|expression| self.evaluate(expression, locals)).transpose()
    }

    fn cell(&mut self, index: Option<&Expression>, locals: &Variables) -> Result<i32, Stop> {
        match self.optional(index, locals)?.map_or(0, |index| index.integer()) {
            cell @ 0..ARRAY_CELLS => Ok(cell),
            cell => Err(Stop::Thread(format!("the index {cell} is outside the array"))),
        }
    }

    fn read(&self, name: &str, cell: i32, locals: &Variables) -> Result<Value, Stop> {
        let Some(Storage { variable, cells }) = locals.get(name).or(self.globals.get(name)) else {
            return Ok(match api::INTEGERS.iter().find(|&&(constant, _)| constant == name) {
                Some(&(_, value)) => Value::Integer(value),
                None => Value::Event(name.into()),
            });
        };
        match cells.get(&cell) {
            Some(value) => Ok(value.clone()),
            None if variable.is_array => Ok(Value::zero(&variable.type_name)),
            None => Err(Stop::Thread(format!("`{name}` is read before it is set"))),
        }
    }

    fn call(&mut self, call: &Call, locals: &Variables) -> Result<Value, Stop> {
        let arguments = call.arguments.iter().map(|argument| self.evaluate(argument, locals));
        let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
        match self.functions.get(&*call.name) {
            Some(function) => self.enter(function, arguments),
            None => natives::call(self, &call.name, &arguments),
        }
    }
}
