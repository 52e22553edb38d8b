//! The values, and how one kind serves as another.

use std::rc::Rc;

use ecow::{EcoString, EcoVec};
use purview_core::evaluate::Closure;

use super::commands::Command;
use super::table::TableId;
use super::{Machine, Result, work};
use crate::numerals;

/// A longer string is cut in a message or a trace.
const LONGEST_SHOWN: usize = 60;

#[derive(Clone)]
pub(super) enum Value {
    Nil,
    Number(f64),
    Text(EcoString),
    Table(TableId),
    Function(Rc<Closure<Value>>),
    Command(&'static Command),
    /// A value that purview does not know, such as that of most built-in constants, by its name.
    Symbol(EcoString),
    /// The results of a call. No variable or table holds this.
    Several(EcoVec<Value>),
}

/// Puts the results of a last call in its place.
pub(super) fn spread(mut values: Vec<Value>) -> Vec<Value> {
    if let Some(Value::Several(results)) = values.pop_if(|it| matches!(it, Value::Several(_))) {
        values.extend(results);
    }
    values
}

impl Value {
    /// What a call without results gives.
    pub(super) const NONE: Self = Self::Several(EcoVec::new());

    pub(super) fn several(values: impl IntoIterator<Item = Self>) -> Self {
        Self::Several(values.into_iter().collect())
    }

    /// A new string, which counts toward the memory of the run.
    pub(super) fn new_text(machine: &mut Machine, text: &str) -> Result {
        machine.allocate(text.len()).map(|()| text.into())
    }

    pub(super) fn first(&self) -> Self {
        match self {
            Self::Several(results) => results.first().cloned().unwrap_or(Self::Nil),
            only => only.clone(),
        }
    }

    pub(super) fn is_nil(&self) -> bool {
        matches!(self, Self::Nil)
    }

    pub(super) fn is_function(&self) -> bool {
        matches!(self, Self::Function(_) | Self::Command(_))
    }

    /// How many bytes an operation on it may have to read.
    pub(super) fn weight(&self) -> usize {
        if let Self::Text(text) = self { text.len() } else { 0 }
    }

    pub(super) fn truth(&self, machine: &Machine) -> Result<bool> {
        Ok(match self {
            Self::Nil => false,
            Self::Number(number) => *number != 0.0,
            Self::Text(text) => !text.is_empty(),
            Self::Symbol(_) => return self.refuse(machine, "true or false"),
            _ => true,
        })
    }

    pub(super) fn number(&self, machine: &mut Machine) -> Result<f64> {
        work(machine, self.weight())?;
        let number = match self {
            Self::Nil => Some(0.0),
            Self::Number(number) => Some(*number),
            Self::Text(text) => numerals::parse(text),
            _ => None,
        };
        number.map_or_else(|| self.refuse(machine, "a number"), Ok)
    }

    pub(super) fn text(&self, machine: &Machine) -> Result<EcoString> {
        match self {
            Self::Nil => Ok(EcoString::new()),
            Self::Number(number) => Ok(numerals::plain(*number).into()),
            Self::Text(text) => Ok(text.clone()),
            _ => self.refuse(machine, "a string"),
        }
    }

    /// Ends the run, because this value cannot serve as `wanted`.
    pub(super) fn refuse<T>(&self, machine: &Machine, wanted: &str) -> Result<T> {
        match self {
            Self::Symbol(name) => machine
                .unsupported(format_args!("this, because it does not know the value of `{name}`")),
            _ => machine.error(format!("this needs {wanted}, but gets {}", self.described())),
        }
    }

    pub(super) fn described(&self) -> String {
        match self {
            Self::Nil => "Nil".into(),
            Self::Number(number) => numerals::plain(*number),
            Self::Text(text) => match text.char_indices().nth(LONGEST_SHOWN) {
                Some((end, _)) => format!("{:?}…", &text[..end]),
                None => format!("{text:?}"),
            },
            Self::Table(_) => "a table".into(),
            Self::Function(_) => "a function".into(),
            Self::Command(command) => format!("the command `{}`", command.name),
            Self::Symbol(name) => name.into(),
            Self::Several(_) => self.first().described(),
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
