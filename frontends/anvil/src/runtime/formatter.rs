//! Formats values as text, up to a length limit.

use std::fmt::Write;
use std::rc::Rc;

use super::collection::{Collection, CollectionKind};
use super::value::Value;

/// Collections nested deeper than this are shown as `...`.
const MAX_DEPTH: usize = 64;

/// Formats values in Anvil's literal syntax.
pub(super) struct Formatter {
    pub(super) text: String,
    /// Formatting stops soon after the text reaches this length.
    max_bytes: usize,
    /// The collections being formatted, to detect cycles.
    ancestors: Vec<*const Collection>,
}

impl Formatter {
    pub(super) fn of(value: &Value, max_bytes: usize) -> Self {
        let mut formatter = Self { text: String::new(), max_bytes, ancestors: Vec::new() };
        formatter.value(value);
        formatter
    }

    pub(super) fn is_truncated(&self) -> bool {
        self.text.len() > self.max_bytes
    }

    fn value(&mut self, value: &Value) {
        let text = &mut self.text;
        // Writing to a string cannot fail.
        _ = match value {
            Value::Undefined => write!(text, "undefined"),
            Value::Null => write!(text, "null"),
            Value::Boolean(boolean) => write!(text, "{boolean}"),
            Value::Integer(number) => write!(text, "{number}"),
            Value::Float(number) => write!(text, "{number:?}"),
            Value::String(it) => write!(text, "{:?}", &it[..it.ceil_char_boundary(self.max_bytes)]),
            Value::Type(name) => write!(text, "{name}"),
            Value::Collection(collection) => return self.collection(collection),
            Value::Function(_) | Value::Object(_) | Value::Class(_) => {
                text.write_str(value.type_description())
            }
        };
    }

    fn collection(&mut self, collection: &Rc<Collection>) {
        if self.ancestors.len() == MAX_DEPTH || self.ancestors.contains(&Rc::as_ptr(collection)) {
            return self.text.push_str("...");
        }
        let (opener, closer) = match collection.kind {
            CollectionKind::Tuple if collection.len() == 1 => ("(", ",)"),
            CollectionKind::Tuple => ("(", ")"),
            CollectionKind::List => ("\\{", "}"),
            CollectionKind::Array => ("[", "]"),
        };
        self.ancestors.push(Rc::as_ptr(collection));
        self.text.push_str(opener);
        for (index, (key, value)) in collection.entries().enumerate() {
            if self.is_truncated() {
                self.text.push_str(", ...");
                break;
            }
            self.text.push_str(if index > 0 { ", " } else { "" });
            if collection.kind == CollectionKind::Array {
                self.value(&key);
                self.text.push_str(" => ");
            }
            self.value(&value);
        }
        self.text.push_str(closer);
        self.ancestors.pop();
    }
}
