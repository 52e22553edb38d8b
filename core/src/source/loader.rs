//! How front ends get included files without touching the file system.

/// A file's name, as messages show it, and its bytes in any encoding.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceFile {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl SourceFile {
    /// Unless the caller names the language, the extension of `name` does.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }
}

/// Finds the files that a program includes.
pub trait Loader: Send {
    /// Reads `path`, as it is written in the file named `from`. `Ok(None)` means "no such file".
    ///
    /// One file must always come back under one name: that is how a repeat is recognised.
    fn load(&mut self, path: &str, from: &str) -> std::io::Result<Option<SourceFile>>;
}

/// Files held in memory, found by name whatever the case and the kind of slash.
impl Loader for Vec<SourceFile> {
    fn load(&mut self, path: &str, _from: &str) -> std::io::Result<Option<SourceFile>> {
        let fold = |path: &str| path.to_lowercase().replace('\\', "/");
        Ok(self.iter().find(|file| fold(&file.name) == fold(path)).cloned())
    }
}
