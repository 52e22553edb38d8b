//! Runs one build, from a script or a map to a script or a map.

use std::borrow::Cow;
use std::mem;
use std::path::{Path, PathBuf};

use purview::{Compilation, Emit, Level, Loader, Map, MapProgram, Options, Severity, SourceFile};
use purview_backends::map::{Stamp, split_off_record};

use crate::FatalError;
use crate::config::Config;
use crate::input::files::{self, Input};
use crate::input::includes::IncludeLoader;
use crate::input::maps;
use crate::output::{map_folder, terminal, write};

/// The rule of the warning that a map has nothing left to compile.
pub(crate) const ALREADY_COMPILED: &str = "cjass/compile";

pub(crate) struct Build<'a> {
    pub(crate) config: &'a Config,
    pub(crate) input: &'a Path,
    /// The map that gets the script, if that is not the input.
    pub(crate) base: Option<&'a Path>,
    pub(crate) destination: Destination<'a>,
    pub(crate) emit: Emit,
    /// The file for the source map.
    pub(crate) source_map: Option<&'a Path>,
    pub(crate) stage: Stage,
}

/// What a build stands for. An editor's tool chain passes on a whole script at each step.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stage {
    Whole,
    /// A compiler in such a chain.
    Compiler,
    /// Its last step, which reads what the compilers wrote.
    Optimizer,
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
    /// `None` if the input is a map that has nothing to compile.
    pub(crate) compilation: Option<Compilation>,
    pub(crate) notes: Vec<String>,
    /// A write error is kept apart, so that the diagnostics can be printed before it.
    pub(crate) written: Result<(), FatalError>,
}

