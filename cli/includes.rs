//! Finds included files the way Windows would: in any case, and with either slash.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

use purview::{Language, Loader, SourceFile};

use crate::files;
use crate::files::Stamp;

pub(crate) struct Includes {
    language: Language,
    /// The main file's folder, then those of `-I`.
    roots: Vec<PathBuf>,
    /// The folders of the files that were read, which JassHelper also searches.
    visited: Vec<PathBuf>,
    /// The name under which each file was first read, by its identity.
    names: HashMap<PathBuf, String>,
    stamps: Vec<(PathBuf, Stamp)>,
    /// Each path that was not found, with the file that asked for it.
    missing: Vec<(String, String)>,
}

impl Includes {
    pub(crate) fn new(main: &Path, language: Language, folders: &[PathBuf]) -> Self {
        let roots =
            main.parent().map(Path::to_owned).into_iter().chain(folders.iter().cloned()).collect();
        let names = HashMap::from([(files::identity(main), main.to_string_lossy().into_owned())]);
        let (visited, stamps, missing) = Default::default();
        Self { language, roots, visited, names, stamps, missing }
    }

    /// The name by which messages know the file at `path`, if it was read.
    pub(crate) fn name_of(&self, path: &Path) -> Option<&str> {
        self.names.get(&files::identity(path)).map(String::as_str)
    }

    pub(crate) fn has_read(&self, path: &Path) -> bool {
        self.identities().any(|it| files::is_same(it, path))
    }

    /// Of the main file and the included ones.
    pub(crate) fn identities(&self) -> impl Iterator<Item = &PathBuf> {
        self.names.keys()
    }

    /// The included files, as they were just before they were read.
    pub(crate) fn stamps(&self) -> &[(PathBuf, Stamp)] {
        &self.stamps
    }

    /// Whether a file that was missing has appeared since.
    pub(crate) fn finds_missing_file(&self) -> bool {
        self.missing.iter().any(|(path, from)| self.locate(path, from).is_some())
    }

    fn locate(&self, path: &str, from: &str) -> Option<PathBuf> {
        let path = path.replace('\\', "/");
        let (beside, here) = (Path::new(from).parent(), Path::new(""));
        let (roots, visited) =
            (self.roots.iter().map(PathBuf::as_path), self.visited.iter().map(PathBuf::as_path));
        let folders: Vec<&Path> = match self.language {
            Language::Cjass => roots.chain(beside).chain(visited).chain([here]).collect(),
            _ => beside.into_iter().chain(roots).collect(),
        };
        folders.into_iter().find_map(|folder| find(folder, &path).filter(|it| it.is_file()))
    }
}

impl Loader for Includes {
    fn load(&mut self, path: &str, from: &str) -> io::Result<Option<SourceFile>> {
        let Some(found) = self.locate(path, from) else {
            self.missing.push((path.into(), from.into()));
            return Ok(None);
        };
        self.stamps.push((found.clone(), files::stamp(&found)));
        let bytes = files::read_limited(&found)?;
        self.visited.extend(
            found
                .parent()
                .filter(|it| self.visited.iter().all(|known| known != it))
                .map(Path::to_owned),
        );
        let name = self
            .names
            .entry(files::identity(&found))
            .or_insert_with(|| found.to_string_lossy().into_owned());
        Ok(Some(SourceFile::new(name.clone(), bytes)))
    }
}

/// The file or folder at `path` from `folder`, in whatever case it has on the disk.
pub(crate) fn find(folder: &Path, path: &str) -> Option<PathBuf> {
    let mut found = folder.to_owned();
    for part in Path::new(path).components().filter(|part| *part != std::path::Component::CurDir) {
        let wanted = as_on_disk(&part.as_os_str().to_string_lossy());
        let name = if found.join(&wanted).exists() {
            wanted
        } else {
            ignoring_case(&found, &wanted.to_string_lossy())?
        };
        found.push(name);
    }
    Some(found)
}

/// A path that is not UTF-8 in the source has the same bytes on the disk.
fn as_on_disk(name: &str) -> OsString {
    #[cfg(unix)]
    return std::os::unix::ffi::OsStringExt::from_vec(purview_core::source::text::encode(
        name.to_owned(),
    ));
    #[cfg(not(unix))]
    return name.into();
}

fn ignoring_case(folder: &Path, wanted: &str) -> Option<OsString> {
    let wanted = wanted.to_lowercase();
    let entries =
        fs::read_dir(if folder.as_os_str().is_empty() { Path::new(".") } else { folder }).ok()?;
    entries
        .filter_map(|entry| Some(entry.ok()?.file_name()))
        .filter(|name| name.to_string_lossy().to_lowercase() == wanted)
        .min()
}
