//! Warcraft III maps.

mod join;
pub(crate) mod program;

use std::fmt;
use std::path::Path;

use purview_backends::map::{self, MapErrorKind, Part, Stamp, Update};

use self::program::MapProgram;
use crate::{Compilation, Emit, Loader, Options, Report, SourceFile};

/// A `.w3x` or `.w3m` file, classic or Reforged.
///
/// In messages, a trigger is a file such as `arena.w3x/triggers/Fireball.j`.
#[derive(Debug)]
pub struct Map {
    name: String,
    map: map::Map,
}

/// Says why a map cannot be used, such as that it is a Lua map, protected or truncated.
#[derive(Clone, Debug)]
pub struct MapError {
    name: String,
    refusal: MapErrorKind,
}

/// A compiled script, its language, and the program that it is of.
type BuiltScript<'a> = (&'a [u8], Emit, Option<&'a MapProgram>);

impl Map {
    /// Whether `bytes` start as a map does.
    pub fn recognizes(bytes: &[u8]) -> bool {
        map::is_map(bytes)
    }

    /// Reads the archive in `file`.
    pub fn open(file: SourceFile) -> Result<Self, MapError> {
        Self::open_as_base(file)?.with_required_script()
    }

    /// Like [`Self::open`], for a map that is to get a script and so need not have one.
    #[doc(hidden)]
    pub fn open_as_base(file: SourceFile) -> Result<Self, MapError> {
        Self::named(file.name, map::Map::of_archive(file.bytes))
    }

    /// Like [`Self::open_as_base`], for a map that is a folder. `files` have relative paths.
    #[doc(hidden)]
    pub fn of_folder(name: String, files: Vec<SourceFile>) -> Result<Self, MapError> {
        let files = files.into_iter().map(|it| Part { path: it.name, text: it.bytes });
        Self::named(name, map::Map::of_folder(files.collect()))
    }

    #[doc(hidden)]
    pub fn with_required_script(self) -> Result<Self, MapError> {
        self.map.ensure_script().map_err(|it| self.error(it)).map(|()| self)
    }

    /// The whole file, as it was read. A folder has none.
    #[doc(hidden)]
    pub fn bytes(&self) -> &[u8] {
        self.map.archive().unwrap_or_default()
    }

    /// Whether [`Self::check`] reads the triggers, because a tool generated the script.
    #[doc(hidden)]
    pub fn has_source_in_triggers(&self) -> bool {
        self.map.has_source_in_triggers()
    }

    /// Its `war3map.j`.
    pub fn script(&self) -> &[u8] {
        self.map.script()
    }

    /// Whether the script is an old build, so that the source is only in the triggers.
    pub fn is_compiled(&self) -> bool {
        self.map.is_compiled()
    }

    /// Whether the script came from [`Self::with_script`].
    pub fn is_from_purview(&self) -> bool {
        self.map.stamp().is_some()
    }

    /// Fails if the triggers were removed, so that the editor cannot open the map.
    pub fn ensure_unprotected(&self) -> Result<(), MapError> {
        self.map.ensure_unprotected().map_err(|it| self.error(it))
    }

    /// Checks what [`Self::compile`] reads.
    ///
    /// If the map cannot be rebuilt, its enabled triggers are checked on their own.
    pub fn check(&self, loader: &mut dyn Loader, options: &Options) -> Result<Report, MapError> {
        self.check_with_notes(loader, options).map(|(report, _)| report)
    }

    /// Like [`Self::check`], with what a build would say, such as why the map cannot be rebuilt.
    #[doc(hidden)]
    pub fn check_with_notes(
        &self,
        loader: &mut dyn Loader,
        options: &Options,
    ) -> Result<(Report, Vec<String>), MapError> {
        let (program, refusal) = match self.program(loader, options) {
            Ok(Some(program)) => (program, None),
            Ok(None) if !self.has_source_in_triggers() => (self.program_as_saved(options)?, None),
            other => (self.program_of(&self.stand_ins()?, options)?, other.err()),
        };
        let report = program.read(loader, crate::check);
        Ok((report, program.notes.into_iter().chain(refusal.map(|it| it.to_string())).collect()))
    }

    /// Compiles the map's script. [`Self::with_script`] makes a map of the result.
    ///
    /// An old build is rebuilt: the texts of its triggers are compiled afresh, together with what
    /// the editor generated. That fails if the old script no longer shows the editor's code.
    pub fn compile(
        &self,
        loader: &mut dyn Loader,
        options: &Options,
        emit: Emit,
    ) -> Result<Compilation, MapError> {
        let program =
            self.program(loader, options)?.map_or_else(|| self.program_as_saved(options), Ok)?;
        Ok(program
            .read(loader, |main, loader, options| crate::compile(main, loader, options, emit)))
    }

