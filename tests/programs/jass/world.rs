//! The objects that handles refer to.

use std::collections::HashMap;

use super::value::Value;

#[derive(Default)]
pub struct World {
    objects: Vec<Object>,
    /// The current result of event-response natives such as `GetEnumUnit`, by the native's name.
    pub event_responses: HashMap<&'static str, Value>,
    pub subscriptions: Vec<Subscription>,
    pub running_timers: Vec<RunningTimer>,
    pub seconds: f32,
}

pub enum Object {
    Unit(Unit),
    Item {
        type_id: i32,
    },
    Group(Vec<Value>),
    Trigger {
        conditions: Vec<Value>,
        actions: Vec<Value>,
    },
    Condition(Value),
    Hashtable(HashMap<[i32; 2], i32>),
    Location(Point),
    Rect(Point, Point),
    /// A timer, or a handle such as an `event`, which has an identity and nothing else.
    Plain,
    Destroyed,
}

#[derive(Clone)]
pub struct Unit {
    pub owner: Value,
    pub type_id: i32,
    pub position: Point,
}

#[derive(Clone, Copy, Default)]
pub struct Point {
    pub x: f32,
    pub y: f32,
}

pub struct Subscription {
    pub trigger: Value,
    pub event: Value,
    /// Absent when the units of every player count.
    pub owner: Option<Value>,
}

pub struct RunningTimer {
    pub timer: Value,
    pub due: f32,
    pub period: Option<f32>,
    pub callback: Value,
}

impl Point {
    pub fn new(x: &Value, y: &Value) -> Self {
        Self { x: x.real(), y: y.real() }
    }

    pub fn distance(self, other: Self) -> f32 {
        (self.x - other.x).hypot(self.y - other.y)
    }
}

impl World {
    pub fn create(&mut self, object: Object) -> Value {
        self.objects.push(object);
        Value::Handle(self.objects.len() - 1)
    }

    pub fn object(&mut self, handle: &Value) -> Option<&mut Object> {
        match handle {
            Value::Handle(index) => self.objects.get_mut(*index),
            _ => None,
        }
    }

    pub fn destroy(&mut self, handle: &Value) {
        if let Some(object) = self.object(handle) {
            *object = Object::Destroyed;
        }
    }

    /// Whether a local that keeps this value stops the game from reusing a handle id.
    /// Conditions are shared and never freed, so they do not count.
    pub fn is_counted(&self, value: &Value) -> bool {
        let Value::Handle(index) = value else { return false };
        !matches!(self.objects[*index], Object::Condition(_))
    }

    pub fn group_count(&self) -> usize {
        self.objects.iter().filter(|object| matches!(object, Object::Group(_))).count()
    }

    pub fn units(&self) -> impl Iterator<Item = (Value, &Unit)> {
        self.objects.iter().enumerate().filter_map(|(index, object)| match object {
            Object::Unit(unit) => Some((Value::Handle(index), unit)),
            _ => None,
        })
    }
}
