//! The settings and the results of a run.

use crate::program::{Construct, Form};
use crate::resolve::Remark;
use crate::source::span::Span;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub max_steps: u64,
    /// The trace ends after this many events, or as many checks in a row that find no change.
    pub max_events: usize,
}

impl Settings {
    pub fn untraced(max_steps: u64) -> Self {
        Self { max_steps, max_events: 0 }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub output: String,
    /// Empty unless the run is traced.
    pub events: Vec<Event>,
    /// Whether the trace ends before the run does.
    pub is_trace_cut: bool,
    /// The error that stopped the run.
    pub error: Option<RuntimeError>,
    /// Errors that stopped only a part of the run, such as one thread.
    pub recovered: Vec<RuntimeError>,
}

impl Outcome {
    /// The error that stopped the run, or else the first that stopped a part of it.
    pub fn stop(&self) -> Option<&RuntimeError> {
        let mut errors = self.error.iter().chain(&self.recovered);
        errors.find(|it| {
            use RuntimeErrorKind::{Assertion, StandardError, Unspecified};
            !matches!(it.kind, Unspecified | StandardError | Assertion)
        })
    }

    /// The first place at which the real implementation may have done something else.
    pub fn unspecified(&self) -> Option<&RuntimeError> {
        self.recovered.iter().find(|it| it.kind == RuntimeErrorKind::Unspecified)
    }
}

#[derive(Clone, Debug)]
pub struct RuntimeError {
    pub kind: RuntimeErrorKind,
    pub span: Span,
    pub message: String,
    /// The reason, if it lies on another line.
    pub remark: Option<Remark>,
}

impl RuntimeError {
    pub fn new(kind: RuntimeErrorKind, span: Span, message: String) -> Self {
        Self { kind, span, message, remark: None }
    }
}

/// The kind of a runtime error. Each variant is also a rule, whose statement is its doc comment.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumMessage, strum::EnumString,
)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum RuntimeErrorKind {
    /// The program did something that its language forbids, such as dividing by zero.
    Error,
    /// A variable was read before it had a value, or before it existed.
    Unset,
    /// The run reached a construct or a built-in that purview does not model. It never guesses.
    Unsupported,
    /// A run has limits on its steps, its call depth and its memory.
    Limit,
    /// The language leaves a result open, such as the order of a table's keys. The run goes on with
    /// one of the valid results, and the real implementation may give another.
    Unspecified,
    /// The program writes to its standard error. The text is shown as a warning, and the run goes on.
    StandardError,
    /// A test asserted something that does not hold. The run goes on, and fails under `--strict`.
    Assertion,
}

/// One step of a trace. Applying the events in order reconstructs the state at each step.
#[derive(Clone, Debug)]
pub struct Event {
    pub kind: EventKind,
    pub occasion: Occasion,
    pub span: Span,
    /// The name of the variable or the function.
    pub name: String,
    /// Distinguishes the variables that are created from one declaration.
    pub variable: Option<u32>,
    pub declaration: Option<Span>,
    /// Tells apart two declarations that one name stands for.
    pub form: Form,
    /// The value that is held, returned, yielded or thrown; the printed text; or an error's message.
    pub value: Option<String>,
    /// Equal for the variables that hold one and the same object.
    pub object: Option<u32>,
    /// The depth of the call stack.
    pub calls: u32,
    /// The scopes that enclose the running code, innermost first, without the global scope.
    pub scopes: Vec<Activation>,
    /// For a call or a resumption, the scopes that enclose the code that makes it.
    pub caller_scopes: Vec<Activation>,
    /// The scope that owns the variable, or for [`EventKind::Hide`] the scope that hides it.
    pub owner: Option<Activation>,
}

/// Why an event happens, where its kind does not say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occasion {
    Ordinary,
    /// An assignment by the statement that has created the variable.
    Initial,
    /// The same change as that of the last event, seen in another variable.
    Simultaneous,
    /// A variable exists from the start of its scope.
    Hoisted,
    /// A variable is a function's copy of an outer one.
    Copied,
    /// A variable is a loop's copy of that of its last turn.
    NextIteration,
    /// The variable stands for the object that a method is called on.
    Receiver,
    /// The host makes a call, as it does of a timer's function.
    AfterTopLevel,
}

/// One execution of one scope.
#[derive(Clone, Copy, Debug)]
pub struct Activation {
    pub number: u32,
    pub construct: Construct,
}

/// What happens to a variable, a function or the output in one event of a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum EventKind {
    Create,
    Assign,
    /// Another variable of the same name now hides this one.
    Hide,
    Uncover,
    Destroy,
    /// The variable's scope has ended, but a closure that was created there keeps it alive.
    Keep,
    Call,
    Return,
    Print,
    /// The variable's value has changed without an assignment to it, as when a list gets an item.
    Change,
    /// A `return` runs. The call's variables end after this, and then comes [`Self::Return`].
    Result,
    /// The condition of a branch has the value `true` or `false`.
    Test,
    /// The condition of a loop lets it go on.
    Repeat,
    /// A loop ends, by its condition or after its last item.
    Exit,
    Break,
    Continue,
    /// A call pauses.
    Yield,
    /// A call that had paused goes on.
    Resume,
    Throw,
    /// An exception ends a call.
    Unwind,
    Catch,
    /// An error ends the run, or one of its threads.
    Stop,
}
