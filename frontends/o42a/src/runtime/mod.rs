//! The o42a runtime. An expression evaluates to an *object*, and [`values::value_of`] computes the
//! object's *value*.
//!
//! A missing value is [`Value::False`]. If the object itself is missing, the statement fails
//! immediately.

mod assignments;
mod definitions;
mod derivation;
mod fields;
mod heap;
mod links;
mod names;
mod operators;
mod phrases;
mod program;
mod text;
mod values;

use std::sync::Arc;

use purview_core::evaluate::{
    self, Closure, Flow, Interrupt, MAX_CALLS, Runtime, RuntimeErrorKind, SentenceExit,
};
use purview_core::program::{DeclarationId, NodeId, NodeKind, Opcode, Operation};

use self::heap::{Heap, ObjectId, Value};
use crate::lower::opcodes::{Instruction, Literal, Tables, UnsupportedFeature};

type Machine<'a> = evaluate::Machine<'a, O42a>;
type Result<T = Value> = Flow<T, Value>;

pub(super) struct O42a {
    tables: Arc<Tables>,
    heap: Heap,
    /// The definitions whose claims are running, each as its object and its index in that object.
    claims: Vec<(ObjectId, usize)>,
    /// The current depth of fields, links and objects whose evaluation depends on one another.
    depth: usize,
}

impl O42a {
    pub(super) fn new(tables: Arc<Tables>) -> Self {
        Self { tables, heap: Heap::default(), claims: Vec::new(), depth: 0 }
    }
}

impl Runtime for O42a {
    type Value = Value;

    fn nothing() -> Value {
        Value::Nothing
    }

    /// An object's sentences are called as a function, but that function is never a value.
    fn from_closure(_: Closure<Value>) -> Value {
        Value::Nothing
    }

    fn describe(&self, value: &Value) -> String {
        text::describe(&self.heap, value)
    }

    fn is_true(machine: &mut Machine, value: &Value) -> Result<bool> {
        Ok(!matches!(values::value_of(machine, value.clone())?, Value::False))
    }

    fn zero(_: &mut Machine, _: Option<DeclarationId>) -> Result {
        Ok(Value::Integer(0))
    }

    fn operate(machine: &mut Machine, code: Opcode, operands: Vec<Value>) -> Result {
        match (machine.runtime.tables.instructions[code as usize].clone(), operands.as_slice()) {
            (Instruction::Literal(Literal::False), _) => Ok(Value::False),
            (Instruction::Literal(Literal::Integer(it)), _) => Ok(Value::Integer(it)),
            (Instruction::Literal(Literal::Float(it)), _) => Ok(Value::Float(it)),
            (Instruction::Literal(Literal::String(it)), _) => Ok(Value::String(it)),
            (Instruction::Literal(Literal::Invalid(message)), _) => machine.error(message),
            (Instruction::Row, _) => heap::add_row(machine, operands, None, false),
            (Instruction::FollowLink, [link]) => links::follow(machine, link.clone()),
            (Instruction::Adapt, [object, to]) => values::adapt(machine, object.clone(), to),
            (Instruction::TypeArgument, [argument, to]) => links::with_type(machine, argument, to),
            (Instruction::Local, [object]) => values::local(machine, object.clone()),
            (Instruction::SelfAssignment, [object]) => {
                definitions::self_assignment(machine, object.clone())
            }
            _ => machine.unsupported("this form"),
        }
    }

    fn form(machine: &mut Machine, code: Opcode, children: &[NodeId]) -> Result {
        match (&machine.runtime.tables.instructions[code as usize].clone(), children) {
            (Instruction::Name(id), _) => names::plain(machine, *id, children.first().copied()),
            (Instruction::ReadLocal(local), _) => machine.read(*local),
            (Instruction::Enclosing(id), _) => names::enclosing(machine, *id),
            (Instruction::Scope(scope), _) => names::scope(machine, *scope),
            (Instruction::Member(name), [owner, ..]) => names::member(machine, *owner, name),
            (Instruction::Part(part), [phrase, rest @ ..]) => {
                phrases::part(machine, *phrase, part, rest)
            }
            (Instruction::WithValue, [object, value]) => {
                links::with_value(machine, *object, *value)
            }
            (Instruction::Samples, _) => derivation::samples(machine, children),
            (Instruction::Object(class), [ancestor @ .., _]) => {
                derivation::object(machine, *class, ancestor)
            }
            (Instruction::Binary(operator), [left, right]) => {
                operators::binary(machine, *operator, *left, *right)
            }
            (Instruction::Sign { negates }, [operand]) => {
                operators::sign(machine, *negates, *operand)
            }
            (Instruction::Succeeds(expected), [operand]) => {
                operators::succeeds(machine, *expected, *operand)
            }
            (Instruction::ValueOf, [operand]) => values::compute(machine, *operand),
            (Instruction::Keep, [operand]) => values::keep(machine, *operand),
            (Instruction::Link, [target]) => links::link(machine, *target, None),
            (Instruction::Variable, [first]) => links::variable(machine, *first, None),
            (Instruction::Field(field), [definition]) => {
                fields::define(machine, *field, *definition)
            }
            (Instruction::Adapter(_), [definition]) => machine.value(*definition),
            (Instruction::Assign(kind), [target, value]) => {
                assignments::assign(machine, *kind, *target, *value)
            }
            (Instruction::Propositions, _) => definitions::propositions(machine, children),
            _ => machine.unsupported("this form"),
        }
    }

    fn call(machine: &mut Machine, _: Value, _: Vec<Value>) -> Result {
        machine.unsupported("a call")
    }

    fn start(machine: &mut Machine) -> Result<()> {
        program::start(machine)
    }
}

/// Fails the statement that is running.
fn failure<T>() -> Result<T> {
    Err(Interrupt::Sentence(SentenceExit::Fail))
}

/// Turns the failure for a missing object into a false value.
fn or_false(result: Result) -> Result {
    match result {
        Err(Interrupt::Sentence(SentenceExit::Fail)) => Ok(Value::False),
        other => other,
    }
}

fn stop_at_unsupported<T>(machine: &mut Machine, (what, at): UnsupportedFeature) -> Result<T> {
    machine.at = at;
    machine.unsupported(what)
}

/// Evaluates an operand, and restores the current location for later errors.
fn operand(machine: &mut Machine, node: NodeId) -> Result {
    let at = machine.at;
    machine.value(node).inspect(|_| machine.at = at)
}

/// Runs `body` with a depth limit, since a definition may depend on itself.
fn nested(machine: &mut Machine, body: impl FnOnce(&mut Machine) -> Result) -> Result {
    if machine.runtime.depth >= MAX_CALLS {
        let message =
            format!("definitions depend on one another more than {MAX_CALLS} levels deep");
        return machine.fail(RuntimeErrorKind::Limit, message);
    }
    let at = machine.at;
    machine.runtime.depth += 1;
    let result = body(machine);
    machine.runtime.depth -= 1;
    result.inspect(|_| machine.at = at)
}

fn instruction_of<'a>(machine: &'a Machine, node: NodeId) -> Option<&'a Instruction> {
    match machine.tree.kind(node) {
        NodeKind::Operation(
            Operation::SpecialForm(code) | Operation::Intrinsic(code) | Operation::Literal(code),
        ) => machine.runtime.tables.instructions.get(code as usize),
        _ => None,
    }
}
