//! A set of locals that can get back, at the end of a block, those that left it inside.

use purview_core::program::DeclarationId;
use rustc_hash::FxHashMap;

/// It keeps a log, since a copy for each block would grow with the square of the function.
#[derive(Default)]
pub(super) struct Held {
    /// Each with the number of blocks that had begun when it came in.
    since: FxHashMap<DeclarationId, u32>,
    released: Vec<(DeclarationId, u32)>,
    blocks: u32,
}

pub(super) struct BlockStart {
    number: u32,
    released: usize,
}

impl Held {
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
            self.released.extend(self.since.remove_entry(&local));
        }
    }

    pub(super) fn clear(&mut self) {
        self.released.extend(std::mem::take(&mut self.since));
    }

    pub(super) fn begin_block(&mut self) -> BlockStart {
        self.blocks += 1;
        BlockStart { number: self.blocks, released: self.released.len() }
    }

    /// Adds all that it held at `start`.
    pub(super) fn end_block(&mut self, start: BlockStart) {
        let released = self.released.drain(start.released..);
        self.since.extend(released.filter(|(_, since)| *since < start.number));
    }
}
