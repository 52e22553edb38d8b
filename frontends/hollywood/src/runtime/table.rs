//! How tables are stored. They last until the run ends, so a deep or a circular one is no trouble.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use indexmap::IndexMap;
use purview_core::id_type;
use purview_core::support::ids::IdVec;

use super::{Machine, Result, Value, work};

id_type!(pub(super) TableId);

pub(super) type Tables = IdVec<TableId, Table>;

/// A removed item stays as `Nil`, so that a traversal can go on from it.
#[derive(Default)]
pub(super) struct Table {
    /// The items at 0, 1, 2 and so on.
    list: Vec<Value>,
    /// None of the items before this place in `list` is `Nil`.
    known_length: usize,
    others: IndexMap<Key, Value>,
    pub(super) count: usize,
    pub(super) metatable: Option<TableId>,
}

/// A value, compared without any conversion.
#[derive(Clone)]
pub(super) struct Key(pub(super) Value);

pub(super) fn new(machine: &mut Machine) -> Result<TableId> {
    machine.allocate(size_of::<Table>())?;
    Ok(machine.runtime.tables.push(Table::default()))
}

pub(super) fn of_items(
    machine: &mut Machine,
    items: impl IntoIterator<Item = Value>,
) -> Result<TableId> {
    let table = new(machine)?;
    for (index, item) in items.into_iter().enumerate() {
        machine.step()?;
        set(machine, table, index.into(), item)?;
    }
    Ok(table)
}

/// `Nil` if there is no such item.
pub(super) fn get(machine: &Machine, table: TableId, key: &Value) -> Value {
    let table = &machine.runtime.tables[table];
    let listed = list_index(key).and_then(|index| table.list.get(index));
    listed.or_else(|| table.others.get(&Key(key.clone()))).cloned().unwrap_or(Value::Nil)
}

pub(super) fn set(machine: &mut Machine, table: TableId, key: Value, value: Value) -> Result<()> {
    if key.is_nil() || matches!(key, Value::Number(number) if number.is_nan()) {
        return machine.error(format!("{} cannot be the key of an item", key.described()));
    }
    let before = machine.runtime.tables[table].bytes();
    machine.runtime.tables[table].set(key, value);
    machine.allocate(machine.runtime.tables[table].bytes().saturating_sub(before))
}

/// How many items there are from 0 up to the first gap.
pub(super) fn length(machine: &mut Machine, table: TableId) -> Result<usize> {
    let table = &mut machine.runtime.tables[table];
    let more = table.list[table.known_length..].iter().take_while(|it| !it.is_nil()).count();
    table.known_length += more;
    let length = table.known_length;
    work(machine, more).map(|()| length)
}

/// The items from 0 up to the first gap.
pub(super) fn items(machine: &mut Machine, table: TableId) -> Result<Vec<Value>> {
    let length = length(machine, table)?;
    work(machine, length)?;
    Ok(machine.runtime.tables[table].list[..length].to_vec())
}

/// The key and the item that follow `key`, or the first ones after `Nil`.
pub(super) fn after(
    machine: &mut Machine,
    table: TableId,
    key: &Value,
) -> Result<Option<(Value, Value)>> {
    let Table { list, others, .. } = &machine.runtime.tables[table];
    let place = (list_index(key).filter(|it| *it < list.len()))
        .or_else(|| Some(list.len() + others.get_index_of(&Key(key.clone()))?));
    let start = match place {
        Some(place) => place + 1,
        None if key.is_nil() => 0,
        None => return machine.error(format!("the table has no item {}", key.described())),
    };
    let entry = |place: usize| match list.get(place) {
        Some(item) => Some((place.into(), item.clone())),
        None => others.get_index(place - list.len()).map(|it| (it.0.0.clone(), it.1.clone())),
    };
    let gaps = (start..).map_while(entry).take_while(|(_, item)| item.is_nil()).count();
    let found = entry(start + gaps);
    work(machine, gaps).map(|()| found)
}

fn list_index(key: &Value) -> Option<usize> {
    match *key {
        Value::Number(number) if number >= 0.0 && number.fract() == 0.0 => Some(number as usize),
        _ => None,
    }
}

impl Table {
    fn set(&mut self, key: Value, value: Value) {
        let (index, is_added) = (list_index(&key), !value.is_nil());
        // A list that starts at 1 is a list too.
        while is_added
            && index.is_some_and(|it| (self.list.len()..=self.list.len().max(1)).contains(&it))
        {
            self.list.push(Value::Nil);
            self.take_over_successors();
        }
        let old = match index.filter(|it| *it < self.list.len()) {
            Some(index) => {
                if !is_added {
                    self.known_length = self.known_length.min(index);
                }
                Some(std::mem::replace(&mut self.list[index], value))
            }
            None if is_added => self.others.insert(Key(key), value),
            None => self.others.get_mut(&Key(key)).map(|it| std::mem::replace(it, value)),
        };
        self.count += usize::from(is_added);
        self.count -= usize::from(old.is_some_and(|it| !it.is_nil()));
    }

    /// Keeps the key just past the list out of `others`.
    fn take_over_successors(&mut self) {
        while let Some(item) = self.others.swap_remove(&Key(self.list.len().into())) {
            self.list.push(item);
        }
    }

    fn bytes(&self) -> usize {
        self.list.capacity() * size_of::<Value>()
            + self.others.capacity() * size_of::<(Key, Value, u64, usize)>()
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Value::Nil, Value::Nil) => true,
            (Value::Number(left), Value::Number(right)) => left == right,
            (Value::Text(left), Value::Text(right))
            | (Value::Symbol(left), Value::Symbol(right)) => left == right,
            (Value::Table(left), Value::Table(right)) => left == right,
            (Value::Function(left), Value::Function(right)) => Rc::ptr_eq(left, right),
            (Value::Command(left), Value::Command(right)) => left.name == right.name,
            _ => false,
        }
    }
}

impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Value::Number(number) => (number + 0.0).to_bits().hash(state),
            Value::Text(text) | Value::Symbol(text) => text.hash(state),
            Value::Table(table) => table.hash(state),
            Value::Function(function) => Rc::as_ptr(function).hash(state),
            Value::Command(command) => command.name.hash(state),
            Value::Nil | Value::Several(_) => {}
        }
    }
}
