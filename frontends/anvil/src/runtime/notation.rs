//! Values as text, in a bounded room.

use std::fmt::Write;
use std::rc::Rc;

use super::collection::{Collection, Shape};
use super::value::Value;

/// Collections are written this many levels deep.
const DEEPEST_WRITTEN: usize = 64;

/// Writes values as a program would spell them.
pub(super) struct Notation {
    pub(super) text: String,
    /// Writing ends soon after the text has this many bytes.
    room: usize,
    open: Vec<*const Collection>,
}

impl Notation {
    pub(super) fn of(value: &Value, room: usize) -> Self {
        let mut notation = Self { text: String::new(), room, open: Vec::new() };
        notation.value(value);
        notation
    }

    pub(super) fn is_cut(&self) -> bool {
        self.text.len() > self.room
    }

    fn value(&mut self, value: &Value) {
        let text = &mut self.text;
        // Writing to a string cannot fail.
        _ = match value {
            Value::Undefined => write!(text, "undefined"),
            Value::Null => write!(text, "null"),
            Value::Boolean(truth) => write!(text, "{truth}"),
            Value::Integer(number) => write!(text, "{number}"),
            Value::Float(number) => write!(text, "{number:?}"),
            Value::Text(it) => write!(text, "{:?}", &it[..it.ceil_char_boundary(self.room)]),
            Value::Type(name) => write!(text, "{name}"),
            Value::Collection(collection) => return self.collection(collection),
            Value::Function(_) | Value::Object(_) | Value::Class(_) => text.write_str(value.noun()),
        };
    }

    fn collection(&mut self, collection: &Rc<Collection>) {
        if self.open.len() == DEEPEST_WRITTEN || self.open.contains(&Rc::as_ptr(collection)) {
            return self.text.push_str("...");
        }
        let (opener, closer) = match collection.shape {
            Shape::Tuple if collection.len() == 1 => ("(", ",)"),
            Shape::Tuple => ("(", ")"),
            Shape::List => ("\\{", "}"),
            Shape::Array => ("[", "]"),
        };
        self.open.push(Rc::as_ptr(collection));
        self.text.push_str(opener);
        for (index, (key, value)) in collection.entries().enumerate() {
            if self.is_cut() {
                self.text.push_str(", ...");
                break;
            }
            self.text.push_str(if index > 0 { ", " } else { "" });
            if collection.shape == Shape::Array {
                self.value(&key);
                self.text.push_str(" => ");
            }
            self.value(&value);
        }
        self.text.push_str(closer);
        self.open.pop();
    }
}
