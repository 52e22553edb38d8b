//! What a test gets for a native that has no body.

use purview_core::evaluate::{RuntimeError, RuntimeErrorKind};

use super::Call;
use crate::interpret::runtime::value::{Value, ValueType};
use crate::interpret::runtime::world::Object;
use crate::interpret::runtime::{Machine, Result, threads};

pub(super) fn call(call: &mut Call) -> Result {
    let (name, at, tables) =
        (call.name, threads::written_place(call.machine), call.machine.runtime.tables.clone());
    let Some(result) = tables.stubs.get(name) else {
        return call.machine.unsupported(format_args!(
            "`{name}`, which only the game provides; `--natives` can give it a body"
        ));
    };
    call.world().stubbed.entry(name.into()).or_insert(at);
    let is_constructor = name.starts_with("Create") || name.starts_with("Add");
    match result.as_ref().map(|it| ValueType::of(it)) {
        None => Ok(Value::Nothing),
        Some(ValueType::Reference) if is_constructor => call.create(Object::Handle),
        Some(kind) => Ok(kind.zero()),
    }
}

/// Says which natives did nothing, since the result of the test may depend on them.
pub(crate) fn report_stubs(machine: &mut Machine) {
    let stubbed = &machine.runtime.world.stubbed;
    let Some(&at) = stubbed.values().max_by_key(|it| **it != Default::default()) else { return };
    let names = Vec::from_iter(stubbed.keys().map(|it| format!("`{it}`"))).join(", ");
    let message = format!("these natives have no body, and did nothing: {names}");
    machine.record_recovered(RuntimeError::new(RuntimeErrorKind::Unsupported, at, message));
}
