//! What a language adds to the evaluator.

use std::collections::VecDeque;

use super::{Closure, Flow, Instance, Machine};
use crate::program::{ConstructId, DeclarationId, NodeId, Opcode, UseId};

/// The result of a hook. The default is the language's value.
type Hook<R, T = <R as Runtime>::Value> = Flow<T, <R as Runtime>::Value>;

/// A language's values, operators and built-ins. Its own state is `machine.runtime`.
///
/// Under another policy, a variable may have no declaration, or one that the front end never made.
pub trait Runtime: Sized {
    type Value: Clone;

    /// Whether `x += f()` reads `x` after `f` has run.
    const UPDATE_READS_LAST: bool = false;

    /// Whether the limit of a counting loop sees the counter at its start.
    const COUNT_STARTS_BEFORE_LIMIT: bool = false;

    /// The language's value for "no value".
    fn nothing() -> Self::Value;

    fn from_closure(closure: Closure<Self::Value>) -> Self::Value;

    /// For a trace or a message.
    fn describe(&self, value: &Self::Value) -> String;

    fn is_true(machine: &mut Machine<Self>, value: &Self::Value) -> Hook<Self, bool>;

    /// The empty value of a variable's type.
    fn zero(machine: &mut Machine<Self>, declaration: Option<DeclarationId>) -> Hook<Self>;

    /// A literal, an operator or any other [`Own`](crate::program::Operation::Intrinsic) operation.
    fn operate(machine: &mut Machine<Self>, code: Opcode, operands: Vec<Self::Value>)
    -> Hook<Self>;

    /// For a closure, this is [`Machine::call`].
    fn call(
        machine: &mut Machine<Self>,
        callee: Self::Value,
        arguments: Vec<Self::Value>,
    ) -> Hook<Self>;

    /// The value of a name that the host provides.
    fn external(machine: &mut Machine<Self>, id: UseId) -> Hook<Self> {
        machine.unsupported(format_args!("`{}`", machine.used_name(id)))
    }

    /// What the host has under the name of a global that the program has not assigned yet.
    fn host_global(_machine: &mut Machine<Self>, _id: UseId) -> Hook<Self, Option<Self::Value>> {
        Ok(None)
    }

    /// Runs once the top level has, to call the program's entry point.
    fn start(_machine: &mut Machine<Self>) -> Hook<Self, ()> {
        Ok(())
    }

    fn form(machine: &mut Machine<Self>, _code: Opcode, _children: &[NodeId]) -> Hook<Self> {
        machine.unsupported("this form")
    }

    /// Assigns to an [`Own`](crate::program::Operation::Intrinsic) operation, such as an array's item.
    fn assign(
        machine: &mut Machine<Self>,
        _code: Opcode,
        _operands: &[Self::Value],
        _value: Self::Value,
    ) -> Hook<Self, ()> {
        machine.error("this cannot be assigned to")
    }

    /// Like [`Self::assign`], and gives what the place then holds, which may not be `value`.
    fn assign_and_read(
        machine: &mut Machine<Self>,
        code: Opcode,
        operands: &[Self::Value],
        value: Self::Value,
    ) -> Hook<Self> {
        Self::assign(machine, code, operands, value.clone()).map(|()| value)
    }

    /// The value that a new variable has under any policy, as an array does.
    fn create(
        _machine: &mut Machine<Self>,
        _declaration: DeclarationId,
    ) -> Hook<Self, Option<Self::Value>> {
        Ok(None)
    }

    /// What a variable holds after `new` is assigned to it.
    fn store(
        _machine: &mut Machine<Self>,
        _declaration: Option<DeclarationId>,
        _old: Option<Self::Value>,
        new: Self::Value,
    ) -> Hook<Self> {
        Ok(new)
    }

    /// A variable's life ends. Parameters are not destroyed.
    fn destroy(
        _machine: &mut Machine<Self>,
        _declaration: DeclarationId,
        _value: Self::Value,
    ) -> Hook<Self, ()> {
        Ok(())
    }

    /// The values for `targets` targets. A target past the last of them gets nothing.
    fn distribute(
        _machine: &mut Machine<Self>,
        values: Vec<Self::Value>,
        _targets: usize,
    ) -> Hook<Self, Vec<Self::Value>> {
        Ok(values)
    }

    /// The result of a function that returns `values`, of which there is at least one.
    fn pack(_machine: &mut Machine<Self>, values: Vec<Self::Value>) -> Hook<Self> {
        Ok(values.into_iter().next().unwrap_or_else(Self::nothing))
    }

    /// Takes the value of a parameter. Without one it gets its default, or else nothing.
    fn take_argument(
        _machine: &mut Machine<Self>,
        _parameter: DeclarationId,
        arguments: &mut VecDeque<Self::Value>,
    ) -> Hook<Self, Option<Self::Value>> {
        Ok(arguments.pop_front())
    }

    /// The value of a call. It runs while the parameters still exist.
    fn finish_call(
        _machine: &mut Machine<Self>,
        _function: ConstructId,
        result: Option<Self::Value>,
    ) -> Hook<Self> {
        Ok(result.unwrap_or_else(Self::nothing))
    }

    /// Whether a case of a switch matches its subject.
    fn matches(
        machine: &mut Machine<Self>,
        _subject: &Self::Value,
        _case: &Self::Value,
    ) -> Hook<Self, bool> {
        machine.unsupported("a switch")
    }

    /// The values of a loop's targets for a pass, counted from 0. `sources` may keep state.
    fn next(
        machine: &mut Machine<Self>,
        _sources: &mut Vec<Self::Value>,
        _pass: usize,
        _targets: usize,
    ) -> Hook<Self, Option<Vec<Self::Value>>> {
        machine.unsupported("a loop over items")
    }

    /// What the targets hold once the items have run out, where the policy empties them.
    fn value_after_iteration(machine: &mut Machine<Self>, _sources: &[Self::Value]) -> Hook<Self> {
        Self::zero(machine, None)
    }

    fn from_instance(machine: &mut Machine<Self>, _instance: Instance<Self::Value>) -> Hook<Self> {
        machine.unsupported("an object")
    }

    fn as_instance(_value: &Self::Value) -> Option<&Instance<Self::Value>> {
        None
    }
}
