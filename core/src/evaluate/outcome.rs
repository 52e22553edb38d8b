//! What goes into a run, and what comes out.

use crate::program::Construct;
use crate::source::span::Span;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub max_steps: u64,
    pub is_traced: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub output: String,
    /// Empty unless the run is traced.
    pub events: Vec<Event>,
    /// What ended the run early.
    pub error: Option<RuntimeError>,
    /// Faults that ended only a part of it, such as one thread.
    pub recovered: Vec<RuntimeError>,
}

#[derive(Clone, Debug)]
pub struct RuntimeError {
    pub kind: RuntimeErrorKind,
    pub span: Span,
    pub message: String,
}

/// Each is also the name of a rule.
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
    /// A run has limits on its steps, on the depth of its calls, and on its memory.
    Limit,
}

/// One change. A reader that applies them in order has the state at each step.
#[derive(Clone, Debug)]
pub struct Event {
    pub kind: EventKind,
    pub span: Span,
    /// Of the variable or the function.
    pub name: String,
    /// Tells apart the variables that one declaration makes.
    pub variable: Option<u32>,
    pub declaration: Option<Span>,
    /// The variable's value, or the printed text.
    pub value: Option<String>,
    /// How many calls are running.
    pub calls: u32,
    /// The scopes that the running code stands in, innermost first, without the program's.
    pub scopes: Vec<Activation>,
    /// The one that has the variable, or for [`EventKind::Hide`] the one that hides it.
    pub owner: Option<Activation>,
}

/// One run of one scope.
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
    /// Another variable has taken its name.
    Hide,
    Uncover,
    Destroy,
    /// Its scope has ended, but a function that was made there still has it.
    Keep,
    Call,
    Return,
    Print,
}
