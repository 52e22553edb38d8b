//! Reads the script and the triggers of a Warcraft III map, and writes the map with a new script.

mod archive;
mod cipher;
mod cursor;
mod info;
mod program;
mod rewrite;
mod script;
mod triggers;

use std::fmt;

use self::archive::Archive;
pub use self::program::{Part, Parts};
pub use self::script::Stamp;
use self::triggers::Triggers;

const SCRIPT_NAMES: [&str; 2] = ["war3map.j", r"scripts\war3map.j"];
const LUA_NAMES: [&str; 2] = ["war3map.lua", r"scripts\war3map.lua"];
const NO_TRIGGERS: MapErrorKind = MapErrorKind::Protected("its triggers were removed");

#[derive(Debug)]
pub struct Map {
    archive: Archive,
    script_name: &'static str,
    script: Vec<u8>,
    /// `None` if the editor's files have been removed from the map.
    triggers: Option<Result<Triggers, MapErrorKind>>,
}

/// Why a map cannot be read or written.
#[derive(Clone, Debug)]
pub enum MapErrorKind {
    NotAMap,
    Truncated {
        has: u64,
        needs: u64,
    },
    Protected(&'static str),
    Damaged(String),
    /// The archive exceeds a limit. The string is the MPQ library's name for that limit.
    TooLarge(&'static str),
    NotRewritten(String),
    Lua,
    NoScript,
}

pub fn is_map(bytes: &[u8]) -> bool {
    bytes.starts_with(b"HM3W") || bytes.starts_with(b"MPQ\x1A")
}

impl Map {
    pub fn open(bytes: Vec<u8>) -> Result<Self, MapErrorKind> {
        let map = Self::open_as_base(bytes)?;
        if map.archive.has(map.script_name) { Ok(map) } else { Err(MapErrorKind::NoScript) }
    }

    /// Opens a map that will receive a new script, and so need not have one.
    pub fn open_as_base(bytes: Vec<u8>) -> Result<Self, MapErrorKind> {
        let archive = Archive::open(bytes)?;
        let script_name = SCRIPT_NAMES.into_iter().find(|it| archive.has(it));
        // A map that was switched to Lua may keep its old script, and a JASS map may import Lua
        // files.
        let declares_jass = || archive.read("war3map.w3i").ok().flatten().and_then(info::is_jass);
        let is_lua = match (LUA_NAMES.iter().any(|it| archive.has(it)), script_name) {
            (true, _) => declares_jass() != Some(true),
            (false, None) => declares_jass() == Some(false),
            (false, Some(_)) => false,
        };
        if is_lua {
            return Err(MapErrorKind::Lua);
        }
        let script_name = script_name.unwrap_or(SCRIPT_NAMES[0]);
        let script = archive.read(script_name)?.unwrap_or_default();
        let triggers = match (archive.read("war3map.wtg"), archive.read("war3map.wct")) {
            (Ok(Some(list)), Ok(Some(texts))) => Some(Triggers::read(&list, &texts)),
            (Err(error), _) | (_, Err(error)) => Some(Err(error)),
            _ => None,
        };
        Ok(Self { archive, script_name, script, triggers })
    }

    /// The whole file, as it was read.
    pub fn bytes(&self) -> &[u8] {
        self.archive.bytes()
    }

    pub fn script(&self) -> &[u8] {
        &self.script
    }

    /// The stamp at the top of the script, if purview wrote it.
    pub fn stamp(&self) -> Option<Stamp> {
        Stamp::of(&self.script)
    }

    /// Whether the script is a compiler's output rather than the author's source.
    pub fn is_compiled(&self) -> bool {
        if let Some(stamp) = self.stamp() {
            return stamp == Stamp::Jass;
        }
        script::is_from_jasshelper(&self.script)
            || (!self.is_from_editor() && script::is_jass2(&self.script))
    }

    /// Whether the author's source is in the triggers, because the script was compiled to JASS2 or
    /// translated to vJass.
    pub fn has_source_in_triggers(&self) -> bool {
        let is_translated = script::is_from_adichelper(&self.script) && !self.is_from_editor();
        match self.stamp() {
            Some(_) => self.triggers().is_ok(),
            None => self.is_compiled() || (is_translated && self.triggers().is_ok()),
        }
    }

    /// Splits the script into a main file that includes one file for each trigger.
    pub fn script_parts(&self) -> Parts {
        program::split(&self.script, self.triggers().ok())
    }

    /// One file for each trigger, and a main file with stubs for the code that the editor
    /// generates.
    pub fn trigger_parts(&self) -> Result<Parts, MapErrorKind> {
        Ok(program::assemble(&self.script, self.triggers()?))
    }

    /// The map's own version of one of the game's scripts, such as `common.j`.
    pub fn game_script(&self, name: &str) -> Result<Option<Vec<u8>>, MapErrorKind> {
        self.archive.read(&format!(r"scripts\{name}"))
    }

    /// Returns a copy of the map with a new script. The copy is read back and verified against this
    /// map.
    pub fn with_script(&self, script: &[u8], stamp: Stamp) -> Result<Vec<u8>, MapErrorKind> {
        self.archive.with_file(self.script_name, &stamp.above(script))
    }

    pub fn ensure_unprotected(&self) -> Result<(), MapErrorKind> {
        self.triggers.as_ref().map(drop).ok_or(NO_TRIGGERS)
    }

    fn is_from_editor(&self) -> bool {
        let has = |text| program::find(&self.script, text).is_some();
        self.triggers().is_ok_and(|all| all.enabled().all(|it| has(&it.text)))
    }

    fn triggers(&self) -> Result<&Triggers, MapErrorKind> {
        self.triggers.as_ref().ok_or(NO_TRIGGERS)?.as_ref().map_err(MapErrorKind::clone)
    }
}

/// The message is written to follow the map's name.
impl fmt::Display for MapErrorKind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NotAMap => write!(formatter, "is not a map: there is no MPQ archive in it"),
            Self::Truncated { has, needs } => {
                write!(formatter, "is truncated: it has {has} bytes, and needs at least {needs}")
            }
            Self::Protected(reason) => {
                write!(formatter, "is protected: {reason}; use the map that the editor saved")
            }
            Self::Damaged(what) => write!(formatter, "is damaged or protected: {what}"),
            Self::TooLarge(what) => {
                write!(formatter, "exceeds purview's limit on the {what} of a map")
            }
            Self::NotRewritten(reason) => {
                write!(formatter, "cannot be rewritten with the new script: {reason}")
            }
            Self::Lua => write!(formatter, "is a Lua map, and purview compiles only JASS maps"),
            Self::NoScript => {
                write!(formatter, r"has no script at `war3map.j` or `scripts\war3map.j`")
            }
        }
    }
}
