//! The storage of tuples, lists and arrays.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use indexmap::IndexSet;

use super::value::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CollectionKind {
    Tuple,
    List,
    /// An array maps keys to values, and keeps them in insertion order.
    Array,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Integer(i64),
    String(Rc<str>),
}

pub(super) struct Collection {
    pub(super) kind: CollectionKind,
    pub(super) values: RefCell<Vec<Value>>,
    /// An array has one key for each value. Tuples and lists have none.
    keys: RefCell<IndexSet<Key>>,
    /// The greatest integer key of an array, or -1 if there is none above that.
    highest_key: Cell<i64>,
}

impl CollectionKind {
    pub(super) fn type_description(self) -> &'static str {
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
            Value::String(text) => Some(Self::String(text.clone())),
            _ => None,
        }
    }
}

impl Collection {
    /// For an array, `values` must be empty.
    pub(super) fn new(kind: CollectionKind, values: Vec<Value>) -> Self {
        Self { kind, values: values.into(), keys: RefCell::default(), highest_key: Cell::new(-1) }
    }

    pub(super) fn len(&self) -> usize {
        self.values.borrow().len()
    }

    /// Returns the key and the value at `index`. In a tuple or a list, the key is the index.
    pub(super) fn entry(&self, index: usize) -> Option<(Value, Value)> {
        let value = self.values.borrow().get(index)?.clone();
        let key = match self.keys.borrow().get_index(index) {
            Some(Key::Integer(number)) => Value::Integer(*number),
            Some(Key::String(text)) => Value::String(text.clone()),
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

    /// The key for an element that is appended to an array.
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
            Some(slot) => *slot = value,
            None => values.push(value),
        }
    }
}

/// Drops nested collections iteratively, since they may nest to any depth.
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
    fn a_deeply_nested_collection_is_dropped_completely() {
        let innermost: Rc<str> = "innermost".into();
        let nest = |inner, _| {
            Value::Collection(Rc::new(Collection::new(CollectionKind::Tuple, vec![inner])))
        };
        drop((0..200_000).fold(Value::String(innermost.clone()), nest));
        assert_eq!(Rc::strong_count(&innermost), 1);
    }
}
