//! Writes files, so that none is ever left half written.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::files::{identity, is_standard_stream};
use crate::includes::Includes;
use crate::setup::Setup;
use crate::{Failure, terminal};

/// Writes to standard output without a path, and never over a file that was read.
pub(crate) fn write_result(
    path: Option<&Path>,
    bytes: &[u8],
    includes: &Includes,
    setup: &Setup,
) -> Result<(), Failure> {
    match path.filter(|path| !is_standard_stream(path)) {
        None => terminal::print(bytes),
        Some(path) if includes.has_read(path) || setup.is_input(path) => Err(would_be_lost(path)),
        // A result can be made again, so it need not wait for the disk.
        Some(path) => replace(path, bytes, |_| Ok(())),
    }
}

/// For the user's own work, which must outlast a power cut too.
pub(crate) fn write_durably(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    replace(path, bytes, fs::File::sync_data)
}

/// Leaves either the old file or the whole new one.
fn replace(
    path: &Path,
    bytes: &[u8],
    finish: fn(&fs::File) -> io::Result<()>,
) -> Result<(), Failure> {
    let write = || {
        let (target, existing) = (identity(path), fs::metadata(path).ok());
        if existing.as_ref().is_some_and(|it| !it.is_file()) {
            return fs::write(path, bytes);
        }
        let folder =
            target.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Made like any new file, so that it gets the usual permissions.
        let mut file = tempfile::Builder::new()
            .prefix(".purview")
            .make_in(folder, |path| fs::File::create_new(path))?;
        file.write_all(bytes)?;
        finish(file.as_file())?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions())?;
        }
        file.persist(&target).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| unwritable(path, &error))
}

pub(crate) fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure(format!("cannot write `{}`: {}", path.display(), error.kind()))
}

pub(crate) fn would_be_lost(path: &Path) -> Failure {
    Failure(format!("`{}` is a source of this program, and would be lost", path.display()))
}
