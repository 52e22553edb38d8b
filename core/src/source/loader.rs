//! The interface through which front ends read included files without touching the file system.

/// A file's name, as messages show it, and its bytes in any encoding.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceFile {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl SourceFile {
    /// Creates a file. The extension of `name` selects the language, unless the caller names one.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }
}

/// Finds the files that a program includes.
pub trait Loader: Send {
    /// Reads `path`, as it is written in the file named `from`. `Ok(None)` means "no such file".
    ///
    /// The same file must always be returned under the same name, since that is how a repeated
    /// include is recognized.
    fn load(&mut self, path: &str, from: &str) -> std::io::Result<Option<SourceFile>>;
}

/// Files held in memory. Their names match regardless of case and of the kind of slash.
impl Loader for Vec<SourceFile> {
    fn load(&mut self, path: &str, _from: &str) -> std::io::Result<Option<SourceFile>> {
        let fold = |path: &str| path.to_lowercase().replace('\\', "/");
        Ok(self.iter().find(|file| fold(&file.name) == fold(path)).cloned())
    }
}
