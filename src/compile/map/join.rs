//! Decides what a build of a map compiles.
//!
//! The map is the truth for what the editor generates, and the texts and files are for the rest.

use purview_backends::map::extracted::{self, Extracted};
use purview_backends::map::{Frame, MapErrorKind, Record, Survey};
use purview_cjass::inventory::Inventory;

use super::program::{MapProgram, base_name};
use super::{Map, MapError};
use crate::{Language, Loader, Options, SourceFile};

impl Map {
    /// The map's own program, from its triggers if the script is an old build.
    ///
    /// Returns `None` if the script is compiled, and did not come from the triggers.
    #[doc(hidden)]
    pub fn program(
        &self,
        loader: &mut dyn Loader,
        options: &Options,
    ) -> Result<Option<MapProgram>, MapError> {
        match self.origin(None, loader, options)? {
            Record { frame: None, .. } if self.is_compiled() => Ok(None),
            Record { frame: None, .. } => self.program_as_saved(options).map(Some),
            Record { own_file: Some(name), .. } => Err(self.error(MapErrorKind::NotRebuilt(format!(
                "it has code from `{name}`, which is not in its triggers; pass that file, and the map with `--map`"
            )))),
            Record { frame: Some(frame), .. } => {
                let program = self.program_of(&frame, options)?;
                self.ensure_nothing_lost(&frame, &program, loader).map(|()| Some(program))
            }
        }
    }

    /// The program that the script is, as one step of an editor's tool chain reads it.
    #[doc(hidden)]
    pub fn program_as_saved(&self, options: &Options) -> Result<MapProgram, MapError> {
        let program = self.program_of(&self.map.frame_of_source(self.script()), options)?;
        Ok(MapProgram { record: self.record_of_source(self.script())?, ..program })
    }

    /// The program that the compiled script is, for an optimizer.
    ///
    /// The editor's code cannot be taken from an optimized script, so it is recorded now.
    #[doc(hidden)]
    pub fn program_as_compiled(
        &self,
        loader: &mut dyn Loader,
        options: &Options,
    ) -> Result<MapProgram, MapError> {
        let recorded = self.map.record_in(self.script()).map_err(|it| self.error(it))?;
        let (record, refusal) =
            match recorded.map_or_else(|| self.lasting_origin(loader, options), Ok) {
                Ok(record) => (record, None),
                Err(refusal) => {
                    (Record::default(), self.ensure_unprotected().is_ok().then_some(refusal))
                }
            };
        let script = SourceFile::new(format!("{}/war3map.j", self.name), self.script());
        let options = self.with_own_api(options)?.for_compiled_script();
        Ok(MapProgram {
            record: Some(record),
            notes: refusal.iter().map(ToString::to_string).collect(),
            ..MapProgram::of_file(script, options)
        })
    }

    /// The program of `file`, which an editor passes as this map's script.
    #[doc(hidden)]
    pub fn program_from_editor(
        &self,
        file: SourceFile,
        options: &Options,
    ) -> Result<MapProgram, MapError> {
        let record = self.record_of_source(&file.bytes)?;
        Ok(MapProgram { record, ..MapProgram::of_file(file, self.with_own_api(options)?) })
    }

    /// The program of the user's `file` in this map.
    ///
    /// A file with a `main` stands alone. Any other is added to the map's own program. If it is the
    /// `main.j` of an extracted folder, which has `checksums`, that folder's texts replace the map's.
    #[doc(hidden)]
    pub fn program_with(
        &self,
        file: SourceFile,
        checksums: &[u8],
        loader: &mut dyn Loader,
        options: &Options,
    ) -> Result<MapProgram, MapError> {
        let name = file.name.clone();
        let is_extracted = extracted::is_extracted(&file).map_err(|it| self.error(it))?;
        let Extracted { files, edits, own_code, notes, checksums } = if is_extracted {
            let read_back =
                self.map.read_back(&file, checksums, &mut |path| loader.load(path, &name));
            read_back.map_err(|it| self.error(it))?
        } else {
            Extracted { own_code: Some(file.bytes), ..Extracted::default() }
        };
        let own = own_code.map(|it| {
            Ok(MapProgram::of_file(SourceFile::new(&name, it), self.with_own_api(options)?))
        });
        let own = own.transpose()?.map(|it| (it.inventory(loader).0, it));
        // A file that cannot be read may have a `main`, and is best reported on its own.
        let stands_alone =
            |it: &Inventory| it.functions.iter().any(|it| it == "main") || !it.is_read;
        let own = match own {
            Some((inventory, own)) if !is_extracted && stands_alone(&inventory) => {
                let replaced = Record { frame: None, own_file: Some(base_name(&name)) };
                let is_exported =
                    self.map.has_all_texts(&own.main.bytes) && !self.map.texts().is_empty();
                let exported =
                    is_exported.then(|| self.record_of_source(&own.main.bytes)).transpose()?;
                return Ok(MapProgram { record: exported.flatten().or(Some(replaced)), ..own });
            }
            own => own,
        };

        let no_code = |cause: &str| {
            let reason = format!(
                "`{name}` has no `main`, and the map has none of the editor's, as {cause}; use the map that the editor saved"
            );
            self.error(MapErrorKind::NotJoined(reason))
        };
        self.map.ensure_script().map_err(|_| no_code("it has no script"))?;
        let origin = self.origin(own.as_ref().map(|(it, _)| it), loader, options)?;
        let frame = origin.frame.ok_or_else(|| no_code("another script has replaced that"))?;
        self.map.ensure_editable(&frame, &edits).map_err(|it| self.error(it))?;
        let mut program = MapProgram { edits, checksums, ..self.program_of(&frame, options)? };
        program.notes.extend(notes);
        for (path, file) in files {
            program
                .parts
                .iter_mut()
                .filter(|(it, _)| *it == path)
                .for_each(|(_, it)| *it = file.clone());
        }
        if let Some(earlier) = origin.own_file.filter(|it| own.is_none() || *it != base_name(&name))
        {
            program.notes.push(format!(
                "`{}` was built with code from `{earlier}`, which this build leaves out",
                self.name
            ));
        }
        if let Some((inventory, own)) = own {
            let functions: Vec<&str> = inventory.loose_functions.iter().map(|it| &**it).collect();
            program.add(own.main, &functions, &frame, loader);
        }
        self.ensure_nothing_lost(&frame, &program, loader).map(|()| program)
    }

