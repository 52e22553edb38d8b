//! Values in words, for traces and messages.

use purview_frontend::phrases;

use super::value::{Life, Object, Pointer, Value};
use super::{Vm, format};
use crate::types::{ARR, BUF, COLLECTION, HASH, RESERVED, STR, TypeTable};

const MAX_BYTES: usize = 200;
const MAX_ITEMS: usize = 8;
const MAX_LEVELS: usize = 3;

pub(super) fn value(types: &TypeTable, value: &Value) -> String {
    nested(types, value, MAX_LEVELS)
}

/// The types of `values`, as in "`str` and `uint`".
pub(super) fn kinds(vm: &Vm, values: &[Value]) -> String {
    if values.is_empty() {
        return "no arguments".into();
    }
    let names: Vec<_> = values.iter().map(|it| kind(vm, it)).collect();
    phrases::series(&names, "and")
}

pub(super) fn kind(vm: &Vm, value: &Value) -> String {
    match value.kind() {
        Some(kind) => format!("`{}`", vm.runtime.catalog.types.get(kind).name),
        None => "nothing".into(),
    }
}

fn nested(types: &TypeTable, value: &Value, levels: usize) -> String {
    match value {
        Value::Nothing | Value::Integer(..) | Value::Real(..) => {
            format::number(value).unwrap_or_else(|| "nothing".into())
        }
        Value::Object(_, Some(it)) => object(types, it, levels),
        Value::Object(kind, None) => format!("no {}", types.get(*kind).name),
        Value::Address(Pointer::Object(it)) => {
            format!("the address of an object of type {}", types.get(it.kind).name)
        }
        Value::Address(_) => "the address of a number".into(),
        Value::Type(kind) => format!("the type {}", types.get(*kind).name),
        Value::Function(_) | Value::BuiltIn(_) => "a function".into(),
        Value::Binding(bound) => nested(types, bound, levels),
    }
}

fn object(types: &TypeTable, object: &Object, levels: usize) -> String {
    let (name, contents) = (&types.get(object.kind).name, object.contents.borrow());
    let list = |values: &[Value]| {
        let shown = if levels == 0 { 0 } else { MAX_ITEMS };
        let parts = values.iter().take(shown).map(|it| nested(types, it, levels - 1));
        parts.chain((values.len() > shown).then(|| "…".into())).collect::<Vec<_>>().join(", ")
    };
    let start = &contents.bytes[..contents.bytes.len().min(MAX_BYTES)];
    match types.root(object.kind) {
        _ if object.life.get() == Life::Ended => format!("a destroyed {name}"),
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
