//! Run-time values and their implicit conversions.

use std::rc::Rc;

use ecow::{EcoString, EcoVec};
use purview_core::evaluate::Closure;

use super::commands::Command;
use super::table::TableId;
use super::{Machine, Result, charge_steps};
use crate::syntax::numbers;

/// A longer string is truncated in a message or a trace.
const MAX_SHOWN_CHARS: usize = 60;

#[derive(Clone)]
pub(super) enum Value {
    Nil,
    Number(f64),
    Text(EcoString),
    Table(TableId),
    Function(Rc<Closure<Value>>),
    Command(&'static Command),
    /// A named value that purview does not know, such as that of most built-in constants.
    Opaque(EcoString),
    /// The results of a call. No variable or table holds this.
    Multiple(EcoVec<Value>),
}

/// If the last value holds the results of a call, replaces it with those results.
pub(super) fn expand_results(mut values: Vec<Value>) -> Vec<Value> {
    if let Some(Value::Multiple(results)) = values.pop_if(|it| matches!(it, Value::Multiple(_))) {
        values.extend(results);
    }
    values
}

impl Value {
    /// The result of a call that returns nothing.
    pub(super) const NONE: Self = Self::Multiple(EcoVec::new());

    pub(super) fn multiple(values: impl IntoIterator<Item = Self>) -> Self {
        Self::Multiple(values.into_iter().collect())
    }

    /// Creates a string, and counts it against the memory limit.
    pub(super) fn new_text(machine: &mut Machine, text: &str) -> Result {
        machine.allocate(text.len()).map(|()| text.into())
    }

    pub(super) fn first(&self) -> Self {
        match self {
            Self::Multiple(results) => results.first().cloned().unwrap_or(Self::Nil),
            only => only.clone(),
        }
    }

    pub(super) fn is_nil(&self) -> bool {
        matches!(self, Self::Nil)
    }

    pub(super) fn is_function(&self) -> bool {
        matches!(self, Self::Function(_) | Self::Command(_))
    }

    /// The number of bytes that an operation on this value may have to read.
    pub(super) fn byte_length(&self) -> usize {
        if let Self::Text(text) = self { text.len() } else { 0 }
    }

    pub(super) fn is_truthy(&self, machine: &Machine) -> Result<bool> {
        Ok(match self {
            Self::Nil => false,
            Self::Number(number) => *number != 0.0,
            Self::Text(text) => !text.is_empty(),
            Self::Opaque(_) => return self.type_error(machine, "true or false"),
            _ => true,
        })
    }

    pub(super) fn number(&self, machine: &mut Machine) -> Result<f64> {
        charge_steps(machine, self.byte_length())?;
        let number = match self {
            Self::Nil => Some(0.0),
            Self::Number(number) => Some(*number),
            Self::Text(text) => numbers::parse(text),
            _ => None,
        };
        number.map_or_else(|| self.type_error(machine, "a number"), Ok)
    }

    pub(super) fn text(&self, machine: &Machine) -> Result<EcoString> {
        match self {
            Self::Nil => Ok(EcoString::new()),
            Self::Number(number) => Ok(numbers::to_text(*number).into()),
            Self::Text(text) => Ok(text.clone()),
            _ => self.type_error(machine, "a string"),
        }
    }

    /// Fails because this value cannot be converted to `wanted`.
    pub(super) fn type_error<T>(&self, machine: &Machine, wanted: &str) -> Result<T> {
        match self {
            Self::Opaque(name) => machine
                .unsupported(format_args!("this, because it does not know the value of `{name}`")),
            _ => machine.error(format!("expected {wanted}, found {}", self.describe())),
        }
    }

    pub(super) fn describe(&self) -> String {
        match self {
            Self::Nil => "Nil".into(),
            Self::Number(number) => numbers::to_text(*number),
            Self::Text(text) => match text.char_indices().nth(MAX_SHOWN_CHARS) {
                Some((end, _)) => format!("{:?}…", &text[..end]),
                None => format!("{text:?}"),
            },
            Self::Table(_) => "a table".into(),
            Self::Function(_) => "a function".into(),
            Self::Command(command) => format!("the command `{}`", command.name),
            Self::Opaque(name) => name.into(),
            Self::Multiple(_) => self.first().describe(),
        }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Number(count as f64)
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Number(truth.into())
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}
