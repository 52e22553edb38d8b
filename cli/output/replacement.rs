//! Replaces a file, so that it is never left half written and keeps its links, owner and mode.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// A file's new content, staged in a temporary file in the same folder.
pub(crate) struct Replacement<'a> {
    destination: PathBuf,
    bytes: &'a [u8],
    staged: NamedTempFile,
    /// The old file, if renaming over it would lose its other hard links or its owner.
    overwrite_in_place: Option<File>,
}

impl<'a> Replacement<'a> {
    pub(crate) fn new(path: &Path, bytes: &'a [u8]) -> io::Result<Self> {
        let destination = follow_links(path)?;
        let folder =
            destination.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
        if !folder.is_dir() {
            let folder = folder.display();
            return Err(io::Error::other(format!("the folder `{folder}` does not exist")));
        }
        let old = open_old(&destination)?;
        // It is created like any new file, so that it gets the default permissions.
        let mut staged = tempfile::Builder::new()
            .prefix(".purview")
            .make_in(folder, |path| File::create_new(path))?;
        let mut overwrite_in_place = None;
        if let Some((old, metadata)) = old {
            let can_rename = has_one_hard_link(&old)? && copy_owner(staged.as_file(), &metadata)?;
            staged.as_file().set_permissions(metadata.permissions())?;
            overwrite_in_place = (!can_rename).then_some(old);
        }
        staged.write_all(bytes)?;
        Ok(Self { destination, bytes, staged, overwrite_in_place })
    }

    pub(crate) fn set_permissions(&self, permissions: Permissions) -> io::Result<()> {
        self.staged.as_file().set_permissions(permissions)
    }

    pub(crate) fn sync(self) -> io::Result<Self> {
        self.staged.as_file().sync_data().map(|()| self)
    }

    pub(crate) fn commit(self) -> io::Result<()> {
        match self.overwrite_in_place {
            // Until this is done, the staged file has the whole content.
            Some(old) => overwrite(old, self.bytes),
            None => self.staged.persist(&self.destination).map(drop).map_err(|it| it.error),
        }
    }
}

/// Follows symbolic links, even if the last one points to a file that does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MAX_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(destination) => path = path.with_file_name("").join(destination),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Opens the existing file for writing, because a rename checks only the folder's permissions.
fn open_old(path: &Path) -> io::Result<Option<(File, Metadata)>> {
    match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Ok(metadata) if metadata.permissions().readonly() => {
            Err(io::Error::other("it is read-only"))
        }
        metadata => Ok(Some((File::options().write(true).open(path)?, metadata?))),
    }
}

/// Overwrites `file` in place. It is extended first, so that a full disk leaves the old content
/// intact.
fn overwrite(mut file: File, bytes: &[u8]) -> io::Result<()> {
    let old_length = file.seek(SeekFrom::End(0))?;
    let (head, tail) = bytes.split_at(old_length.min(bytes.len() as u64) as usize);
    file.write_all(tail).inspect_err(|_| _ = file.set_len(old_length))?;
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_data()
}

fn has_one_hard_link(file: &File) -> io::Result<bool> {
    #[cfg(unix)]
    return Ok(std::os::unix::fs::MetadataExt::nlink(&file.metadata()?) <= 1);
    #[cfg(windows)]
    return Ok(winapi_util::file::information(file)?.number_of_links() <= 1);
}

/// Returns whether `new` now has the same owner as the old file.
#[cfg(unix)]
fn copy_owner(new: &File, old: &Metadata) -> io::Result<bool> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let owner = |it: &Metadata| (it.uid(), it.gid());
    Ok(owner(&new.metadata()?) == owner(old)
        || fchown(new, Some(old.uid()), Some(old.gid())).is_ok())
}

/// On Windows a file inherits its permissions from its folder, so there is nothing to copy.
#[cfg(windows)]
fn copy_owner(_: &File, _: &Metadata) -> io::Result<bool> {
    Ok(true)
}
