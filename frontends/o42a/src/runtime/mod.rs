//! Runs o42a. An expression gives an *object*, and [`values::value_of`] computes its *value*.
//!
//! A value that does not exist is [`Value::False`]. Where there is not even an object, the
//! statement fails at once.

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
    Closure, Flow, Interrupt, MAX_CALLS, Machine, Runtime, RuntimeErrorKind, SentenceExit,
};
use purview_core::program::{DeclarationId, NodeId, NodeKind, Opcode, Operation};

use self::heap::{Heap, ObjectId, Value};
use super::code::{Literal, Refusal, Step, Table};

type Run<'a> = Machine<'a, Objects>;
type Result<T = Value> = Flow<T, Value>;

pub(super) struct Objects {
    table: Arc<Table>,
    heap: Heap,
    /// The definitions whose claims are running, each by its object and its place there.
    claims: Vec<(ObjectId, usize)>,
    /// How many fields, links and objects wait for one another.
    depth: usize,
}

impl Objects {
    pub(super) fn new(table: Arc<Table>) -> Self {
        Self { table, heap: Heap::default(), claims: Vec::new(), depth: 0 }
    }
}

impl Runtime for Objects {
    type Value = Value;

    fn nothing() -> Value {
        Value::Nothing
    }

    /// An object's sentences are called, but are never a value.
    fn from_closure(_: Closure<Value>) -> Value {
        Value::Nothing
    }

    fn describe(&self, value: &Value) -> String {
        text::describe(&self.heap, value)
    }

    fn is_true(run: &mut Run, value: &Value) -> Result<bool> {
        Ok(!matches!(values::value_of(run, value.clone())?, Value::False))
    }

    fn zero(_: &mut Run, _: Option<DeclarationId>) -> Result {
        Ok(Value::Integer(0))
    }

    fn operate(run: &mut Run, code: Opcode, operands: Vec<Value>) -> Result {
        match (run.runtime.table.steps[code as usize].clone(), operands.as_slice()) {
            (Step::Literal(Literal::False), _) => Ok(Value::False),
            (Step::Literal(Literal::Integer(it)), _) => Ok(Value::Integer(it)),
            (Step::Literal(Literal::Float(it)), _) => Ok(Value::Float(it)),
            (Step::Literal(Literal::Text(it)), _) => Ok(Value::Text(it)),
            (Step::Literal(Literal::Invalid(why)), _) => run.error(why),
            (Step::Row, _) => heap::add_row(run, operands, None, false),
            (Step::Target, [link]) => links::follow(run, link.clone()),
            (Step::Adapt, [object, to]) => values::adapt(run, object.clone(), to),
            (Step::TypeArgument, [argument, to]) => links::with_type(run, argument, to),
            (Step::Local, [object]) => values::local(run, object.clone()),
            (Step::Result, [object]) => definitions::result(run, object.clone()),
            _ => run.unsupported("this form"),
        }
    }

    fn form(run: &mut Run, code: Opcode, children: &[NodeId]) -> Result {
        match (&run.runtime.table.steps[code as usize].clone(), children) {
            (Step::Name(id), _) => names::plain(run, *id, children.first().copied()),
            (Step::ReadLocal(local), _) => run.read(*local),
            (Step::Enclosing(id), _) => names::enclosing(run, *id),
            (Step::Scope(scope), _) => names::scope(run, *scope),
            (Step::Member(name), [owner, ..]) => names::member(run, *owner, name),
            (Step::Part(part), [phrase, rest @ ..]) => phrases::part(run, *phrase, part, rest),
            (Step::Initial, [object, value]) => links::initial(run, *object, *value),
            (Step::Samples, _) => derivation::samples(run, children),
            (Step::Object(class), [ancestor @ .., _]) => derivation::object(run, *class, ancestor),
            (Step::Binary(operator), [left, right]) => {
                operators::binary(run, *operator, *left, *right)
            }
            (Step::Sign { negates }, [operand]) => operators::sign(run, *negates, *operand),
            (Step::Succeeds(wanted), [operand]) => operators::succeeds(run, *wanted, *operand),
            (Step::ValueOf, [operand]) => values::compute(run, *operand),
            (Step::Keep, [operand]) => values::keep(run, *operand),
            (Step::Link, [target]) => links::link(run, *target, None),
            (Step::Variable, [first]) => links::variable(run, *first, None),
            (Step::Field(field), [definition]) => fields::define(run, *field, *definition),
            (Step::Adapter(_), [definition]) => run.value(*definition),
            (Step::Assign(kind), [target, value]) => {
                assignments::assign(run, *kind, *target, *value)
            }
            (Step::Propositions, _) => definitions::propositions(run, children),
            _ => run.unsupported("this form"),
        }
    }

    fn call(run: &mut Run, _: Value, _: Vec<Value>) -> Result {
        run.unsupported("a call")
    }

    fn start(run: &mut Run) -> Result<()> {
        program::start(run)
    }
}

/// Fails the statement that is running.
fn failure<T>() -> Result<T> {
    Err(Interrupt::Sentence(SentenceExit::Fail))
}

/// Takes a missing object for a false value.
fn or_false(result: Result) -> Result {
    match result {
        Err(Interrupt::Sentence(SentenceExit::Fail)) => Ok(Value::False),
        other => other,
    }
}

fn refuse<T>(run: &mut Run, (what, at): Refusal) -> Result<T> {
    run.at = at;
    run.unsupported(what)
}

/// Runs an operand. Messages still point at the step that needs it.
fn operand(run: &mut Run, node: NodeId) -> Result {
    let at = run.at;
    run.value(node).inspect(|_| run.at = at)
}

/// Runs what may come to need itself.
fn nested(run: &mut Run, body: impl FnOnce(&mut Run) -> Result) -> Result {
    if run.runtime.depth >= MAX_CALLS {
        let message = format!("definitions depend on one another more than {MAX_CALLS} deep");
        return run.fail(RuntimeErrorKind::Limit, message);
    }
    let at = run.at;
    run.runtime.depth += 1;
    let result = body(run);
    run.runtime.depth -= 1;
    result.inspect(|_| run.at = at)
}

fn step_of<'a>(run: &'a Run, node: NodeId) -> Option<&'a Step> {
    match run.tree.kind(node) {
        NodeKind::Operation(
            Operation::SpecialForm(code) | Operation::Intrinsic(code) | Operation::Literal(code),
        ) => run.runtime.table.steps.get(code as usize),
        _ => None,
    }
}
