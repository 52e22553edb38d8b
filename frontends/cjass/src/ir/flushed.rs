//! The types that `flush locals` and `--auto-flush` set to null.

/// Whether an object of this type can be destroyed, so that its id is worth releasing.
pub fn is_flushed(type_name: &str) -> bool {
    matches!(
        type_name,
        "ability"
            | "agent"
            | "buff"
            | "button"
            | "destructable"
            | "dialog"
            | "effect"
            | "event"
            | "fogmodifier"
            | "force"
            | "gamecache"
            | "group"
            | "handle"
            | "hashtable"
            | "item"
            | "itempool"
            | "leaderboard"
            | "location"
            | "multiboard"
            | "multiboarditem"
            | "quest"
            | "questitem"
            | "rect"
            | "region"
            | "sound"
            | "timer"
            | "timerdialog"
            | "trigger"
            | "triggeraction"
            | "triggercondition"
            | "unit"
            | "unitpool"
            | "weathereffect"
            | "widget"
    )
}

/// How long the objects of a flushed type tend to live. A local that holds one leaks nothing unless
/// the object is destroyed.
#[derive(Clone, Copy, PartialEq)]
pub enum Lifetime {
    Short,
    /// Short, unless the object comes from a pool that reuses it.
    OftenPooled,
    WholeGame,
}

impl Lifetime {
    pub fn of(type_name: &str) -> Self {
        match type_name {
            "destructable" | "effect" | "force" | "item" | "location" | "multiboarditem"
            | "unit" | "widget" => Self::Short,
            "group" | "timer" => Self::OftenPooled,
            _ => Self::WholeGame,
        }
    }
}
