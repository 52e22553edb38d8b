//! Runs one build, from a script or a map to a script or a map.

use std::mem;
use std::path::Path;

use purview::{Compilation, Emit, Level, Map, Severity, SourceFile};
use purview_backends::map::Stamp;

use crate::FatalError;
use crate::config::Config;
use crate::input::files::{self, Input};
use crate::input::includes::IncludeLoader;
use crate::output::{terminal, write};

/// The rule of the warning that a map has nothing left to compile.
pub(crate) const ALREADY_COMPILED: &str = "cjass/compile";

pub(crate) struct Build<'a> {
    pub(crate) config: &'a Config,
    pub(crate) input: &'a Path,
    /// The map that gets the script, if that is not the input.
    pub(crate) base: Option<&'a Path>,
    pub(crate) destination: Destination<'a>,
    pub(crate) emit: Emit,
}

#[derive(Clone, Copy)]
pub(crate) enum Destination<'a> {
    StandardOutput,
    Script(&'a Path),
    /// The input itself, which gets a backup.
    ScriptInPlace,
    Map(&'a Path),
}

pub(crate) struct BuildResult {
    /// `None` if the input is a map whose script is already compiled.
    pub(crate) compilation: Option<Compilation>,
    /// A write error is kept apart, so that the diagnostics can be printed before it.
    pub(crate) written: Result<(), FatalError>,
}

impl Build<'_> {
    pub(crate) fn run(&self, includes: &mut IncludeLoader) -> Result<BuildResult, FatalError> {
        let options = &self.config.options;
        let mut input = files::read_input(self.input, options.language)?;
        let base = self.base.map(|it| Ok::<_, FatalError>(Map::open_as_base(files::read(it)?)?));
        let base = base.transpose()?;
        let compilation = match &mut input {
            Input::Map(map) if map.is_compiled() && base.is_none() => {
                return Ok(BuildResult {
                    compilation: None,
                    written: self.copy_unchanged(map, includes),
                });
            }
            Input::Map(map) => map.compile(includes, options, self.emit)?,
            Input::Script(main) => {
                // Only a backup needs the bytes again.
                let is_kept = matches!(self.destination, Destination::ScriptInPlace);
                let bytes = if is_kept { main.bytes.clone() } else { mem::take(&mut main.bytes) };
                self.compile(SourceFile::new(&main.name, bytes), base.as_ref(), includes)?
            }
        };
        let write = |script: &Vec<u8>| match (&input, self.destination) {
            (Input::Script(main), Destination::ScriptInPlace) => self.write_in_place(main, script),
            (Input::Script(_), _) => self.write(script, base.as_ref(), includes),
            (Input::Map(own), _) => self.write(script, base.as_ref().or(Some(own)), includes),
        };
        let written = compilation.script.as_ref().map_or(Ok(()), write);
        Ok(BuildResult { compilation: Some(compilation), written })
    }

    /// The diagnostic for a map that has nothing left to compile, unless that warning is off.
    pub(crate) fn already_compiled(&self) -> Option<(Severity, String)> {
        let severity = match self.config.options.level_of(ALREADY_COMPILED) {
            Level::Off => return None,
            Level::Error => Severity::Error,
            _ => Severity::Warning,
        };
        let message = format!(
            "the script of `{}` is already compiled, and was not changed. \
            Its source is in the triggers: `purview check` reads those, and `purview extract` saves them",
            self.input.display()
        );
        Some((severity, message))
    }

    fn compile(
        &self,
        main: SourceFile,
        base: Option<&Map>,
        includes: &mut IncludeLoader,
    ) -> Result<Compilation, FatalError> {
        let options = base.map(|it| it.with_own_api(&self.config.options)).transpose()?;
        let options = options.as_ref().unwrap_or(&self.config.options);
        Ok(purview::compile(main, includes, options, self.emit))
    }

    fn copy_unchanged(&self, map: &Map, includes: &IncludeLoader) -> Result<(), FatalError> {
        // A protected map has had its triggers removed, so it has no source at all.
        if !map.is_from_purview() {
            map.ensure_unprotected()?;
        }
        if self.config.options.level_of(ALREADY_COMPILED) == Level::Error {
            return Ok(());
        }
        match self.destination {
            Destination::Map(path) if files::is_same_file(path, self.input) => Ok(()),
            Destination::Map(path) => {
                write::to_output(Some(path), map.bytes(), includes, self.config)
            }
            _ => self.write(map.script(), None, includes),
        }
    }

    fn write(
        &self,
        script: &[u8],
        map: Option<&Map>,
        includes: &IncludeLoader,
    ) -> Result<(), FatalError> {
        let original = self.base.unwrap_or(self.input);
        match (self.destination, map) {
            (Destination::StandardOutput, _) => terminal::print(script),
            (Destination::ScriptInPlace, _) => Err(write::overwrite_error(self.input)),
            (Destination::Script(path), _)
                if files::is_same_file(path, original) && map.is_some() =>
            {
                Err(write::overwrite_error(path))
            }
            (Destination::Script(path), _) => {
                write::to_output(Some(path), script, includes, self.config)
            }
            (Destination::Map(path), None) => Err(FatalError(format!(
                "`{}` is a map, so `--map` must name the map to put the script into",
                path.display()
            ))),
            (Destination::Map(path), Some(map)) if files::is_same_file(path, original) => {
                let built = map.with_script(script, self.emit)?;
                write::update_with_backup(path, map.bytes(), &built, map.is_from_purview())
            }
            (Destination::Map(path), Some(map)) => {
                let built = map.with_script(script, self.emit)?;
                write::to_output(Some(path), &built, includes, self.config)
            }
        }
    }

    /// Replaces the input with its output. The stamp tells the next build to keep the backup, which
    /// is the source.
    fn write_in_place(&self, main: &SourceFile, script: &[u8]) -> Result<(), FatalError> {
        let stamp = if self.emit == Emit::Vjass { Stamp::Vjass } else { Stamp::Jass };
        let is_generated = Stamp::of(&main.bytes).is_some();
        write::update_with_backup(self.input, &main.bytes, &stamp.above(script), is_generated)
    }
}
