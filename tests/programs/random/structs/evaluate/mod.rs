//! Runs the model by the rules of vJass. Every value is a 32-bit integer.

mod calls;
mod life_cycle;
mod lvalues;
mod state;

pub use state::{State, Store};

use super::code::{Lvalue, Operator, Statement, Value};
use super::feature::Feature;
use super::layout::{Item, SectionKind};
use super::model::{HostedMember, Program, RoutineId, Shape, StructId, StructKind};

/// The program has undefined behavior in vJass, such as a call through an interface on an index
/// of another type, or it ran for too long. The generator then tries something else.
pub struct Undefined;

type Outcome<T> = Result<T, Undefined>;

/// Keeps one step's part of the output short enough to read.
const MAX_LINES: usize = 80;

struct Machine<'a> {
    program: &'a Program,
    state: &'a mut State,
    depth: usize,
    line_limit: usize,
}

#[derive(Default)]
struct Frame {
    locals: Vec<i32>,
    /// The struct that `thistype` means.
    host: Option<StructId>,
}

enum Flow {
    Next,
    Return(i32),
}

/// Runs the initializers of modules, of structs, of libraries and of scopes, in that order.
pub fn initialize(program: &Program) -> Outcome<State> {
    let mut state = State::default();
    let mut machine = Machine { program, state: &mut state, depth: 0, line_limit: MAX_LINES };
    let structs = program.layout.sorted_items().filter_map(|item| match item {
        Item::Struct(id) if program.structs[id].kind != StructKind::Module => Some(id),
        _ => None,
    });
    let structs = Vec::from_iter(structs);
    for &host in &structs {
        for on_init in program.modules(host).iter().filter_map(|it| program.structs[*it].on_init) {
            machine.record(Feature::ModuleInitializer);
            machine.run(on_init, Some(host), Vec::new())?;
        }
    }
    for &host in &structs {
        if let Some(on_init) = program.structs[host].on_init {
            machine.run(on_init, Some(host), Vec::new())?;
        }
    }
    for kind in [SectionKind::Library, SectionKind::Scope] {
        let sections = program.layout.sorted_sections().into_iter().filter(|it| it.kind == kind);
        for initializer in sections.filter_map(|it| it.initializer) {
            machine.run(initializer, None, Vec::new())?;
        }
    }
    Ok(state)
}

/// The state after a call of the function `step`.
pub fn step(program: &Program, before: &State, step: RoutineId) -> Outcome<State> {
    let mut state = before.clone();
    let line_limit = state.printed.len() + MAX_LINES;
    Machine { program, state: &mut state, depth: 0, line_limit }.run(step, None, Vec::new())?;
    Ok(state)
}

