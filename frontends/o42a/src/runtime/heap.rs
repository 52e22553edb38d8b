//! Objects and values. They refer to one another by number, so dropping one never recurses.

use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexMap;
use purview_core::evaluate::{CellHandle, Deferred, Instance};
use purview_core::id_type;
use purview_core::program::{ConstructId, NodeId};
use purview_core::support::ids::{Id, IdVec};
use rustc_hash::FxBuildHasher;

use super::{Result, Run};
use crate::library::{Builtin, Native, Type};

id_type!(pub(crate) ObjectId);
id_type!(pub(crate) LinkId);
id_type!(pub(crate) KeptId);
id_type!(pub(crate) RowId);
id_type!(pub(crate) FormulaId);

#[derive(Clone)]
pub(crate) enum Value {
    /// No self-assignment was reached, or another policy left a variable empty.
    Nothing,
    False,
    Void,
    Integer(i64),
    Float(f64),
    Text(Arc<str>),
    Row(RowId),
    /// A link to an item of a row, or a variable that is an item of an array.
    Item(RowId, usize),
    Link(LinkId),
    Object(ObjectId),
    Kept(KeptId),
    /// An expression that runs on each request.
    Formula(FormulaId),
    Builtin(Builtin),
    /// A `Print` phrase so far. After a false part it prints no more.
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
    pub(super) formulas: IdVec<FormulaId, Deferred<Value>>,
}

pub(super) struct Object {
    pub(super) instance: Instance<Value>,
    /// `None` if only its value can tell.
    pub(super) value_type: Option<Type>,
    /// Its own, then those that it inherits.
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
    Given(Value),
    Native(Native),
}

pub(super) struct Link {
    pub(super) is_variable: bool,
    pub(super) target_type: Option<Type>,
    /// What it is defined as. A link follows this on each access, and a variable on the first.
    pub(super) source: Value,
    /// A variable's target, once it has one.
    pub(super) target: Option<Value>,
    /// The local or field under whose name the trace shows its assignments.
    pub(super) holder: Option<CellHandle<Value>>,
}

/// An object whose value is computed at most once.
pub(super) struct Kept {
    pub(super) object: Value,
    pub(super) value: Option<Value>,
    /// Whether it comes from `\\`, so that an object derived from it keeps its value too.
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
    /// An object holds the older ones that it was made in, so the newest goes first.
    fn drop(&mut self) {
        self.formulas = IdVec::default();
        while self.objects.pop().is_some() {}
    }
}

pub(super) fn add_object(run: &mut Run, object: Object) -> Result {
    run.allocate(2 * size_of::<Object>() + size_of_val(object.definitions.as_slice()))?;
    let (index, _) = run.runtime.heap.objects.insert_full(object.instance.clone(), Rc::new(object));
    Ok(Value::Object(ObjectId::from_index(index)))
}

pub(super) fn add_link(
    run: &mut Run,
    source: Value,
    target_type: Option<Type>,
    is_variable: bool,
) -> Result<LinkId> {
    run.allocate(2 * size_of::<Link>())?;
    Ok(run.runtime.heap.links.push(Link {
        is_variable,
        target_type,
        source,
        target: None,
        holder: None,
    }))
}

/// As `\\` does: the value is computed when it is first needed.
pub(super) fn keep_on_demand(run: &mut Run, object: Value) -> Result {
    add_kept(run, Kept { object, value: None, is_inherited: true })
}

/// As a local does: the value has been computed.
pub(super) fn keep_computed(run: &mut Run, object: Value, value: Value) -> Result {
    add_kept(run, Kept { object, value: Some(value), is_inherited: false })
}

pub(super) fn add_row(
    run: &mut Run,
    items: Vec<Value>,
    item_type: Option<Type>,
    is_array: bool,
) -> Result {
    run.allocate(2 * size_of::<Row>() + size_of_val(items.as_slice()))?;
    Ok(Value::Row(run.runtime.heap.rows.push(Row { items, item_type, is_array })))
}

pub(super) fn add_formula(run: &mut Run, node: NodeId) -> Result {
    run.allocate(2 * size_of::<Deferred<Value>>())?;
    let deferred = run.defer(node);
    Ok(Value::Formula(run.runtime.heap.formulas.push(deferred)))
}

fn add_kept(run: &mut Run, kept: Kept) -> Result {
    run.allocate(2 * size_of::<Kept>())?;
    Ok(Value::Kept(run.runtime.heap.kept.push(kept)))
}
