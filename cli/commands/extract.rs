//! `purview extract`: saves the triggers of a map as files.

use std::path::Path;
use std::{fs, io};

use purview::SourceFile;

use crate::arguments::Extract;
use crate::input::files;
use crate::output::{terminal, write};
use crate::{FatalError, Status};

pub(crate) fn extract(arguments: &Extract) -> Result<Status, FatalError> {
    let map = files::read_map(&arguments.map)?;
    let mut sources = map.extract()?;
    sources.push(SourceFile::new("war3map.j.txt", map.script()));
    let folder = arguments.output.clone().unwrap_or_else(|| arguments.map.with_extension(""));
    if folder.exists() && !fs::read_dir(&folder).is_ok_and(|mut it| it.next().is_none()) {
        let folder = folder.display();
        return Err(FatalError(format!(
            "`{folder}` already exists and is not an empty folder; choose another with `-o`"
        )));
    }
    write_folder(&folder, &sources).map_err(|error| write::write_error(&folder, &error))?;
    let line =
        |it: &SourceFile| terminal::sanitize(&folder.join(&it.name).to_string_lossy()) + "\n";
    terminal::print(sources.iter().map(line).collect::<String>().as_bytes())?;
    Ok(Status::Success)
}

/// Writes the files to a temporary folder first, so that a failure leaves no partial result.
fn write_folder(folder: &Path, sources: &[SourceFile]) -> io::Result<()> {
    let folder = std::path::absolute(files::canonical(folder))?;
    let parent = folder.parent().unwrap_or(&folder);
    fs::create_dir_all(parent)?;
    let scratch = tempfile::Builder::new().prefix(".purview").tempdir_in(parent)?;
    let staged = scratch.path().join("new");
    for source in sources {
        let path = staged.join(&source.name);
        fs::create_dir_all(path.parent().unwrap_or(&staged))?;
        fs::write(path, &source.bytes)?;
    }
    if folder.is_dir() {
        // An empty folder may be someone's working folder, so it is filled and not replaced.
        let mut entries = fs::read_dir(&staged)?;
        return entries.try_for_each(|it| {
            it.and_then(|it| fs::rename(it.path(), folder.join(it.file_name())))
        });
    }
    fs::rename(staged, folder)
}
