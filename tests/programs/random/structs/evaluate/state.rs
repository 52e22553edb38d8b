//! What a running program has stored, allocated and printed.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use crate::random::structs::feature::Feature;
use crate::random::structs::model::{DynamicArrayId, GlobalId, HostedMember, StructId};

#[derive(Clone, Default)]
pub struct State {
    /// The cells that have been assigned. All others are 0.
    pub cells: BTreeMap<(Store, i32), i32>,
    pub printed: Vec<Rc<Line>>,
    pub features: BTreeSet<Feature>,
    pub(super) pools: BTreeMap<PoolId, Pool>,
    /// The type of each instance, by the root of its hierarchy. It stays after `destroy`.
    pub(super) tags: BTreeMap<(StructId, i32), StructId>,
    /// The block of array-member cells that each live instance of a child struct owns.
    pub(super) blocks: BTreeMap<(StructId, i32), i32>,
    /// The instances whose `onDestroy` is running.
    pub(super) dying: BTreeSet<(StructId, i32)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Store {
    Global(GlobalId),
    Field(HostedMember),
    DynamicArray(DynamicArrayId),
}

pub struct Line {
    pub text: String,
    pub is_debug: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum PoolId {
    Family(StructId),
    ArrayMembers(StructId),
    DynamicArray(DynamicArrayId),
}

/// Allocates the indexes 1, 2, 3 and so on, but reuses the most recently freed one first.
#[derive(Clone, Default)]
pub(super) struct Pool {
    highest: i32,
    free: Vec<i32>,
}

impl State {
    pub(super) fn pool(&mut self, id: PoolId) -> &mut Pool {
        self.pools.entry(id).or_default()
    }
}

impl Pool {
    pub fn take(&mut self, limit: i32) -> Option<i32> {
        if self.free.is_empty() && self.highest < limit {
            self.highest += 1;
            return Some(self.highest);
        }
        self.free.pop()
    }

    pub fn release(&mut self, index: i32) {
        self.free.push(index);
    }

    pub fn has_freed(&self) -> bool {
        !self.free.is_empty()
    }

    pub fn was_taken(&self, index: i32) -> bool {
        (1..=self.highest).contains(&index)
    }

    pub fn is_live(&self, index: i32) -> bool {
        self.was_taken(index) && !self.free.contains(&index)
    }
}
