//! One call of a native. It checks the arguments, since without `--api` most have not been checked.

use ecow::EcoVec;
use purview_core::evaluate::Runtime;

use crate::interpret::runtime::value::{Value, ValueType};
use crate::interpret::runtime::world::{Object, Point, World};
use crate::interpret::runtime::{Machine, Patch, Result};

pub(crate) struct Call<'c, 'm> {
    pub(super) machine: &'c mut Machine<'m>,
    pub(super) name: &'c str,
    pub(super) arguments: Vec<Value>,
}

impl Call<'_, '_> {
    pub(super) fn world(&mut self) -> &mut World {
        &mut self.machine.runtime.world
    }

    pub(super) fn patch(&self) -> Patch {
        self.machine.runtime.patch
    }

    pub(super) fn value(&self, index: usize) -> Result {
        self.argument(index, "a value", |it| Some(it.clone()).filter(|it| *it != Value::Nothing))
    }

    pub(super) fn integer(&self, index: usize) -> Result<i32> {
        self.argument(index, "an integer", Value::as_integer)
    }

    pub(super) fn real(&self, index: usize) -> Result<f32> {
        self.argument(index, "a number", Value::as_real)
    }

    pub(super) fn point(&self, index: usize) -> Result<Point> {
        Ok([self.real(index)?, self.real(index + 1)?])
    }

    pub(super) fn boolean(&self, index: usize) -> Result<bool> {
        self.argument(index, "a boolean", |it| match it {
            Value::Boolean(value) => Some(*value),
            _ => None,
        })
    }

    pub(super) fn text(&self, index: usize) -> Result<EcoVec<u8>> {
        self.argument(index, "a string", |it| match it {
            Value::String(text) => Some(text.clone()),
            other => other.as_string().map(Into::into),
        })
    }

    /// The game ignores a null or destroyed handle, so a native must not fail on one.
    pub(super) fn object(&mut self, index: usize) -> Result<Option<&mut Object>> {
        let is_handle = |it: &Value| matches!(it, Value::Handle(_) | Value::Null);
        let handle = self.argument(index, "a handle", |it| is_handle(it).then(|| it.clone()))?;
        Ok(self.world().object(&handle))
    }

    pub(super) fn create(&mut self, object: Object) -> Result {
        self.machine.allocate(size_of::<Object>())?;
        Ok(Value::Handle(self.world().objects.push(object)))
    }

    pub(super) fn destroy(&mut self) -> Result {
        self.object(0)?.into_iter().for_each(|object| *object = Object::Destroyed);
        Ok(Value::Nothing)
    }

    pub(super) fn new_string(&mut self, text: impl AsRef<[u8]>) -> Result {
        self.machine.allocate(text.as_ref().len()).map(|()| Value::text(text))
    }

    /// Returns this native's value for the current event or enumeration.
    pub(super) fn response(&mut self, kind: ValueType) -> Result {
        let found =
            self.machine.runtime.world.responses.iter().rfind(|(name, _)| *name == self.name);
        Ok(found.map_or(kind.zero(), |(_, value)| value.clone()))
    }

    pub(super) fn charge_steps(&mut self, items: usize) -> Result<()> {
        super::charge_steps(self.machine, items)
    }

    fn argument<T>(
        &self,
        index: usize,
        expected: &str,
        read: impl Fn(&Value) -> Option<T>,
    ) -> Result<T> {
        let (name, argument) = (self.name, self.arguments.get(index));
        argument.and_then(read).map_or_else(
            || {
                let found = argument.map_or("none".into(), |it| self.machine.runtime.describe(it));
                self.machine.error(format!(
                    "`{name}` needs {expected} as argument {}, but got {found}",
                    index + 1
                ))
            },
            Ok,
        )
    }
}
