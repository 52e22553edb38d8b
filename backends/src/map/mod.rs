//! Reads the script and the triggers of a Warcraft III map, and writes the map with a new script.

mod actions;
mod archive;
mod cipher;
mod cursor;
pub mod extracted;
mod frame;
mod info;
mod record;
mod recover;
mod rewrite;
mod script;
mod storage;
mod triggers;

use std::{fmt, io};

use purview_core::source::loader::SourceFile;

use self::archive::Archive;
use self::extracted::Extracted;
pub use self::frame::{Frame, Part, is_stand_in, path_of_added};
pub use self::record::{Record, split_off_record};
pub use self::recover::Survey;
pub use self::script::{Stamp, checksum_of_code};
use self::storage::{Changes, Storage};
use self::triggers::{Kind, Triggers};

const SCRIPT_NAMES: [&str; 2] = ["war3map.j", r"scripts\war3map.j"];
const LUA_NAMES: [&str; 2] = ["war3map.lua", r"scripts\war3map.lua"];
const NO_TRIGGERS: MapErrorKind = MapErrorKind::Protected("its triggers were removed");

#[derive(Debug)]
pub struct Map {
    storage: Storage,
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
    /// The archive's files cannot be written as a folder.
    NotUnpacked(String),
    /// The editor's code cannot be taken from an old build.
    NotRebuilt(String),
    /// The user's files do not fit the map.
    NotJoined(String),
    /// The new script lacks this function, which the game calls.
    Unplayable(&'static str),
    /// The triggers are in a format of this number, which no released editor is known to write.
    UnknownFormat(u32),
    Lua,
    NoScript,
}

/// What a build changes in a map.
#[derive(Clone, Copy)]
pub struct Update<'a> {
    pub script: &'a [u8],
    pub stamp: Stamp,
    pub record: Option<&'a Record>,
    /// New texts, by the paths of their triggers.
    pub texts: &'a [Part],
}

pub fn is_map(bytes: &[u8]) -> bool {
    bytes.starts_with(b"HM3W") || bytes.starts_with(b"MPQ\x1A")
}

impl Map {
    /// A map that will receive a new script need not have one, so that is not checked.
    pub fn of_archive(bytes: Vec<u8>) -> Result<Self, MapErrorKind> {
        Self::new(Storage::Archive(Archive::open(bytes)?.into()))
    }

    pub fn of_folder(files: Vec<Part>) -> Result<Self, MapErrorKind> {
        Self::new(Storage::Folder(files))
    }

    fn new(storage: Storage) -> Result<Self, MapErrorKind> {
        let script_name = SCRIPT_NAMES.into_iter().find(|it| storage.has(it));
        // A map that was switched to Lua may keep its old script, and a JASS map may import Lua
        // files.
        let declares_jass = || storage.read("war3map.w3i").ok().flatten().and_then(info::is_jass);
        let is_lua = match (LUA_NAMES.iter().any(|it| storage.has(it)), script_name) {
            (true, _) => declares_jass() != Some(true),
            (false, None) => declares_jass() == Some(false),
            (false, Some(_)) => false,
        };
        if is_lua {
            return Err(MapErrorKind::Lua);
        }
        let script_name = script_name.unwrap_or(SCRIPT_NAMES[0]);
        let script = storage.read(script_name)?.unwrap_or_default();
        let triggers = match (storage.read("war3map.wtg"), storage.read("war3map.wct")) {
            (Ok(Some(list)), Ok(Some(texts))) => Some(Triggers::read(&list, texts)),
            (Err(error), _) | (_, Err(error)) => Some(Err(error)),
            _ => None,
        };
        Ok(Self { storage, script_name, script, triggers })
    }

    /// The whole archive, as it was read, unless the map is a folder.
    pub fn archive(&self) -> Option<&[u8]> {
        match &self.storage {
            Storage::Archive(archive) => Some(archive.bytes()),
            Storage::Folder(_) => None,
        }
    }

