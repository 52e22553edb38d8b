//! The runtime: JASS2's values, operators and threads, and the parts of the game that need no map.

mod natives;
mod operators;
mod patch;
mod tables;
mod threads;
mod value;
mod world;

use std::collections::VecDeque;
use std::sync::Arc;

use purview_core::evaluate::{Closure, Flow, Runtime};
use purview_core::program::{DeclarationId, Opcode};
use purview_core::source::span::Span;

pub(super) use self::natives::provides;
pub(super) use self::patch::Patch;
pub(super) use self::tables::{Instruction, Tables, Variable};
pub(super) use self::value::ValueType;
use self::value::{Array, Value};
use self::world::World;

type Machine<'a> = purview_core::evaluate::Machine<'a, Game>;
type Result<T = Value> = Flow<T, Value>;

pub(super) struct Game {
    tables: Arc<Tables>,
    patch: Patch,
    world: World,
    /// The innermost call in progress that the user wrote, and not the API or the compiler.
    written_call: Span,
    /// Whether the last error ends the game, and not only its thread.
    has_crashed: bool,
}

impl Game {
    pub(super) fn new(tables: Arc<Tables>, patch: Patch) -> Self {
        let (world, written_call) = Default::default();
        Self { tables, patch, world, written_call, has_crashed: false }
    }
}

impl Runtime for Game {
    type Value = Value;

    const RUNS_AS_WRITTEN: bool = false;

    fn nothing() -> Value {
        Value::Nothing
    }

    fn from_closure(closure: Closure<Value>) -> Value {
        Value::Code(closure)
    }

    fn describe(&self, value: &Value) -> String {
        value.describe(&self.world)
    }

    fn can_change(value: &Value) -> bool {
        matches!(value, Value::Array(_))
    }

    fn is_true(machine: &mut Machine, value: &Value) -> Result<bool> {
        match value {
            Value::Boolean(value) => Ok(*value),
            Value::Null => Ok(false),
            _ => machine.error(format!(
                "a condition must be a boolean, not {}",
                machine.runtime.describe(value)
            )),
        }
    }

    fn zero(machine: &mut Machine, declaration: Option<DeclarationId>) -> Result {
        Ok(machine
            .runtime
            .tables
            .variable(declaration)
            .map_or(Value::Integer(0), |it| it.kind.zero()))
    }

    fn operate(machine: &mut Machine, code: Opcode, operands: Vec<Value>) -> Result {
        match (machine.runtime.tables.instructions[code as usize].clone(), &operands[..]) {
            (Instruction::Null, _) => Ok(Value::Null),
            (Instruction::Boolean(value), _) => Ok(Value::Boolean(value)),
            (Instruction::Integer(number), _) => Ok(Value::Integer(number)),
            (Instruction::Real(number), _) => Ok(Value::Real(number)),
            (Instruction::String(text), _) => Ok(Value::String(text)),
            (Instruction::Unary(op), [operand]) => operators::unary(machine, op, operand),
            (Instruction::Binary(op), [left, right]) => operators::binary(machine, op, left, right),
            (Instruction::Index, [array, index]) => {
                operators::element(machine, array, index).map(|(array, index)| array.get(index))
            }
            (Instruction::Native(name, native), _) => {
                natives::call(machine, &name, native, operands)
            }
            (Instruction::NativeCode(name), _) => Ok(Value::NativeCode(name)),
            (Instruction::External(name), _) => {
                let assigned = machine.runtime.world.assigned_handles.get(&name).cloned();
                let known = assigned.or_else(|| natives::constant(&name, machine.runtime.patch));
                known.map_or_else(|| natives::missing(machine, &name), Ok)
            }
            _ => machine.unsupported("this form"),
        }
    }

    fn assign(machine: &mut Machine, code: Opcode, operands: &[Value], value: Value) -> Result<()> {
        match (&machine.runtime.tables.instructions[code as usize], operands) {
            (Instruction::Index, [array, index]) => {
                let (array, index) = operators::element(machine, array, index)?;
                let is_new = array.set(index, value);
                machine.allocate(usize::from(is_new) * size_of::<Value>())
            }
            // Any other value may need a conversion to the variable's type, which is not known.
            (Instruction::External(name), _)
                if machine.runtime.tables.plan.is_some() && matches!(value, Value::Handle(_)) =>
            {
                machine.runtime.world.assigned_handles.insert(name.clone(), value);
                Ok(())
            }
            (Instruction::External(name), _) => natives::missing(machine, name),
            _ => machine.error("this cannot be assigned to"),
        }
    }

    fn call(machine: &mut Machine, callee: Value, arguments: Vec<Value>) -> Result {
        let at = machine.at;
        match callee {
            Value::Code(closure) => {
                let written = threads::written_place(machine);
                let outer = std::mem::replace(&mut machine.runtime.written_call, written);
                let result = machine.call(&closure, arguments);
                machine.runtime.written_call = outer;
                threads::attribute_to_call(result, at)
            }
            Value::NativeCode(name) => {
                natives::call(machine, &name, natives::find(&name), arguments)
            }
            other => {
                machine.error(format!("{} cannot be called", machine.runtime.describe(&other)))
            }
        }
    }

    fn start(machine: &mut Machine) -> Result<()> {
        let result = threads::start_program(machine).and_then(|()| natives::expire_timers(machine));
        natives::report_stubs(machine);
        result
    }

    fn create(machine: &mut Machine, declaration: DeclarationId) -> Result<Option<Value>> {
        match machine.runtime.tables.variable(Some(declaration)) {
            Some(Variable { initial_value_global: Some(global), .. }) => {
                machine.read(global).map(Some)
            }
            Some(Variable { is_array: true, kind, .. }) => Ok(Some(Value::Array(Array::new(kind)))),
            _ => Ok(None),
        }
    }

    fn store(
        machine: &mut Machine,
        declaration: Option<DeclarationId>,
        _: Option<Value>,
        new: Value,
    ) -> Result {
        Ok(machine.runtime.tables.variable(declaration).unwrap_or_default().kind.convert(new))
    }

    fn take_argument(
        machine: &mut Machine,
        parameter: DeclarationId,
        arguments: &mut VecDeque<Value>,
    ) -> Result<Option<Value>> {
        arguments.pop_front().map(|it| Self::store(machine, Some(parameter), None, it)).transpose()
    }
}
