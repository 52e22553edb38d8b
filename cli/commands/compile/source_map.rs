//! Writes the source map of a build together with its script.

use std::path::Path;

use purview::Compilation;

use super::build::{Build, Destination};
use crate::FatalError;
use crate::input::files;
use crate::input::includes::IncludeLoader;
use crate::output::write;

impl Build<'_> {
    /// Passes the script to `write_script`, and writes the source map if one is wanted.
    pub(super) fn write_results(
        &self,
        compilation: &mut Compilation,
        includes: &IncludeLoader,
        write_script: impl FnOnce(&[u8]) -> Result<(), FatalError>,
    ) -> Result<(), FatalError> {
        let Some(script) = &compilation.script else { return Ok(()) };
        let Some((path, mut source_map)) = self.source_map.zip(compilation.source_map.take())
        else {
            return write_script(script);
        };
        let output = match self.destination {
            Destination::StandardOutput => None,
            Destination::Script(output) => Some(output),
            Destination::ScriptInPlace => Some(self.input),
            Destination::Map(output) => Some(output),
        };
        if matches!(self.destination, Destination::Map(_) | Destination::ScriptInPlace) {
            source_map = source_map.for_map();
        }
        let resolved = files::resolved(path);
        let is_part_of = |other: &Path| {
            files::is_same_file(path, other) || resolved.starts_with(files::resolved(other))
        };
        let mut inputs = [self.input].into_iter().chain(self.base);
        if inputs.any(is_part_of) || includes.has_read(path) || self.config.is_input(path) {
            return Err(write::overwrite_error(path));
        } else if output.is_some_and(is_part_of) || files::has_map_extension(path) {
            return Err(FatalError(format!(
                "the source map needs a file of its own, such as `arena.map`, and cannot go to `{}`",
                path.display()
            )));
        }
        let folder = resolved.parent().unwrap_or(&resolved);
        source_map.file = output.map(|it| relative_name(it, folder));
        source_map.rename_sources(|name| match name {
            files::STANDARD_INPUT => name.into(),
            _ => relative_name(Path::new(name), folder),
        });
        write::to_file_after(path, source_map.to_json().as_bytes(), || write_script(script))
    }
}

/// A file on another drive keeps only its name, so that no absolute path is passed on.
fn relative_name(path: &Path, folder: &Path) -> String {
    let way = files::relative(&files::resolved(path), folder).map(|(way, _)| way);
    let way = way.unwrap_or_else(|| path.file_name().unwrap_or_default().into());
    way.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
