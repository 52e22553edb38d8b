//! Objects and values. They refer to one another by id, so dropping one never recurses.

use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexMap;
use purview_core::evaluate::{CellHandle, Deferred, Instance};
use purview_core::id_type;
use purview_core::program::{ConstructId, NodeId};
use purview_core::support::ids::{Id, IdVec};
use rustc_hash::FxBuildHasher;

use super::{Machine, Result};
use crate::lower::builtins::{Builtin, Native, Type};

id_type!(pub(crate) ObjectId);
id_type!(pub(crate) LinkId);
id_type!(pub(crate) KeptId);
id_type!(pub(crate) RowId);
id_type!(pub(crate) ThunkId);

#[derive(Clone)]
pub(crate) enum Value {
    /// No self-assignment was reached, or a different policy left a variable unset.
    Nothing,
    False,
    Void,
    Integer(i64),
    Float(f64),
    String(Arc<str>),
    Row(RowId),
    /// A link to an item of a row, or a variable that is an item of an array.
    Item(RowId, usize),
    Link(LinkId),
    Object(ObjectId),
    Kept(KeptId),
    /// An unevaluated expression, which is evaluated again on each access.
    Thunk(ThunkId),
    Builtin(Builtin),
    /// A partly evaluated `Print` phrase. It prints nothing more after a false part.
    Printed {
        is_true: bool,
    },
}

#[derive(Default)]
pub(super) struct Heap {
    objects: IndexMap<Instance<Value>, Rc<Object>, FxBuildHasher>,
    pub(super) links: IdVec<LinkId, Link>,
    pub(super) kept: IdVec<KeptId, Kept>,
    pub(super) rows: IdVec<RowId, Row>,
    pub(super) thunks: IdVec<ThunkId, Deferred<Value>>,
}

pub(super) struct Object {
    pub(super) instance: Instance<Value>,
    /// `None` if the type is known only once the value is computed.
    pub(super) value_type: Option<Type>,
    /// The object's own definitions, followed by the inherited ones.
    pub(super) definitions: Vec<Definition>,
    pub(super) has_clauses: bool,
    pub(super) has_operators: bool,
}

#[derive(Clone)]
pub(super) enum Definition {
    Sentences {
        layer: usize,
        function: ConstructId,
        has_claim: bool,
    },
    /// The value of another object.
    ValueOf(Value),
    Native(Native),
}

pub(super) struct Link {
    pub(super) is_variable: bool,
    pub(super) target_type: Option<Type>,
    /// The link's definition. A link evaluates it on each access, and a variable only on the first.
    pub(super) source: Value,
    /// A variable's target, once it has one.
    pub(super) target: Option<Value>,
    /// The local or field whose name the trace uses for assignments to this variable.
    pub(super) cell_handle: Option<CellHandle<Value>>,
}

/// An object whose value is computed at most once.
pub(super) struct Kept {
    pub(super) object: Value,
    pub(super) value: Option<Value>,
    /// Whether `\\` created this, in which case a derived object keeps its value too.
    pub(super) is_inherited: bool,
}

pub(super) struct Row {
    pub(super) items: Vec<Value>,
    pub(super) item_type: Option<Type>,
    pub(super) is_array: bool,
}

impl Heap {
    pub(super) fn object(&self, id: ObjectId) -> Rc<Object> {
        self.objects[id.index()].clone()
    }

    pub(super) fn object_of(&self, instance: &Instance<Value>) -> Option<ObjectId> {
        self.objects.get_index_of(instance).map(ObjectId::from_index)
    }
}

impl Drop for Heap {
    /// An object refers to the older objects that enclose it, so the newest is dropped first.
    fn drop(&mut self) {
        self.thunks = IdVec::default();
        while self.objects.pop().is_some() {}
    }
}

pub(super) fn add_object(machine: &mut Machine, object: Object) -> Result {
    machine.allocate(2 * size_of::<Object>() + size_of_val(object.definitions.as_slice()))?;
    let (index, _) =
        machine.runtime.heap.objects.insert_full(object.instance.clone(), Rc::new(object));
    Ok(Value::Object(ObjectId::from_index(index)))
}

pub(super) fn add_link(
    machine: &mut Machine,
    source: Value,
    target_type: Option<Type>,
    is_variable: bool,
) -> Result<LinkId> {
    machine.allocate(2 * size_of::<Link>())?;
    Ok(machine.runtime.heap.links.push(Link {
        is_variable,
        target_type,
        source,
        target: None,
        cell_handle: None,
    }))
}

/// Wraps `object` so that its value is computed on first use, as `\\` does.
pub(super) fn keep_on_demand(machine: &mut Machine, object: Value) -> Result {
    add_kept(machine, Kept { object, value: None, is_inherited: true })
}

/// Wraps `object` with its already computed value, as a local does.
pub(super) fn keep_computed(machine: &mut Machine, object: Value, value: Value) -> Result {
    add_kept(machine, Kept { object, value: Some(value), is_inherited: false })
}

pub(super) fn add_row(
    machine: &mut Machine,
    items: Vec<Value>,
    item_type: Option<Type>,
    is_array: bool,
) -> Result {
    machine.allocate(2 * size_of::<Row>() + size_of_val(items.as_slice()))?;
    Ok(Value::Row(machine.runtime.heap.rows.push(Row { items, item_type, is_array })))
}

pub(super) fn add_thunk(machine: &mut Machine, node: NodeId) -> Result {
    machine.allocate(2 * size_of::<Deferred<Value>>())?;
    let deferred = machine.defer(node);
    Ok(Value::Thunk(machine.runtime.heap.thunks.push(deferred)))
}

fn add_kept(machine: &mut Machine, kept: Kept) -> Result {
    machine.allocate(2 * size_of::<Kept>())?;
    Ok(Value::Kept(machine.runtime.heap.kept.push(kept)))
}