    /// What the script was made from. `own` is the inventory of the user's files.
    pub(super) fn origin(
        &self,
        own: Option<&Inventory>,
        loader: &mut dyn Loader,
        options: &Options,
    ) -> Result<Record, MapError> {
        let with_frame = |frame| Record { frame, own_file: None };
        let as_source = || with_frame(Some(self.map.frame_of_source(self.script())));
        if !self.has_source_in_triggers() {
            return Ok(if self.is_compiled() { with_frame(None) } else { as_source() });
        } else if let Some(record) =
            self.map.record_in(self.script()).map_err(|it| self.error(it))?
        {
            return Ok(record);
        } else if self.is_from_purview() && !self.map.has_editor_main() {
            return Ok(with_frame(None));
        }
        let (texts, includes_files) =
            self.program_of(&self.map.frame_of_texts(), options)?.inventory(loader);
        let inventories: Vec<&Inventory> = [&texts].into_iter().chain(own).collect();
        match self.map.recover(Survey { inventories: &inventories, includes_files }) {
            Ok(frame) => Ok(with_frame(Some(frame))),
            // A script that was only translated to vJass is still source, and nothing has changed.
            Err(_) if !self.is_compiled() && !includes_files => Ok(as_source()),
            Err(refusal) => Err(self.error(refusal)),
        }
    }

    /// Like [`Self::origin`], for a record that no build of the texts is about to confirm.
    fn lasting_origin(
        &self,
        loader: &mut dyn Loader,
        options: &Options,
    ) -> Result<Record, MapError> {
        let (texts, includes_files) =
            self.program_of(&self.map.frame_of_texts(), options)?.inventory(loader);
        if includes_files && !texts.is_complete {
            return Err(self.error(MapErrorKind::NotRebuilt(
                "the files that its triggers include could not all be read, so the editor's code was not recorded; \
                save the map in the editor first, or rebuild the backup".into(),
            )));
        }
        self.origin(None, loader, options)
    }

    pub(super) fn program_of(
        &self,
        frame: &Frame,
        options: &Options,
    ) -> Result<MapProgram, MapError> {
        let options = Options { language: Some(Language::Cjass), ..self.with_own_api(options)? };
        Ok(MapProgram::of_frame(&self.name, frame, self.map.texts(), options))
    }

    pub(super) fn stand_ins(&self) -> Result<Frame, MapError> {
        self.map.stand_ins().map_err(|it| self.error(it))
    }

    /// The record for a build of `script`: its own, or a new one if the editor wrote it.
    fn record_of_source(&self, script: &[u8]) -> Result<Option<Record>, MapError> {
        let record = self.map.record_in(script).map_err(|it| self.error(it))?;
        let frame = || self.map.has_all_texts(script).then(|| self.map.frame_of_source(script));
        Ok(record.or_else(|| Some(Record { frame: Some(frame()?), own_file: None })))
    }

    /// Fails if `program` needs a function of the editor that the old build no longer had.
    fn ensure_nothing_lost(
        &self,
        frame: &Frame,
        program: &MapProgram,
        loader: &mut dyn Loader,
    ) -> Result<(), MapError> {
        if frame.lost.is_empty() {
            return Ok(());
        }
        let (inventory, _) = program.inventory(loader);
        let is_needed = |name: &&String| {
            inventory.is_complete && !inventory.injected.iter().any(|it| it == *name)
        };
        frame.lost.iter().find(is_needed).map_or(Ok(()), |name| {
            Err(self.error(MapErrorKind::NotRebuilt(format!(
                "`//! inject {name}` replaced the editor's `{name}` in the old build, and is gone; \
                save the map in the editor, which writes its script anew"
            ))))
        })
    }
}
