//! Gives a running command its arguments, and reports errors in them.

use ecow::EcoString;
use purview_frontend::phrases;

use crate::runtime::table::TableId;
use crate::runtime::{Machine, Result, Value};

/// One running command.
pub(super) struct Call<'call, 'run> {
    pub(super) machine: &'call mut Machine<'run>,
    name: &'static str,
    pub(super) arguments: Vec<Value>,
    /// Whether the call asks for an encoding other than UTF-8. The two agree only on ASCII.
    is_ascii_only: bool,
}

impl<'call, 'run> Call<'call, 'run> {
    pub(super) fn new(
        machine: &'call mut Machine<'run>,
        name: &'static str,
        arguments: Vec<Value>,
    ) -> Self {
        let is_ascii_only = match arguments.last() {
            Some(Value::Opaque(last)) => last.starts_with("#ENCODING_") && last != "#ENCODING_UTF8",
            _ => false,
        };
        Self { machine, name, arguments, is_ascii_only }
    }

    pub(super) fn has(&self, index: usize) -> bool {
        index < self.arguments.len()
    }

    pub(super) fn argument(&self, index: usize) -> Result {
        self.arguments.get(index).cloned().map_or_else(
            || self.error(&format!("needs at least {}", phrases::count(index + 1, "argument"))),
            Ok,
        )
    }

    pub(super) fn number(&mut self, index: usize) -> Result<f64> {
        self.argument(index)?.number(self.machine)
    }

    pub(super) fn integer(&mut self, index: usize) -> Result<i64> {
        self.number(index).map(|it| it as i64)
    }

    /// A length or a position.
    pub(super) fn size(&mut self, index: usize) -> Result<usize> {
        let number = self.integer(index)?;
        usize::try_from(number)
            .or_else(|_| self.unsupported(&format!("with {number}, which is negative")))
    }

    pub(super) fn size_or(&mut self, index: usize, default: usize) -> Result<usize> {
        if self.has(index) { self.size(index) } else { Ok(default) }
    }

    pub(super) fn flag_or(&self, index: usize, default: bool) -> Result<bool> {
        self.arguments.get(index).map_or(Ok(default), |it| it.is_truthy(self.machine))
    }

    pub(super) fn text(&self, index: usize) -> Result<EcoString> {
        let text = self.argument(index)?.text(self.machine)?;
        self.check_encoding(&text).map(|()| text)
    }

    pub(super) fn text_or(&self, index: usize, default: &str) -> Result<EcoString> {
        if self.has(index) { self.text(index) } else { Ok(default.into()) }
    }

    pub(super) fn table(&self, index: usize) -> Result<TableId> {
        match self.argument(index)? {
            Value::Table(table) => Ok(table),
            other => self.error(&format!("needs a table, but got {}", other.describe())),
        }
    }

    /// The width in bits for a `#BYTE`, `#SHORT` or `#INTEGER` argument. The default is 32.
    pub(super) fn width(&self, index: usize) -> Result<u32> {
        match self.arguments.get(index) {
            None => Ok(32),
            Some(Value::Opaque(name)) if name == "#INTEGER" => Ok(32),
            Some(Value::Opaque(name)) if name == "#SHORT" => Ok(16),
            Some(Value::Opaque(name)) if name == "#BYTE" => Ok(8),
            Some(other) => self.unsupported(&format!("with {}", other.describe())),
        }
    }

    pub(super) fn new_text(&mut self, text: &str) -> Result {
        self.check_encoding(text)?;
        Value::new_text(self.machine, text)
    }

    /// Appends to a result that may grow much larger than the arguments, so it is counted against
    /// the limits.
    pub(super) fn append(&mut self, result: &mut EcoString, more: &str) -> Result<()> {
        self.machine.step()?;
        self.machine.allocate(more.len()).map(|()| result.push_str(more))
    }

    fn check_encoding(&self, text: &str) -> Result<()> {
        if self.is_ascii_only && !text.is_ascii() {
            return self.unsupported("with non-ASCII text in an encoding other than UTF-8");
        }
        Ok(())
    }

    pub(super) fn error<T>(&self, message: &str) -> Result<T> {
        self.machine.error(format!("`{}` {message}", self.name))
    }

    pub(super) fn unsupported<T>(&self, case: &str) -> Result<T> {
        self.machine.unsupported(format_args!("`{}` {case}", self.name))
    }
}
