//! One build: a script or a map goes in, and a script or a map comes out.

use std::path::{Path, PathBuf};

use purview::{Compilation, Emit, Map, SourceFile};

use crate::files::{self, Input};
use crate::includes::Includes;
use crate::setup::Setup;
use crate::{Failure, output, terminal};

pub(crate) struct Build<'a> {
    pub(crate) setup: &'a Setup,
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
    Map(&'a Path),
}

pub(crate) struct Built {
    /// `None` if the input is a map whose script is already compiled.
    pub(crate) compilation: Option<Compilation>,
    /// A failure to write comes after the diagnostics.
    pub(crate) written: Result<(), Failure>,
}

impl Build<'_> {
    pub(crate) fn run(&self, includes: &mut Includes) -> Result<Built, Failure> {
        let options = &self.setup.options;
        let input = files::read_input(self.input, options.language)?;
        let base = self.base.map(files::read_map).transpose()?;
        let (compilation, own) = match input {
            Input::Map(map) if map.is_compiled() && base.is_none() => {
                return Ok(Built { compilation: None, written: self.pass_on(&map, includes) });
            }
            Input::Map(map) => (map.compile(includes, options, self.emit)?, Some(*map)),
            Input::Script(main) => (self.compile(main, base.as_ref(), includes)?, None),
        };
        let write = |script: &Vec<u8>| self.write(script, base.as_ref().or(own.as_ref()), includes);
        let written = compilation.script.as_ref().map_or(Ok(()), write);
        Ok(Built { compilation: Some(compilation), written })
    }

    pub(crate) fn already_compiled(&self) -> String {
        format!(
            "the script of `{}` is already compiled, and is left as it is. \
            Its source is in the triggers: `purview check` reads those, and `purview extract` saves them",
            self.input.display()
        )
    }

    fn compile(
        &self,
        main: SourceFile,
        base: Option<&Map>,
        includes: &mut Includes,
    ) -> Result<Compilation, Failure> {
        let options = base.map(|it| it.with_own_api(&self.setup.options)).transpose()?;
        let options = options.as_ref().unwrap_or(&self.setup.options);
        Ok(purview::compile(main, includes, options, self.emit))
    }

    fn pass_on(&self, map: &Map, includes: &Includes) -> Result<(), Failure> {
        // Without triggers there is no source at all, which is what protection is for.
        if !map.is_from_purview() {
            map.ensure_unprotected()?;
        }
        match self.destination {
            Destination::Map(path) if files::is_same(path, self.input) => Ok(()),
            Destination::Map(path) => output::write_result(
                Some(path),
                &files::read(self.input)?.bytes,
                includes,
                self.setup,
            ),
            _ => self.write(map.script(), None, includes),
        }
    }

    fn write(&self, script: &[u8], map: Option<&Map>, includes: &Includes) -> Result<(), Failure> {
        let original = self.base.unwrap_or(self.input);
        match (self.destination, map) {
            (Destination::StandardOutput, _) => terminal::print(script),
            (Destination::Script(path), _) if files::is_same(path, original) && map.is_some() => {
                Err(output::would_be_lost(path))
            }
            (Destination::Script(path), _) => {
                output::write_result(Some(path), script, includes, self.setup)
            }
            (Destination::Map(path), None) => Err(Failure(format!(
                "`{}` would be a map, so name the map that gets the script with `--map`",
                path.display()
            ))),
            (Destination::Map(path), Some(map)) if files::is_same(path, original) => {
                let built = map.with_script(script, self.emit)?;
                back_up(path, map)?;
                output::write_durably(path, &built)
            }
            (Destination::Map(path), Some(map)) => {
                let built = map.with_script(script, self.emit)?;
                output::write_result(Some(path), &built, includes, self.setup)
            }
        }
    }
}

/// An earlier backup is not given up for a map that purview made from it.
fn back_up(path: &Path, map: &Map) -> Result<(), Failure> {
    let backup = PathBuf::from(path).with_added_extension("bak");
    if map.is_from_purview() && backup.is_file() {
        return Ok(());
    }
    output::write_durably(&backup, &files::read(path)?.bytes)
}
