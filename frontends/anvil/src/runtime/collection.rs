//! The storage of tuples, lists and arrays.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use indexmap::IndexSet;

use super::value::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Tuple,
    List,
    /// Its elements have keys, and keep the order in which they were added.
    Array,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Integer(i64),
    Text(Rc<str>),
}

pub(super) struct Collection {
    pub(super) shape: Shape,
    pub(super) values: RefCell<Vec<Value>>,
    /// One for each value of an array.
    keys: RefCell<IndexSet<Key>>,
    /// No integer key of an array is greater.
    highest_key: Cell<i64>,
}

impl Shape {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Tuple => "a tuple",
            Self::List => "a list",
            Self::Array => "an array",
        }
    }
}

impl Key {
    pub(super) fn of(value: &Value) -> Option<Self> {
        match value {
            Value::Integer(number) => Some(Self::Integer(*number)),
            Value::Text(text) => Some(Self::Text(text.clone())),
            _ => None,
        }
    }
}

impl Collection {
    /// An array starts without values.
    pub(super) fn new(shape: Shape, values: Vec<Value>) -> Self {
        Self { shape, values: values.into(), keys: RefCell::default(), highest_key: Cell::new(-1) }
    }

    pub(super) fn len(&self) -> usize {
        self.values.borrow().len()
    }

    /// The key and the value. Where there are no keys, the index is the key.
    pub(super) fn entry(&self, index: usize) -> Option<(Value, Value)> {
        let value = self.values.borrow().get(index)?.clone();
        let key = match self.keys.borrow().get_index(index) {
            Some(Key::Integer(number)) => Value::Integer(*number),
            Some(Key::Text(text)) => Value::Text(text.clone()),
            None => Value::Integer(index as i64),
        };
        Some((key, value))
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (Value, Value)> {
        (0..).map_while(|index| self.entry(index))
    }

    pub(super) fn get(&self, key: &Key) -> Option<Value> {
        self.values.borrow().get(self.keys.borrow().get_index_of(key)?).cloned()
    }

    /// The key of an element that is added to an array without one.
    pub(super) fn next_key(&self) -> Option<Key> {
        self.highest_key.get().checked_add(1).map(Key::Integer)
    }

    pub(super) fn insert(&self, key: Key, value: Value) {
        if let Key::Integer(number) = key {
            self.highest_key.set(self.highest_key.get().max(number));
        }
        let (index, _) = self.keys.borrow_mut().insert_full(key);
        self.put(index, value);
    }

    /// Replaces the value at `index`, or adds one at the end.
    pub(super) fn put(&self, index: usize, value: Value) {
        let mut values = self.values.borrow_mut();
        match values.get_mut(index) {
            Some(place) => *place = value,
            None => values.push(value),
        }
    }
}

/// Without recursion, as collections may nest to any depth.
impl Drop for Collection {
    fn drop(&mut self) {
        let mut pending = self.values.take();
        while let Some(value) = pending.pop() {
            if let Value::Collection(shared) = value
                && let Some(inner) = Rc::into_inner(shared)
            {
                pending.append(&mut inner.values.borrow_mut());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_deep_collection_is_dropped_to_its_core() {
        let core: Rc<str> = "core".into();
        let nest =
            |inner, _| Value::Collection(Rc::new(Collection::new(Shape::Tuple, vec![inner])));
        drop((0..200_000).fold(Value::Text(core.clone()), nest));
        assert_eq!(Rc::strong_count(&core), 1);
    }
}
