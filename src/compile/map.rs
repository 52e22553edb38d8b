//! Warcraft III maps.

use std::path::Path;
use std::{fmt, io};

use purview_backends::map::{self, MapErrorKind, Part, Parts, Stamp};

use crate::{
    ALL_WARNINGS, Compilation, Emit, Language, Level, Loader, Options, Report, SourceFile,
};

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

/// Finds the parts of a map, and leaves other files to the caller's loader.
struct PartLoader<'a> {
    map: &'a Map,
    parts: Vec<Part>,
    other: &'a mut dyn Loader,
}

impl Map {
    /// Whether `bytes` start as a map does.
    pub fn recognizes(bytes: &[u8]) -> bool {
        map::is_map(bytes)
    }

    /// Reads the archive in `file`.
    pub fn open(file: SourceFile) -> Result<Self, MapError> {
        Self::named(file.name, map::Map::open(file.bytes))
    }

    /// Like [`Self::open`], for a map that is to get a script and so need not have one.
    #[doc(hidden)]
    pub fn open_as_base(file: SourceFile) -> Result<Self, MapError> {
        Self::named(file.name, map::Map::open_as_base(file.bytes))
    }

    /// The whole file, as it was read.
    #[doc(hidden)]
    pub fn bytes(&self) -> &[u8] {
        self.map.bytes()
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

    /// Checks the script, or the enabled triggers if that is already compiled.
    ///
    /// A script that was only translated to vJass is what [`Self::compile`] reads. So if the
    /// triggers have no errors and that script has, the report is of the script.
    pub fn check(&self, loader: &mut dyn Loader, options: &Options) -> Result<Report, MapError> {
        let mut check = |parts| self.read(parts, loader, options, crate::check);
        if !self.has_source_in_triggers() {
            return check(self.map.script_parts());
        }
        let of_triggers = check(self.triggers()?)?;
        if of_triggers.has_errors() || self.is_compiled() {
            return Ok(of_triggers);
        }
        // The user cannot fix warnings in generated code.
        let mut options = options.clone();
        options.levels.retain(|(_, level)| *level != Level::Error);
        options.levels.push((ALL_WARNINGS.into(), Level::Off));
        let of_script = self.read(self.map.script_parts(), loader, &options, crate::check)?;
        Ok(if of_script.has_errors() { of_script } else { of_triggers })
    }

    /// Compiles the script. [`Self::with_script`] makes a map of the result.
    pub fn compile(
        &self,
        loader: &mut dyn Loader,
        options: &Options,
        emit: Emit,
    ) -> Result<Compilation, MapError> {
        self.read(self.map.script_parts(), loader, options, |main, loader, options| {
            crate::compile(main, loader, options, emit)
        })
    }

    /// The bytes of this map with another script, which is in the language `emit`.
    ///
    /// Its header and its other files stay byte for byte, except for `(attributes)`, which holds
    /// checksums and is dropped. Nothing is left of the old script. The result is verified by reading it.
    pub fn with_script(&self, script: &[u8], emit: Emit) -> Result<Vec<u8>, MapError> {
        let stamp = if emit == Emit::Vjass { Stamp::Vjass } else { Stamp::Jass };
        self.map.with_script(script, stamp).map_err(|it| self.error(it))
    }

    /// A `main.j` that includes the enabled triggers, and then the text of each trigger.
    ///
    /// The names are relative paths that are safe on any system.
    pub fn extract(&self) -> Result<Vec<SourceFile>, MapError> {
        let Parts { main, others } = self.triggers()?;
        Ok(std::iter::once(main)
            .chain(others)
            .map(|it| SourceFile::new(it.path, it.text))
            .collect())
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

    fn read<T>(
        &self,
        Parts { main, others }: Parts,
        other: &mut dyn Loader,
        options: &Options,
        read: impl FnOnce(SourceFile, &mut dyn Loader, &Options) -> T,
    ) -> Result<T, MapError> {
        let options = Options { language: Some(Language::Cjass), ..self.with_own_api(options)? };
        Ok(read(self.file(&main), &mut PartLoader { map: self, parts: others, other }, &options))
    }

    fn triggers(&self) -> Result<Parts, MapError> {
        self.map.trigger_parts().map_err(|it| self.error(it))
    }

    fn file(&self, part: &Part) -> SourceFile {
        SourceFile::new(format!("{}/{}", self.name, part.path), part.text.clone())
    }

    fn error(&self, refusal: MapErrorKind) -> MapError {
        MapError { name: self.name.clone(), refusal }
    }
}

impl Loader for PartLoader<'_> {
    fn load(&mut self, path: &str, from: &str) -> io::Result<Option<SourceFile>> {
        match self.parts.iter().find(|it| it.path == path) {
            Some(part) => Ok(Some(self.map.file(part))),
            None => self.other.load(path, from),
        }
    }
}

impl fmt::Display for MapError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "`{}` {}", self.name, self.refusal)
    }
}

impl std::error::Error for MapError {}
