//! The values of a sketch: numbers, functions and objects.

use purview_core::evaluate::{Closure, Flow, Instance, Machine, Runtime};
use purview_core::program::{DeclarationId, Opcode};

use super::MAIN;

/// How a variable without a value is printed.
pub const NOTHING: &str = "nothing";

/// The opcodes below these three are number literals.
pub(super) const PRINT: Opcode = Opcode::MAX;
/// Stores a function, to be called after `main` returns.
pub(super) const DEFER: Opcode = Opcode::MAX - 1;
/// Ignores its operand and returns false.
pub(super) const ALWAYS_FALSE: Opcode = Opcode::MAX - 2;

#[derive(Default)]
pub(super) struct Numbers {
    deferred: Vec<Value>,
}

#[derive(Clone)]
pub(super) enum Value {
    Nothing,
    Number(u32),
    Function(Closure<Value>),
    Object(Instance<Value>),
}

type Result<T = Value> = Flow<T, Value>;

impl Runtime for Numbers {
    type Value = Value;

    fn nothing() -> Value {
        Value::Nothing
    }

    fn from_closure(closure: Closure<Value>) -> Value {
        Value::Function(closure)
    }

    fn describe(&self, value: &Value) -> String {
        match value {
            Value::Nothing => NOTHING.into(),
            Value::Number(number) => number.to_string(),
            Value::Function(_) => "a function".into(),
            Value::Object(_) => "an object".into(),
        }
    }

    fn is_true(_: &mut Machine<Self>, value: &Value) -> Result<bool> {
        Ok(!matches!(value, Value::Nothing))
    }

    fn zero(_: &mut Machine<Self>, _: Option<DeclarationId>) -> Result {
        Ok(Value::Number(0))
    }

    fn operate(machine: &mut Machine<Self>, code: Opcode, mut operands: Vec<Value>) -> Result {
        match (code, operands.pop()) {
            (PRINT, Some(value)) => {
                machine.print(&(machine.runtime.describe(&value) + "\n")).map(|()| value)
            }
            (DEFER, Some(function)) => {
                machine.runtime.deferred.push(function);
                Ok(Value::Nothing)
            }
            (ALWAYS_FALSE, _) => Ok(Value::Nothing),
            (number, _) => Ok(Value::Number(number)),
        }
    }

    fn call(machine: &mut Machine<Self>, callee: Value, arguments: Vec<Value>) -> Result {
        match callee {
            Value::Function(closure) => machine.call(&closure, arguments),
            other => {
                machine.error(format!("{} cannot be called", machine.runtime.describe(&other)))
            }
        }
    }

    fn start(machine: &mut Machine<Self>) -> Result<()> {
        let Some(main) = machine.graph.lookup_global(MAIN) else { return Ok(()) };
        let main = machine.read(main)?;
        machine.runtime.deferred.insert(0, main);
        for index in 0.. {
            let Some(function) = machine.runtime.deferred.get(index).cloned() else { break };
            Self::call(machine, function, Vec::new())?;
        }
        Ok(())
    }

    fn next(
        _: &mut Machine<Self>,
        sources: &mut Vec<Value>,
        iteration: usize,
        _: usize,
    ) -> Result<Option<Vec<Value>>> {
        Ok(sources.get(iteration).map(|item| vec![item.clone()]))
    }

    fn from_instance(_: &mut Machine<Self>, instance: Instance<Value>) -> Result {
        Ok(Value::Object(instance))
    }

    fn as_instance(value: &Value) -> Option<&Instance<Value>> {
        match value {
            Value::Object(instance) => Some(instance),
            _ => None,
        }
    }
}
