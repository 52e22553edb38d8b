//! A file of the site or of a download, held in memory until everything has been built.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

#[derive(Clone)]
pub(crate) struct File {
    /// A relative path, with forward slashes.
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
    pub(crate) is_executable: bool,
}

impl File {
    pub(crate) fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into(), is_executable: false }
    }

    pub(crate) fn read(name: impl Into<String>, path: &Path) -> Result<Self> {
        let bytes = fs::read(path).with_context(|| format!("cannot read `{}`", path.display()))?;
        Ok(Self::new(name, bytes))
    }

    pub(crate) fn in_folder(self, folder: &str) -> Self {
        Self { name: format!("{folder}/{}", self.name), ..self }
    }

    pub(crate) fn mode(&self) -> u32 {
        if self.is_executable { 0o755 } else { 0o644 }
    }

    /// Writes the file whole or not at all.
    pub(crate) fn write_in(&self, folder: &Path) -> Result<()> {
        let path = folder.join(&self.name);
        let staged = path.with_added_extension("partial");
        fs::create_dir_all(path.with_file_name(""))?;
        fs::write(&staged, &self.bytes)?;
        #[cfg(unix)]
        fs::set_permissions(&staged, std::os::unix::fs::PermissionsExt::from_mode(self.mode()))?;
        Ok(fs::rename(staged, path)?)
    }
}
