//! The game objects that handles refer to.

use std::collections::BTreeMap;

use ecow::EcoString;
use indexmap::{IndexMap, IndexSet};
use purview_core::id_type;
use purview_core::source::span::Span;
use purview_core::support::ids::{Id, IdVec};
use rustc_hash::FxHashMap;

use super::value::{Value, ValueType};

id_type!(pub(crate) Handle);

pub(super) type Point = [f32; 2];

#[derive(Default)]
pub(super) struct World {
    pub(super) objects: IdVec<Handle, Object>,
    pub(super) players: FxHashMap<i32, Handle>,
    pub(super) units: Vec<Handle>,
    /// The game creates one condition for each function.
    pub(super) conditions: Vec<(Value, Handle)>,
    pub(super) subscriptions: Vec<Subscription>,
    /// What natives such as `GetEnumUnit` currently return, innermost last.
    pub(super) responses: Vec<(&'static str, Value)>,
    /// The running timers, in the order in which they were started.
    pub(super) pending_timers: Vec<PendingTimer>,
    /// The variables of the game that a test has given a handle.
    pub(super) assigned_handles: FxHashMap<EcoString, Value>,
    /// The natives that were stubbed, each with its first call.
    pub(super) stubbed: IndexMap<EcoString, Span>,
    pub(super) seconds: f64,
    pub(super) random: u64,
}

#[derive(strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(super) enum Object {
    Player(i32),
    Unit(Unit),
    Item(i32),
    Location(Point),
    /// The lowest corner, then the highest.
    Rect([Point; 2]),
    Group(IndexSet<Handle>),
    Force(IndexSet<Handle>),
    /// By the parent key, and then by the child key and the type.
    Hashtable(BTreeMap<i32, FxHashMap<(i32, ValueType), Value>>),
    Trigger(Trigger),
    /// The timeout, and the time that was left when it stopped.
    Timer(f32, f32),
    BoolExpr(BoolExpr),
    /// An object that has only an identity, such as a trigger's action.
    Handle,
    #[strum(serialize = "destroyed handle")]
    Destroyed,
}

pub(super) struct Unit {
    pub(super) owner: Value,
    pub(super) type_id: i32,
    pub(super) position: Point,
    pub(super) user_data: i32,
    pub(super) is_dead: bool,
}

#[derive(Default)]
pub(super) struct Trigger {
    /// Each condition and action is a pair: the handle that adding it returned, and its value.
    pub(super) conditions: Vec<(Value, Value)>,
    pub(super) actions: Vec<(Value, Value)>,
    pub(super) is_disabled: bool,
}

#[derive(Clone)]
pub(super) enum BoolExpr {
    Code(Value),
    And(Value, Value),
    Or(Value, Value),
    Not(Value),
}

#[derive(Clone)]
pub(super) struct Subscription {
    pub(super) trigger: Value,
    pub(super) event: EcoString,
    /// The player whose units it is for, or the one unit. `None` for all units.
    pub(super) subject: Option<Value>,
    pub(super) filter: Value,
}

#[derive(Clone)]
pub(super) struct PendingTimer {
    /// A timer, or a trigger that waits for a time.
    pub(super) source: Value,
    pub(super) callback: Value,
    pub(super) due: f64,
    pub(super) period: Option<f64>,
    pub(super) started_at: Span,
}

impl World {
    pub(super) fn object(&mut self, value: &Value) -> Option<&mut Object> {
        match value {
            Value::Handle(handle) => Some(&mut self.objects[*handle]),
            _ => None,
        }
    }

    pub(super) fn player(&mut self, number: i32) -> Handle {
        *self.players.entry(number).or_insert_with(|| self.objects.push(Object::Player(number)))
    }

    pub(super) fn describe(&self, handle: Handle) -> String {
        match &self.objects[handle] {
            Object::Player(number) => format!("player {number}"),
            object => format!("{} {}", <&str>::from(object), handle.index() + 1),
        }
    }
}