    /// The bytes of this map with another script, which is in the language `emit`.
    ///
    /// Its header and its other files stay byte for byte, except for `(attributes)`, which holds
    /// checksums and is dropped. Nothing is left of the old script. The result is verified by reading it.
    /// If `script` was optimized or minified, the result cannot be rebuilt, so keep this map too.
    pub fn with_script(&self, script: &[u8], emit: Emit) -> Result<Vec<u8>, MapError> {
        let update = Update { script, stamp: stamp(emit), record: None, texts: &[] };
        self.map.to_archive(Some(update)).map_err(|it| self.error(it))
    }

    /// This map as an archive: with the script that `built` has, or else unchanged.
    #[doc(hidden)]
    pub fn to_archive(&self, built: Option<BuiltScript>) -> Result<Vec<u8>, MapError> {
        self.map.to_archive(self.playable(built)?).map_err(|it| self.error(it))
    }

    /// Like [`Self::to_archive`], as the files of a folder.
    #[doc(hidden)]
    pub fn to_files(&self, built: Option<BuiltScript>) -> Result<Vec<SourceFile>, MapError> {
        self.map.to_files(self.playable(built)?).map(files).map_err(|it| self.error(it))
    }

    /// The files of this map, as they were read.
    #[doc(hidden)]
    pub fn files(&self) -> Result<Vec<SourceFile>, MapError> {
        self.map.to_files(None).map(files).map_err(|it| self.error(it))
    }

    /// A `main.j` that includes the enabled triggers, then the text of each trigger, and then the
    /// other files that `main.j` needs.
    ///
    /// The names are relative paths that are safe on any system.
    pub fn extract(&self) -> Result<Vec<SourceFile>, MapError> {
        self.extract_with_refusal(&mut Vec::new(), &Options::default()).map(|(files, _)| files)
    }

    /// Like [`Self::extract`], and also says why the map cannot be rebuilt.
    #[doc(hidden)]
    pub fn extract_with_refusal(
        &self,
        loader: &mut dyn Loader,
        options: &Options,
    ) -> Result<(Vec<SourceFile>, Option<MapError>), MapError> {
        let has_texts =
            |frame: &map::Frame| self.map.texts().iter().all(|it| frame.includes(&it.path));
        let (frame, refusal) = match self.origin(None, loader, options).map(|it| it.frame) {
            Ok(Some(frame)) if has_texts(&frame) => (frame, None),
            other => (self.stand_ins()?, other.err()),
        };
        Ok((self.map.extract(&frame).map(files).map_err(|it| self.error(it))?, refusal))
    }

    /// The names of the GUI triggers, each with whether it is enabled.
    #[doc(hidden)]
    pub fn gui_triggers(&self) -> Vec<(String, bool)> {
        self.map.gui_triggers()
    }

    /// `options`, with the map's own `common.j` and `Blizzard.j` in place of the game's.
    pub fn with_own_api(&self, options: &Options) -> Result<Options, MapError> {
        let mut options = options.clone();
        for file in &mut options.api {
            let name = Path::new(&file.name).file_name().unwrap_or_default().to_string_lossy();
            let own = self.map.game_script(&name).map_err(|it| self.error(it))?;
            if let Some(bytes) = own {
                *file = SourceFile::new(format!("{}/scripts/{name}", self.name), bytes);
            }
        }
        Ok(options)
    }

    fn named(name: String, opened: Result<map::Map, MapErrorKind>) -> Result<Self, MapError> {
        match opened {
            Ok(map) => Ok(Self { name, map }),
            Err(refusal) => Err(MapError { name, refusal }),
        }
    }

    fn playable<'a>(&self, built: Option<BuiltScript<'a>>) -> Result<Option<Update<'a>>, MapError> {
        map::ensure_playable(built.map_or(self.script(), |it| it.0))
            .map_err(|it| self.error(it))?;
        Ok(built.map(|(script, emit, program)| Update {
            script,
            stamp: stamp(emit),
            record: program.and_then(|it| it.record.as_ref()),
            texts: program.map_or(&[], |it| &it.edits),
        }))
    }

    fn error(&self, refusal: MapErrorKind) -> MapError {
        MapError { name: self.name.clone(), refusal }
    }
}

fn stamp(emit: Emit) -> Stamp {
    if emit == Emit::Vjass { Stamp::Vjass } else { Stamp::Jass }
}

fn files(parts: Vec<Part>) -> Vec<SourceFile> {
    parts.into_iter().map(|it| SourceFile::new(it.path, it.text)).collect()
}

impl fmt::Display for MapError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "`{}` {}", self.name, self.refusal)
    }
}

impl std::error::Error for MapError {}
