//! The names that a script may use without declaring them.

use ecow::EcoString;
use rustc_hash::FxHashMap;

pub type Game = FxHashMap<EcoString, GameName>;

/// A type, global or function of the game.
#[derive(Clone, Debug, Default)]
pub struct GameName {
    /// Whether the API files declare it. Otherwise it is only assumed to exist.
    pub is_declared: bool,
    /// The type of a global, or of a function's result, if that is known.
    pub type_name: Option<EcoString>,
    /// Whether it is a function that is not written in JASS2.
    pub is_native: bool,
    pub is_constant: bool,
}
