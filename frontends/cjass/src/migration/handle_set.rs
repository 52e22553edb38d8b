//! A set of the locals that may hold a handle. The end of a block restores those removed inside it.

use purview_core::program::DeclarationId;
use rustc_hash::FxHashMap;

/// Removals are logged, since copying the set for each block would take quadratic time.
#[derive(Default)]
pub(super) struct HandleSet {
    /// The members, each with the number of blocks that had begun when it was added.
    since: FxHashMap<DeclarationId, u32>,
    removed: Vec<(DeclarationId, u32)>,
    blocks: u32,
}

pub(super) struct BlockStart {
    number: u32,
    removed: usize,
}

impl HandleSet {
    pub(super) fn contains(&self, local: DeclarationId) -> bool {
        self.since.contains_key(&local)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = DeclarationId> {
        self.since.keys().copied()
    }

    pub(super) fn set(&mut self, local: DeclarationId, holds: bool) {
        if holds {
            self.since.entry(local).or_insert(self.blocks);
        } else {
            self.removed.extend(self.since.remove_entry(&local));
        }
    }

    pub(super) fn clear(&mut self) {
        self.removed.extend(std::mem::take(&mut self.since));
    }

    pub(super) fn begin_block(&mut self) -> BlockStart {
        self.blocks += 1;
        BlockStart { number: self.blocks, removed: self.removed.len() }
    }

    /// Restores every local that was in the set at `start`.
    pub(super) fn end_block(&mut self, start: BlockStart) {
        let removed = self.removed.drain(start.removed..);
        self.since.extend(removed.filter(|(_, since)| *since < start.number));
    }
}
