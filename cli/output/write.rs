//! Writes output files, with the checks that keep the user's work from being overwritten.

use std::io::Write;
use std::path::Path;
use std::{fs, io};

use purview::SourceFile;

use crate::FatalError;
use crate::config::Config;
use crate::input::files::{self, is_standard_stream};
use crate::input::includes::IncludeLoader;
use crate::output::replacement::Replacement;
use crate::output::terminal;

/// Writes to `path`, or to standard output if there is none. It refuses to overwrite an input.
pub(crate) fn to_output(
    path: Option<&Path>,
    bytes: &[u8],
    includes: &IncludeLoader,
    config: &Config,
) -> Result<(), FatalError> {
    match path.filter(|path| !is_standard_stream(path)) {
        None => terminal::print(bytes),
        Some(path) if includes.has_read(path) || config.is_input(path) => {
            Err(overwrite_error(path))
        }
        Some(path) => to_file(path, bytes),
    }
}

/// Writes a file that can be generated again, so it is not synced to the disk.
pub(crate) fn to_file(path: &Path, bytes: &[u8]) -> Result<(), FatalError> {
    to_file_after(path, bytes, || Ok(()))
}

/// Like [`to_file`], for a file that goes with what `other` writes. That runs once this file is
/// known to be writable, and this file changes only if that succeeds.
pub(crate) fn to_file_after(
    path: &Path,
    bytes: &[u8],
    other: impl FnOnce() -> Result<(), FatalError>,
) -> Result<(), FatalError> {
    let to_fatal = |error| write_error(path, &error);
    // A device or a pipe cannot be replaced.
    if fs::metadata(path).is_ok_and(|it| !it.is_file()) {
        let mut file = fs::File::create(path).map_err(to_fatal)?;
        return other().and_then(|()| file.write_all(bytes).map_err(to_fatal));
    }
    let replacement = Replacement::new(path, bytes).map_err(to_fatal)?;
    other().and_then(|()| replacement.commit().map_err(to_fatal))
}

/// Changes the user's own file from `old` to `new`, and syncs it to survive a power cut.
pub(crate) fn update(path: &Path, old: &[u8], new: &[u8]) -> Result<(), FatalError> {
    update_after(path, old, new, || Ok(()))
}

/// Like [`update`], but also saves `old` in a `.bak` file.
///
/// If `is_generated`, purview wrote `old`, and an existing backup is kept instead.
pub(crate) fn update_with_backup(
    path: &Path,
    old: &[u8],
    new: &[u8],
    is_generated: bool,
) -> Result<(), FatalError> {
    let backup = path.with_added_extension("bak");
    let back_up = || {
        // A backup that is a link to the file would change along with it.
        if files::is_same_file(&backup, path) {
            fs::remove_file(&backup)?;
        } else if is_generated && backup.is_file() {
            return Ok(());
        }
        let replacement = Replacement::new(&backup, old)?;
        replacement.set_permissions(fs::metadata(path)?.permissions())?;
        replacement.sync()?.commit()
    };
    update_after(path, old, new, || back_up().map_err(|error| write_error(&backup, &error)))
}

/// Runs `prepare` and replaces the file, unless another program has saved it since `old` was read.
fn update_after(
    path: &Path,
    old: &[u8],
    new: &[u8],
    prepare: impl FnOnce() -> Result<(), FatalError>,
) -> Result<(), FatalError> {
    let to_fatal = |error| write_error(path, &error);
    let needs_update = || match files::read(path)?.bytes {
        now if now == new => Ok(false),
        now if now == old => Ok(true),
        _ => Err(changed_error(path)),
    };
    let replacement = Replacement::new(path, new).and_then(Replacement::sync).map_err(to_fatal)?;
    if needs_update()? && prepare().and_then(|()| needs_update())? {
        replacement.commit().map_err(to_fatal)?;
    }
    Ok(())
}

/// Whether there is anything at `path` other than an empty folder.
pub(crate) fn is_taken(path: &Path) -> bool {
    path.exists() && !fs::read_dir(path).is_ok_and(|mut it| it.next().is_none())
}

/// Writes `files` to a folder that is empty or new. They go to a temporary folder first, so that a
/// failure leaves no partial result.
pub(crate) fn new_folder(path: &Path, files: &[SourceFile]) -> Result<(), FatalError> {
    let write = || {
        let folder = std::path::absolute(files::canonical(path))?;
        let parent = folder.parent().unwrap_or(&folder);
        fs::create_dir_all(parent)?;
        let scratch = tempfile::Builder::new().prefix(".purview").tempdir_in(parent)?;
        let staged = scratch.path().join("new");
        for file in files {
            let path = staged.join(&file.name);
            fs::create_dir_all(path.parent().unwrap_or(&staged))?;
            fs::write(path, &file.bytes)?;
        }
        if folder.is_dir() {
            // An empty folder may be someone's working folder, so it is filled and not replaced.
            let mut entries = fs::read_dir(&staged)?;
            return entries.try_for_each(|it| {
                it.and_then(|it| fs::rename(it.path(), folder.join(it.file_name())))
            });
        }
        fs::rename(staged, folder)
    };
    write().map_err(|error| write_error(path, &error))
}

pub(crate) fn changed_error(path: &Path) -> FatalError {
    FatalError(format!(
        "`{}` changed while purview was running, so it was not overwritten; try again",
        path.display()
    ))
}

pub(crate) fn write_error(path: &Path, error: &io::Error) -> FatalError {
    let reason = match error.kind() {
        io::ErrorKind::Other => error.to_string(),
        // The error's own text would name the temporary file.
        kind => kind.to_string(),
    };
    FatalError(format!("cannot write `{}`: {reason}", path.display()))
}

pub(crate) fn overwrite_error(path: &Path) -> FatalError {
    FatalError(format!(
        "`{}` is an input of this program, and would be overwritten",
        path.display()
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_saved_during_the_build_is_kept_with_its_backup() {
        let folder = tempfile::tempdir().expect("a folder");
        let [map, backup] = ["a.w3x", "a.w3x.bak"].map(|it| folder.path().join(it));
        fs::write(&map, "saved later").and(fs::write(&backup, "earlier")).expect("two files");
        let Err(FatalError(reason)) = update_with_backup(&map, b"as read", b"built", false) else {
            panic!("it was replaced")
        };
        assert!(reason.contains("changed while"), "{reason}");
        let texts = [map, backup].map(|it| fs::read_to_string(it).expect("a file"));
        assert_eq!(texts, ["saved later", "earlier"]);
    }
}
