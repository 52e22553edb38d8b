//! Replaces a file, so that it is never left half written and keeps its links, owner and mode.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// A file's new content, which waits beside it.
pub(crate) struct Replacement<'a> {
    target: PathBuf,
    bytes: &'a [u8],
    staged: NamedTempFile,
    /// The old file, if a new one in its place would lack its other names or its owner.
    irreplaceable: Option<File>,
}

impl<'a> Replacement<'a> {
    pub(crate) fn new(path: &Path, bytes: &'a [u8]) -> io::Result<Self> {
        let target = behind_links(path)?;
        let folder =
            target.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
        if !folder.is_dir() {
            let folder = folder.display();
            return Err(io::Error::other(format!("there is no folder `{folder}`; make it first")));
        }
        let old = open_old(&target)?;
        // Made like any new file, so that it gets the usual permissions.
        let mut staged = tempfile::Builder::new()
            .prefix(".purview")
            .make_in(folder, |path| File::create_new(path))?;
        let mut irreplaceable = None;
        if let Some((old, metadata)) = old {
            let can_stand_in = has_one_name(&old)? && take_owner(staged.as_file(), &metadata)?;
            staged.as_file().set_permissions(metadata.permissions())?;
            irreplaceable = (!can_stand_in).then_some(old);
        }
        staged.write_all(bytes)?;
        Ok(Self { target, bytes, staged, irreplaceable })
    }

    pub(crate) fn set_permissions(&self, permissions: Permissions) -> io::Result<()> {
        self.staged.as_file().set_permissions(permissions)
    }

    pub(crate) fn durable(self) -> io::Result<Self> {
        self.staged.as_file().sync_data().map(|()| self)
    }

    pub(crate) fn commit(self) -> io::Result<()> {
        match self.irreplaceable {
            // Until this is done, the staged file has the whole content.
            Some(old) => overwrite(old, self.bytes),
            None => self.staged.persist(&self.target).map(drop).map_err(|it| it.error),
        }
    }
}

/// Where `path` leads, even if nothing is there yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    const MAX_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = path.with_file_name("").join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its links lead in a circle"))
}

/// Renaming asks only the folder for leave, so the file is asked here.
fn open_old(path: &Path) -> io::Result<Option<(File, Metadata)>> {
    match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Ok(metadata) if metadata.permissions().readonly() => {
            Err(io::Error::other("it is read-only"))
        }
        metadata => Ok(Some((File::options().write(true).open(path)?, metadata?))),
    }
}

/// The file grows first, so that a full disk leaves the old content whole.
fn overwrite(mut file: File, bytes: &[u8]) -> io::Result<()> {
    let old_length = file.seek(SeekFrom::End(0))?;
    let (head, tail) = bytes.split_at(old_length.min(bytes.len() as u64) as usize);
    file.write_all(tail).inspect_err(|_| _ = file.set_len(old_length))?;
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_data()
}

fn has_one_name(file: &File) -> io::Result<bool> {
    #[cfg(unix)]
    return Ok(std::os::unix::fs::MetadataExt::nlink(&file.metadata()?) <= 1);
    #[cfg(windows)]
    return Ok(winapi_util::file::information(file)?.number_of_links() <= 1);
}

/// Returns whether `new` now belongs to whom the old file does.
#[cfg(unix)]
fn take_owner(new: &File, old: &Metadata) -> io::Result<bool> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let owner = |it: &Metadata| (it.uid(), it.gid());
    Ok(owner(&new.metadata()?) == owner(old)
        || fchown(new, Some(old.uid()), Some(old.gid())).is_ok())
}

/// There a file has the rights that its folder hands down.
#[cfg(windows)]
fn take_owner(_: &File, _: &Metadata) -> io::Result<bool> {
    Ok(true)
}
