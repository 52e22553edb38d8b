//! What differs between the patches of the game.

use purview_spec::natives::{Limits, natives};

use crate::ir::Game;

/// The four last slots are those of the neutral players.
const NEUTRAL_PLAYERS: i32 = 4;

/// The patch that the API files are of. Without them it is a current one.
#[derive(Clone, Copy)]
pub(crate) struct Patch {
    pub(super) is_old: bool,
    pub(super) limits: Limits,
}

impl Patch {
    pub(crate) fn of(game: &Game) -> Self {
        let patch = &natives().patch;
        let is_old = game.values().any(|it| it.is_declared) && !game.contains_key(&*patch.marker);
        Self { is_old, limits: if is_old { patch.before } else { patch.since } }
    }

    pub(super) fn player_slots(self) -> i32 {
        self.limits.players
    }

    pub(super) fn players(self) -> i32 {
        self.limits.players - NEUTRAL_PLAYERS
    }
}
