//! The table of mentions. Few of a program's names are one, so each takes only an index.

use std::ops::{Index, IndexMut};

use super::usage::{Mention, MentionId};
use crate::support::ids::IdVec;

/// It gives `None` for a name that does not refer to a tracked variable.
pub(super) struct Mentions {
    places: IdVec<MentionId, u32>,
    /// The first is for all the names without a mention.
    items: Vec<Option<Mention>>,
}

impl Mentions {
    pub(super) fn new(names: usize) -> Self {
        Self { places: vec![0; names].into(), items: vec![None] }
    }

    pub(super) fn insert(&mut self, id: MentionId, mention: Mention) {
        self.places[id] = self.items.len() as u32;
        self.items.push(Some(mention));
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Mention> {
        self.items.iter().flatten()
    }
}

impl Index<MentionId> for Mentions {
    type Output = Option<Mention>;

    fn index(&self, id: MentionId) -> &Self::Output {
        &self.items[self.places[id] as usize]
    }
}

/// Only for changing a mention. A new one needs [`Mentions::insert`].
impl IndexMut<MentionId> for Mentions {
    fn index_mut(&mut self, id: MentionId) -> &mut Self::Output {
        &mut self.items[self.places[id] as usize]
    }
}