impl Machine<'_> {
    fn record(&mut self, feature: Feature) {
        self.state.features.insert(feature);
    }

    fn record_if(&mut self, condition: bool, feature: Feature) {
        if condition {
            self.record(feature);
        }
    }

    fn print(&mut self, text: String) -> Outcome<()> {
        self.state.printed.push(state::Line { text, is_debug: false }.into());
        require(self.state.printed.len() <= self.line_limit)
    }

    fn print_in_debug_mode(&mut self, text: String) -> Outcome<()> {
        self.state.printed.push(state::Line { text, is_debug: true }.into());
        require(self.state.printed.len() <= self.line_limit)
    }

    /// In the code of a module, the module stands for the struct that implements it.
    fn resolve(&self, frame: &Frame, id: StructId) -> StructId {
        frame.host.filter(|_| self.program.structs[id].kind == StructKind::Module).unwrap_or(id)
    }

    fn resolve_member(&mut self, frame: &Frame, member: HostedMember) -> HostedMember {
        let owner = &self.program.structs[self.program.members[member.id].owner];
        self.record_if(owner.kind == StructKind::Module, Feature::ModuleMember);
        HostedMember { host: self.resolve(frame, member.host), ..member }
    }

    fn block(&mut self, frame: &mut Frame, statements: &[Statement]) -> Outcome<Flow> {
        for statement in statements {
            if let flow @ Flow::Return(_) = self.statement(frame, statement)? {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    fn statement(&mut self, frame: &mut Frame, statement: &Statement) -> Outcome<Flow> {
        match statement {
            Statement::Declare(local, value) => frame.locals[*local] = self.value(frame, value)?,
            Statement::Print(label, values) => {
                let values = self.values(frame, values)?;
                self.print(values.iter().fold(label.clone(), |text, it| format!("{text} {it}")))?;
            }
            Statement::DebugPrint(label) => self.print_in_debug_mode(label.clone())?,
            Statement::Assign(lvalue, None, value) => {
                let location =
                    self.locate_for_write(frame, lvalue, Feature::AssignmentWithEffects)?;
                let value = self.value(frame, value)?;
                self.write(frame, &location, value)?;
            }
            Statement::Assign(lvalue, Some(operator), value) => {
                let location =
                    self.locate_for_write(frame, lvalue, Feature::CompoundAssignmentWithEffects)?;
                let old = self.read(frame, &location)?;
                let new = apply(old, *operator, self.value(frame, value)?);
                self.write(frame, &location, new)?;
            }
            Statement::Increment(lvalue, operator) => {
                _ = self.increment(frame, lvalue, *operator)?
            }
            Statement::PrintIncrement { lvalue, is_prefix } => {
                let (old, new) = self.increment(frame, lvalue, Operator::Add)?;
                self.print(if *is_prefix { new } else { old }.to_string())?;
            }
            Statement::Call(call) => _ = self.call(frame, call)?,
            Statement::If(condition, then, otherwise) => {
                let arm = if self.value(frame, condition)? != 0 { then } else { otherwise };
                return self.block(frame, arm);
            }
            Statement::Repeat { times, body, .. } => {
                for _ in 0..*times {
                    if let flow @ Flow::Return(_) = self.block(frame, body)? {
                        return Ok(flow);
                    }
                }
            }
            Statement::Return(None) => return Ok(Flow::Return(0)),
            Statement::Return(Some(value)) => return self.value(frame, value).map(Flow::Return),
        }
        Ok(Flow::Next)
    }

    /// Returns the old value and the new one.
    fn increment(
        &mut self,
        frame: &mut Frame,
        lvalue: &Lvalue,
        operator: Operator,
    ) -> Outcome<(i32, i32)> {
        let location = self.locate_for_write(frame, lvalue, Feature::IncrementWithEffects)?;
        let old = self.read(frame, &location)?;
        let new = apply(old, operator, 1);
        self.write(frame, &location, new)?;
        Ok((old, new))
    }

    fn values(&mut self, frame: &mut Frame, values: &[Value]) -> Outcome<Vec<i32>> {
        values.iter().map(|it| self.value(frame, it)).collect()
    }

    fn value(&mut self, frame: &mut Frame, value: &Value) -> Outcome<i32> {
        Ok(match value {
            Value::Number(number) => *number,
            Value::Boolean(truth) => i32::from(*truth),
            Value::Read(lvalue) | Value::Delegate(lvalue) => {
                self.record_delegate(value);
                let location = self.locate(frame, lvalue)?;
                self.read(frame, &location)?
            }
            Value::PostIncrement(local) => {
                frame.locals[*local] += 1;
                frame.locals[*local] - 1
            }
            Value::Show(value) => {
                let value = self.value(frame, value)?;
                self.print(value.to_string())?;
                value
            }
            Value::Modulo(value, divisor) => self.value(frame, value)?.rem_euclid(*divisor),
            Value::Binary(left, operator, right) => match (self.value(frame, left)?, operator) {
                (0, Operator::And) => 0,
                (1, Operator::Or) => 1,
                (left, _) => apply(left, *operator, self.value(frame, right)?),
            },
            Value::Not(value) => 1 - self.value(frame, value)?,
            Value::Overloaded(id, left, operator, right) => {
                self.compare(frame, *id, left, *operator, right)?
            }
            Value::Cast { value, .. } => self.value(frame, value)?,
            Value::Call(call) => self.call(frame, call)?,
            // Function values are only ever called, so any numbering works that leaves 0 unused.
            Value::Function(_, routine) => *routine as i32 + 1,
            Value::HasTag { instance, static_type, tag } => {
                let instance = self.value(frame, instance)?;
                i32::from(self.tag(*static_type, instance)? == *tag)
            }
            Value::Exists(instance, method) => {
                let instance = self.value(frame, instance)?;
                let name = &self.program.members[method.id].name;
                let found = self.program.find_member(self.tag(method.host, instance)?, name);
                i32::from(found != Some(*method))
            }
            Value::Size(global) => match self.program.globals[*global].shape {
                Shape::Sized(size) => size,
                Shape::Grid { width, height } => width * height,
                Shape::Scalar | Shape::Unsized => return Err(Undefined),
            },
        })
    }
}

fn apply(left: i32, operator: Operator, right: i32) -> i32 {
    match operator {
        Operator::Add => left.wrapping_add(right),
        Operator::Subtract => left.wrapping_sub(right),
        Operator::Multiply => left.wrapping_mul(right),
        Operator::Less => i32::from(left < right),
        Operator::Greater => i32::from(left > right),
        Operator::Equal => i32::from(left == right),
        Operator::Unequal => i32::from(left != right),
        Operator::And => left & right,
        Operator::Or => left | right,
    }
}

fn require(is_defined: bool) -> Outcome<()> {
    if is_defined { Ok(()) } else { Err(Undefined) }
}
