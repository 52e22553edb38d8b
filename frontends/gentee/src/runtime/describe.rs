//! Formats values for traces and messages.

use purview_frontend::phrases;

use super::value::{Object, ObjectState, Pointer, Value};
use super::{Vm, format};
use crate::lower::types::{ARR, BUF, COLLECTION, HASH, RESERVED, STR, TypeTable};

const MAX_BYTES: usize = 200;
const MAX_ITEMS: usize = 8;
const MAX_LEVELS: usize = 3;

pub(super) fn value(types: &TypeTable, value: &Value) -> String {
    nested(types, value, MAX_LEVELS)
}

/// The types of `values`, as in "`str` and `uint`".
pub(super) fn type_names(vm: &Vm, values: &[Value]) -> String {
    if values.is_empty() {
        return "no arguments".into();
    }
    let names: Vec<_> = values.iter().map(|it| type_name(vm, it)).collect();
    phrases::series(&names, "and")
}

pub(super) fn type_name(vm: &Vm, value: &Value) -> String {
    match value.ty() {
        Some(ty) => format!("`{}`", vm.runtime.catalog.types.get(ty).name),
        None => "nothing".into(),
    }
}

fn nested(types: &TypeTable, value: &Value, levels: usize) -> String {
    match value {
        Value::Nothing | Value::Integer(..) | Value::Real(..) => {
            format::number(value).unwrap_or_else(|| "nothing".into())
        }
        Value::Object(_, Some(it)) => object(types, it, levels),
        Value::Object(ty, None) => format!("no {}", types.get(*ty).name),
        Value::Address(Pointer::Object(it)) => {
            format!("the address of an object of type {}", types.get(it.ty).name)
        }
        Value::Address(_) => "the address of a number".into(),
        Value::Type(ty) => format!("the type {}", types.get(*ty).name),
        Value::Function(_) | Value::BuiltIn(_) => "a function".into(),
        Value::Binding(bound) => nested(types, bound, levels),
    }
}

fn object(types: &TypeTable, object: &Object, levels: usize) -> String {
    let (name, contents) = (&types.get(object.ty).name, object.contents.borrow());
    let list = |values: &[Value]| {
        let shown = if levels == 0 { 0 } else { MAX_ITEMS };
        let parts = values.iter().take(shown).map(|it| nested(types, it, levels - 1));
        parts.chain((values.len() > shown).then(|| "…".into())).collect::<Vec<_>>().join(", ")
    };
    let start = &contents.bytes[..contents.bytes.len().min(MAX_BYTES)];
    match types.root(object.ty) {
        _ if object.state.get() == ObjectState::Destroyed => format!("a destroyed {name}"),
        STR => format!("{:?}", String::from_utf8_lossy(start)),
        BUF | RESERVED => {
            let pairs: Vec<_> = start.iter().map(|it| format!("{it:02x}")).collect();
            format!("'{}'", pairs.join(" "))
        }
        ARR | COLLECTION => format!("[{}]", list(&contents.items)),
        HASH => format!("{name} of size {}", contents.keys.as_ref().map_or(0, |it| it.len())),
        _ => format!("{name} {{ {} }}", list(&contents.fields)),
    }
}
