//! How a running command reads its arguments, and says what is wrong with them.

use ecow::EcoString;
use purview_frontend::phrases;

use super::super::table::TableId;
use super::super::{Machine, Result, Value};

/// One running command.
pub(super) struct Call<'call, 'run> {
    pub(super) machine: &'call mut Machine<'run>,
    name: &'static str,
    pub(super) arguments: Vec<Value>,
    /// Whether it was asked for another encoding than UTF-8. That agrees with it only in ASCII.
    is_ascii_only: bool,
}

impl<'call, 'run> Call<'call, 'run> {
    pub(super) fn new(
        machine: &'call mut Machine<'run>,
        name: &'static str,
        arguments: Vec<Value>,
    ) -> Self {
        let is_ascii_only = match arguments.last() {
            Some(Value::Symbol(last)) => last.starts_with("#ENCODING_") && last != "#ENCODING_UTF8",
            _ => false,
        };
        Self { machine, name, arguments, is_ascii_only }
    }

    pub(super) fn has(&self, index: usize) -> bool {
        index < self.arguments.len()
    }

    pub(super) fn any(&self, index: usize) -> Result {
        self.arguments.get(index).cloned().map_or_else(
            || self.error(&format!("needs at least {}", phrases::count(index + 1, "argument"))),
            Ok,
        )
    }

    pub(super) fn number(&mut self, index: usize) -> Result<f64> {
        self.any(index)?.number(self.machine)
    }

    pub(super) fn whole(&mut self, index: usize) -> Result<i64> {
        self.number(index).map(|it| it as i64)
    }

    /// A length or a position.
    pub(super) fn size(&mut self, index: usize) -> Result<usize> {
        let number = self.whole(index)?;
        usize::try_from(number)
            .or_else(|_| self.unsupported(&format!("with {number}, which is negative")))
    }

    pub(super) fn size_or(&mut self, index: usize, default: usize) -> Result<usize> {
        if self.has(index) { self.size(index) } else { Ok(default) }
    }

    pub(super) fn flag_or(&self, index: usize, default: bool) -> Result<bool> {
        self.arguments.get(index).map_or(Ok(default), |it| it.truth(self.machine))
    }

    pub(super) fn text(&self, index: usize) -> Result<EcoString> {
        let text = self.any(index)?.text(self.machine)?;
        self.check_encoding(&text).map(|()| text)
    }

    pub(super) fn text_or(&self, index: usize, default: &str) -> Result<EcoString> {
        if self.has(index) { self.text(index) } else { Ok(default.into()) }
    }

    pub(super) fn table(&self, index: usize) -> Result<TableId> {
        match self.any(index)? {
            Value::Table(table) => Ok(table),
            other => self.error(&format!("needs a table, but gets {}", other.described())),
        }
    }

    /// The number of bits that `#BYTE`, `#SHORT` or `#INTEGER` stands for. The last is the default.
    pub(super) fn width(&self, index: usize) -> Result<u32> {
        match self.arguments.get(index) {
            None => Ok(32),
            Some(Value::Symbol(name)) if name == "#INTEGER" => Ok(32),
            Some(Value::Symbol(name)) if name == "#SHORT" => Ok(16),
            Some(Value::Symbol(name)) if name == "#BYTE" => Ok(8),
            Some(other) => self.unsupported(&format!("with {}", other.described())),
        }
    }

    pub(super) fn new_text(&mut self, text: &str) -> Result {
        self.check_encoding(text)?;
        Value::new_text(self.machine, text)
    }

    /// Adds to a result that may grow far beyond the arguments.
    pub(super) fn append(&mut self, result: &mut EcoString, more: &str) -> Result<()> {
        self.machine.step()?;
        self.machine.allocate(more.len()).map(|()| result.push_str(more))
    }

    fn check_encoding(&self, text: &str) -> Result<()> {
        if self.is_ascii_only && !text.is_ascii() {
            return self.unsupported("beyond ASCII in another encoding than UTF-8");
        }
        Ok(())
    }

    pub(super) fn error<T>(&self, fault: &str) -> Result<T> {
        self.machine.error(format!("`{}` {fault}", self.name))
    }

    pub(super) fn unsupported<T>(&self, case: &str) -> Result<T> {
        self.machine.unsupported(format_args!("`{}` {case}", self.name))
    }
}