    pub fn ensure_script(&self) -> Result<(), MapErrorKind> {
        self.storage.has(self.script_name).then_some(()).ok_or(MapErrorKind::NoScript)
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
            || (!self.has_all_texts(&self.script) && script::is_jass2(&self.script))
    }

    /// Whether the author's source is in the triggers, because the script was compiled to JASS2 or
    /// translated to vJass.
    pub fn has_source_in_triggers(&self) -> bool {
        let is_translated =
            script::is_from_adichelper(&self.script) && !self.has_all_texts(&self.script);
        match self.stamp() {
            Some(_) => self.triggers().is_ok(),
            None => self.is_compiled() || (is_translated && self.triggers().is_ok()),
        }
    }

    /// The frame of `script`, which is source: the map's own, or one that an editor passes.
    pub fn frame_of_source(&self, script: &[u8]) -> Frame {
        Frame::of_source(script, self.triggers().ok())
    }

    /// A frame that only includes the texts.
    pub fn frame_of_texts(&self) -> Frame {
        let includes: String =
            self.texts().iter().map(|it| frame::include(&it.path) + "\n").collect();
        Frame { script: includes.into(), ..Frame::default() }
    }

    /// A frame with empty stand-ins for the editor's code.
    pub fn stand_ins(&self) -> Result<Frame, MapErrorKind> {
        Ok(recover::stand_ins(&self.script, self.triggers()?))
    }

    /// What purview has recorded in `script`, if it built that for this map.
    pub fn record_in(&self, script: &[u8]) -> Result<Option<Record>, MapErrorKind> {
        self.triggers().map_or(Ok(None), |it| Record::read(script, it.checksum))
    }

    /// Whether the compiled script has a `main` that the editor may have written.
    pub fn has_editor_main(&self) -> bool {
        recover::has_editor_main(&self.script)
    }

    /// The frame of the compiled script.
    pub fn recover(&self, survey: Survey) -> Result<Frame, MapErrorKind> {
        recover::recover(&self.script, self.triggers()?, survey)
    }

    /// The texts of the enabled triggers.
    pub fn texts(&self) -> Vec<Part> {
        let enabled = self.triggers().into_iter().flat_map(Triggers::enabled);
        let part = |it: &triggers::Trigger| Part { path: it.path.clone(), text: it.text.clone() };
        enabled.filter(|it| it.has_text()).map(part).collect()
    }

    /// The names of the GUI triggers, each with whether it is enabled.
    pub fn gui_triggers(&self) -> Vec<(String, bool)> {
        let all = self.triggers().into_iter().flat_map(|it| &it.all);
        all.filter(|it| matches!(it.kind, Kind::Gui(_)))
            .map(|it| (it.name(), it.is_enabled))
            .collect()
    }

    /// The files of an extracted folder, with `main.j` first.
    pub fn extract(&self, frame: &Frame) -> Result<Vec<Part>, MapErrorKind> {
        Ok(extracted::files(frame, self.triggers()?))
    }

    /// Compares the extracted folder of `main` with this map. `read` reads a file of that folder.
    pub fn read_back(
        &self,
        main: &SourceFile,
        checksums: &[u8],
        read: &mut dyn FnMut(&str) -> io::Result<Option<SourceFile>>,
    ) -> Result<Extracted, MapErrorKind> {
        extracted::read_back(main, checksums, self.triggers()?, read)
    }

    /// Fails if `frame` would not follow the change of these texts.
    pub fn ensure_editable(&self, frame: &Frame, edits: &[Part]) -> Result<(), MapErrorKind> {
        let texts = self.texts();
        for Part { path, .. } in
            edits.iter().filter(|new| texts.iter().any(|it| it.path == new.path))
        {
            if let Some(place) = frame.frozen_by.first() {
                return Err(recover::frozen(place, &format!("`{path}` has changed")));
            } else if !frame.includes(path) {
                return Err(MapErrorKind::NotJoined(format!(
                    "its script does not have the text of `{path}` as its triggers do, so that cannot be replaced"
                )));
            }
        }
        Ok(())
    }

