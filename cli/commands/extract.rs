//! `purview extract`

use std::path::Path;
use std::{fs, io};

use purview::SourceFile;

use crate::arguments::Extract;
use crate::{Failure, Verdict, files, output, terminal};

pub(crate) fn extract(arguments: &Extract) -> Result<Verdict, Failure> {
    let map = files::read_map(&arguments.map)?;
    let mut sources = map.extract()?;
    sources.push(SourceFile::new("war3map.j.txt", map.script()));
    let folder = arguments.output.clone().unwrap_or_else(|| arguments.map.with_extension(""));
    if folder.exists() && !fs::read_dir(&folder).is_ok_and(|mut it| it.next().is_none()) {
        let folder = folder.display();
        return Err(Failure(format!("`{folder}` is in the way; name a new folder with `-o`")));
    }
    write_folder(&folder, &sources).map_err(|error| output::unwritable(&folder, &error))?;
    let line =
        |it: &SourceFile| terminal::printable(&folder.join(&it.name).to_string_lossy()) + "\n";
    terminal::print(sources.iter().map(line).collect::<String>().as_bytes())?;
    Ok(Verdict::Sound)
}

/// The folder appears whole, or not at all.
fn write_folder(folder: &Path, sources: &[SourceFile]) -> io::Result<()> {
    let folder = std::path::absolute(files::identity(folder))?;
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