impl Build<'_> {
    pub(crate) fn run(&self, includes: &mut IncludeLoader) -> Result<BuildResult, FatalError> {
        let options = &self.config.options;
        let input = files::read_input(self.input, options.language)?;
        let base = self.base.map(maps::read).transpose()?;
        let (program, map) = match (input, base) {
            (Input::Script(main), None) => return Ok(self.script_alone(main, includes)),
            (Input::Script(main), Some(map)) if self.stage != Stage::Whole => {
                (map.program_from_editor(main, options)?, map)
            }
            (Input::Script(main), Some(map)) => (maps::join(&map, main, includes, options)?, map),
            // The script of one map goes into another, so nothing of the first is recorded.
            (Input::Map(map), Some(base)) => {
                let mut compilation = map.compile(includes, options, self.emit)?;
                let write = |it: &[u8]| self.write(it, Some((&base, None)), includes);
                let written = self.write_results(&mut compilation, includes, write);
                return Ok(BuildResult {
                    compilation: Some(compilation),
                    notes: Vec::new(),
                    written,
                });
            }
            (Input::Map(map), None) => match self.program_of(&map, includes)? {
                Some(program) => (program, *map),
                None => {
                    let written = self.copy_unchanged(&map, includes);
                    return Ok(BuildResult { compilation: None, notes: Vec::new(), written });
                }
            },
        };
        let mut compilation =
            program.read(includes, |main, loader, options| self.compile(main, loader, options));
        let write = |script: &[u8]| {
            self.write(script, Some((&map, Some(&program))), includes)?;
            // Without them a later build can only mistake an edit for a conflict, and says so.
            let checksums = program
                .checksums
                .as_ref()
                .filter(|_| matches!(self.destination, Destination::Map(_)));
            checksums.inspect(|it| {
                _ = write::to_file(&maps::checksums_beside(self.input), it.as_bytes())
            });
            Ok(())
        };
        let written = self.write_results(&mut compilation, includes, write);
        Ok(BuildResult { compilation: Some(compilation), notes: program.notes, written })
    }

    /// The diagnostic for a map that has nothing left to compile, unless that warning is off.
    pub(crate) fn already_compiled(&self) -> Option<(Severity, String)> {
        let severity = match self.config.options.level_of(ALREADY_COMPILED) {
            Level::Off => return None,
            Level::Error => Severity::Error,
            _ => Severity::Warning,
        };
        let message = format!(
            "the script of `{}` is already compiled, and was not changed. {}",
            self.input.display(),
            match self.stage != Stage::Whole {
                true =>
                    "`purview compile` rebuilds it from the triggers, and `purview extract` saves them",
                false =>
                    "It did not come from the map's triggers: compile its source, with `--map`",
            }
        );
        Some((severity, message))
    }

    fn script_alone(&self, mut main: SourceFile, includes: &mut IncludeLoader) -> BuildResult {
        // Only a backup needs the bytes again.
        let is_in_place = matches!(self.destination, Destination::ScriptInPlace);
        let bytes = if is_in_place { main.bytes.clone() } else { mem::take(&mut main.bytes) };
        let (mut options, mut record) = (Cow::Borrowed(&self.config.options), Vec::new());
        let mut is_stamped = false;
        // The script may go back into its map, which the record keeps rebuildable.
        if self.stage == Stage::Optimizer {
            options = Cow::Owned(options.for_compiled_script());
            (is_stamped, record) = (Stamp::of(&bytes).is_some(), split_off_record(&bytes).1.into());
        }
        let mut compilation = self.compile(SourceFile::new(&main.name, bytes), includes, &options);
        let write = |script: &[u8]| match (is_in_place, is_stamped || !record.is_empty()) {
            (true, _) => self.write_in_place(&main, &[script, &record].concat()),
            (false, true) => {
                self.write(&[Stamp::Jass.above(script), record].concat(), None, includes)
            }
            (false, false) => self.write(script, None, includes),
        };
        let written = self.write_results(&mut compilation, includes, write);
        BuildResult { compilation: Some(compilation), notes: Vec::new(), written }
    }

    /// Returns `None` if there is nothing to compile.
    fn program_of(
        &self,
        map: &Map,
        includes: &mut IncludeLoader,
    ) -> Result<Option<MapProgram>, FatalError> {
        let options = &self.config.options;
        Ok(match self.stage {
            Stage::Whole => map.program(includes, options)?,
            _ if !map.is_compiled() => Some(map.program_as_saved(options)?),
            Stage::Compiler => None,
            Stage::Optimizer => Some(map.program_as_compiled(includes, options)?),
        })
    }

    fn compile(&self, main: SourceFile, loader: &mut dyn Loader, options: &Options) -> Compilation {
        purview::compile(main, loader, options, self.emit)
    }

    fn copy_unchanged(&self, map: &Map, includes: &IncludeLoader) -> Result<(), FatalError> {
        // A protected map has had its triggers removed, so it has no source at all.
        if !map.is_from_purview() {
            map.ensure_unprotected()?;
        }
        if self.source_map.is_some() {
            return Err(FatalError(format!(
                "the script of `{}` is already compiled, so it can get no source map; compile its source, with `--map`",
                self.input.display()
            )));
        }
        if self.config.options.level_of(ALREADY_COMPILED) == Level::Error {
            return Ok(());
        }
        match self.destination {
            Destination::Map(path) if files::is_same_file(path, self.input) => Ok(()),
            Destination::Map(path) => self.write_map(path, map, None, includes),
            _ => self.write(map.script(), None, includes),
        }
    }

    fn write(
        &self,
        script: &[u8],
        map: Option<(&Map, Option<&MapProgram>)>,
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
            (Destination::Map(path), Some((map, program))) => {
                self.write_map(path, map, Some((script, self.emit, program)), includes)
            }
        }
    }

    /// Writes `map` to `path`, which is a folder if it exists as one, or ends with a slash.
    fn write_map(
        &self,
        path: &Path,
        map: &Map,
        built: Option<(&[u8], Emit, Option<&MapProgram>)>,
        includes: &IncludeLoader,
    ) -> Result<(), FatalError> {
        let original = self.base.unwrap_or(self.input);
        // A record shows that an earlier step of the chain has backed up what the editor saved.
        let is_backed_up = map.is_from_purview()
            || (self.stage == Stage::Optimizer && !split_off_record(map.script()).1.is_empty());
        match (files::names_folder(path), files::is_same_file(path, original)) {
            (false, false) if original.is_dir() && files::is_inside(path, original) => {
                Err(write::overwrite_error(original))
            }
            (false, false) => {
                write::to_output(Some(path), &map.to_archive(built)?, includes, self.config)
            }
            (false, true) => {
                write::update_with_backup(path, map.bytes(), &map.to_archive(built)?, is_backed_up)
            }
            (true, false) => {
                let mut inputs = includes.canonical_paths().map(PathBuf::as_path).chain([original]);
                if inputs.any(|it| files::is_inside(it, path)) || files::is_inside(path, original) {
                    return Err(write::overwrite_error(path));
                }
                map_folder::write(path, &map.to_files(built)?)
            }
            (true, true) => {
                let (new, old) = (map.to_files(built)?, map.files()?);
                map_folder::update_with_backup(path, &old, &new, is_backed_up)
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