    /// The map's own version of one of the game's scripts, such as `common.j`.
    pub fn game_script(&self, name: &str) -> Result<Option<Vec<u8>>, MapErrorKind> {
        self.storage.read(&format!(r"scripts\{name}"))
    }

    /// A copy of the map as an archive. It is read back and verified.
    pub fn to_archive(&self, update: Option<Update>) -> Result<Vec<u8>, MapErrorKind> {
        match (update, self.archive()) {
            (None, Some(unchanged)) => Ok(unchanged.into()),
            _ => self.storage.to_archive(&self.changes(update)?),
        }
    }

    /// A copy of the map as the files of a folder.
    pub fn to_files(&self, update: Option<Update>) -> Result<Vec<Part>, MapErrorKind> {
        self.storage.to_files(&self.changes(update)?)
    }

    fn changes(&self, update: Option<Update>) -> Result<Changes, MapErrorKind> {
        let Some(Update { script, stamp, record, texts }) = update else {
            return Ok(vec![(self.script_name, self.script.clone())]);
        };
        let (mut changes, mut script) = (Changes::new(), stamp.above(script));
        // Without triggers there is nothing to rebuild, and the map's author has hidden the source.
        if let Ok(triggers) = self.triggers() {
            let text_of =
                |path: &str| texts.iter().find(|it| it.path == path).map(|it| &it.text[..]);
            changes
                .extend((!texts.is_empty()).then(|| ("war3map.wct", triggers.with_texts(text_of))));
            let comment = record.map(|it| it.write(triggers.checksum)).transpose();
            script.extend(
                comment
                    .map_err(|it| MapErrorKind::NotRewritten(it.to_string()))?
                    .unwrap_or_default(),
            );
        }
        changes.push((self.script_name, script));
        Ok(changes)
    }

    pub fn ensure_unprotected(&self) -> Result<(), MapErrorKind> {
        self.triggers.as_ref().map(drop).ok_or(NO_TRIGGERS)
    }

    /// Whether `script` has the text of every enabled trigger.
    pub fn has_all_texts(&self, script: &[u8]) -> bool {
        let has = |it: &triggers::Trigger| {
            !it.has_text() || frame::find(script, 0, &it.text).next().is_some()
        };
        self.triggers().is_ok_and(|all| all.enabled().all(has))
    }

    fn triggers(&self) -> Result<&Triggers, MapErrorKind> {
        self.triggers.as_ref().ok_or(NO_TRIGGERS)?.as_ref().map_err(MapErrorKind::clone)
    }
}

/// Fails if the game could not start a map with `script`.
pub fn ensure_playable(script: &[u8]) -> Result<(), MapErrorKind> {
    script::missing_entry_point(script).map_or(Ok(()), |it| Err(MapErrorKind::Unplayable(it)))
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
            Self::NotUnpacked(reason) => {
                write!(formatter, "cannot be written as a folder: {reason}")
            }
            Self::NotRebuilt(reason) => write!(formatter, "cannot be rebuilt: {reason}"),
            Self::NotJoined(reason) => {
                write!(formatter, "cannot be built with these files: {reason}")
            }
            Self::Unplayable(name) => write!(
                formatter,
                "would not start with this script, which has no function `{name}` that takes nothing"
            ),
            Self::UnknownFormat(number) => write!(
                formatter,
                "has its triggers in format {number:#x}, which purview cannot read; save it in another version of the editor"
            ),
            Self::Lua => write!(formatter, "is a Lua map, and purview compiles only JASS maps"),
            Self::NoScript => {
                write!(formatter, r"has no script at `war3map.j` or `scripts\war3map.j`")
            }
        }
    }
}
