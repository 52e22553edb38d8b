//! Finds included files the way Windows would: ignoring case, and with either slash.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

use indexmap::IndexMap;
use purview::{Language, Loader, SourceFile};
use purview_frontend::IncludeFolder;

use crate::input::files::{self, Fingerprint};

/// Loads the included files of one program from the disk, and records what it has read.
pub(crate) struct IncludeLoader {
    language: Language,
    /// The main file's folder, then the `-I` folders.
    search_path: Vec<PathBuf>,
    /// The map that the program is built with. Its triggers include files from beside it.
    map: Option<PathBuf>,
    /// The folders of the files that have been included so far, each with its canonical path.
    earlier_folders: IndexMap<PathBuf, PathBuf>,
    /// The name under which each file was first read, by its canonical path.
    names: HashMap<PathBuf, String>,
    fingerprints: Vec<(PathBuf, Fingerprint)>,
    /// Each path that was not found, with the file that asked for it.
    missing: Vec<(String, String)>,
}

/// The bytes of files by their paths, for as long as their fingerprints stay the same.
pub(crate) type FileCache = HashMap<PathBuf, (Fingerprint, Vec<u8>)>;

/// A regular file, or a link to one.
struct Found {
    path: PathBuf,
    metadata: fs::Metadata,
    is_link: bool,
}

impl Found {
    fn at(path: PathBuf) -> Option<Self> {
        let own = fs::symlink_metadata(&path).ok()?;
        let is_link = own.is_symlink();
        let metadata = if is_link { fs::metadata(&path).ok()? } else { own };
        metadata.is_file().then_some(Self { path, metadata, is_link })
    }

    fn read(&self) -> io::Result<Vec<u8>> {
        files::read_to_limit(fs::File::open(&self.path)?, self.metadata.len())
    }
}

impl IncludeLoader {
    pub(crate) fn new(main: &Path, language: Language, folders: &[PathBuf]) -> Self {
        let search_path =
            main.parent().map(Path::to_owned).into_iter().chain(folders.iter().cloned()).collect();
        let names = HashMap::from([(files::canonical(main), main.to_string_lossy().into_owned())]);
        let (earlier_folders, fingerprints, missing) = Default::default();
        Self { language, search_path, map: None, earlier_folders, names, fingerprints, missing }
    }

    pub(crate) fn with_map(self, map: Option<&Path>) -> Self {
        Self { map: map.map(Path::to_owned), ..self }
    }

    /// The name that diagnostics use for the file at `path`, if it was read.
    pub(crate) fn name_of(&self, path: &Path) -> Option<&str> {
        self.names.get(&files::canonical(path)).map(String::as_str)
    }

    pub(crate) fn has_read(&self, path: &Path) -> bool {
        files::is_among(path, self.canonical_paths())
    }

    /// The canonical paths of the main file and the included files.
    pub(crate) fn canonical_paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.names.keys()
    }

    /// Each included file with its fingerprint from just before it was read.
    pub(crate) fn fingerprints(&self) -> &[(PathBuf, Fingerprint)] {
        &self.fingerprints
    }

    pub(crate) fn has_missing_file_appeared(&self) -> bool {
        self.missing.iter().any(|(path, from)| self.locate(path, from).is_some())
    }

    fn locate(&self, path: &str, from: &str) -> Option<Found> {
        let path = path.replace('\\', "/");
        let own_map = self.map.iter().filter(|it| Path::new(from).starts_with(it));
        let mut folders: Vec<&Path> = own_map.filter_map(|it| it.parent()).collect();
        for folder in self.language.front_end().include_order {
            match folder {
                IncludeFolder::OfIncludingFile => folders.extend(Path::new(from).parent()),
                IncludeFolder::SearchPath => {
                    folders.extend(self.search_path.iter().map(PathBuf::as_path));
                }
                IncludeFolder::OfEarlierIncludes => {
                    folders.extend(self.earlier_folders.keys().map(PathBuf::as_path));
                }
                IncludeFolder::Current => folders.push(Path::new("")),
            }
        }
        folders.extend(self.map.as_deref().and_then(Path::parent));
        folders.into_iter().find_map(|folder| {
            let as_written = parts(&path).fold(folder.to_owned(), |path, part| path.join(part));
            Found::at(as_written).or_else(|| Found::at(find(folder, &path)?))
        })
    }

    /// Records the folder of a file, and returns the file's canonical path.
    fn note_folder(&mut self, Found { path, is_link, .. }: &Found) -> PathBuf {
        let Some((folder, name)) = path.parent().zip(path.file_name()) else { return path.into() };
        let canonical_folder = (self.earlier_folders.entry(folder.into()))
            .or_insert_with(|| files::canonical(&Path::new(".").join(folder)));
        // Linux asks the system about each part of a path. Elsewhere the name's case may change.
        match cfg!(target_os = "linux") && !is_link {
            true => canonical_folder.join(name),
            false => files::canonical(path),
        }
    }

    /// Finds an included file, and records it. Also returns its canonical path.
    fn note(&mut self, path: &str, from: &str) -> Option<(Found, PathBuf)> {
        let Some(found) = self.locate(path, from) else {
            self.missing.push((path.into(), from.into()));
            return None;
        };
        self.fingerprints.push((found.path.clone(), files::fingerprint_of(&found.metadata)));
        let canonical = self.note_folder(&found);
        Some((found, canonical))
    }

    /// Loads a file through `cache`, and names it by its canonical path.
    pub(crate) fn load_cached(
        &mut self,
        path: &str,
        from: &str,
        cache: &mut FileCache,
    ) -> io::Result<Option<SourceFile>> {
        let Some((found, canonical)) = self.note(path, from) else { return Ok(None) };
        let (name, fingerprint) =
            (canonical.to_string_lossy().into_owned(), files::fingerprint_of(&found.metadata));
        let bytes = match cache.get(&canonical) {
            Some((known, bytes)) if known.is_some() && *known == fingerprint => bytes.clone(),
            _ => {
                let bytes = found.read()?;
                cache.insert(canonical, (fingerprint, bytes.clone()));
                bytes
            }
        };
        Ok(Some(SourceFile::new(name, bytes)))
    }
}

impl Loader for IncludeLoader {
    fn load(&mut self, path: &str, from: &str) -> io::Result<Option<SourceFile>> {
        let Some((found, canonical)) = self.note(path, from) else { return Ok(None) };
        let bytes = found.read()?;
        let name = self
            .names
            .entry(canonical)
            .or_insert_with(|| found.path.to_string_lossy().into_owned());
        Ok(Some(SourceFile::new(name.clone(), bytes)))
    }
}

/// Finds the file or folder at `path` relative to `folder`, ignoring case.
pub(crate) fn find(folder: &Path, path: &str) -> Option<PathBuf> {
    let mut found = folder.to_owned();
    for wanted in parts(path) {
        let name = if found.join(&wanted).exists() {
            wanted
        } else {
            find_ignoring_case(&found, &wanted.to_string_lossy())?
        };
        found.push(name);
    }
    Some(found)
}

fn parts(path: &str) -> impl Iterator<Item = OsString> {
    let parts = Path::new(path).components().filter(|it| *it != std::path::Component::CurDir);
    parts.map(|it| to_os_name(&it.as_os_str().to_string_lossy()))
}

/// A path that is not UTF-8 in the source has the same bytes on the disk.
fn to_os_name(name: &str) -> OsString {
    #[cfg(unix)]
    return std::os::unix::ffi::OsStringExt::from_vec(purview_core::source::text::encode(
        name.to_owned(),
    ));
    #[cfg(not(unix))]
    return name.into();
}

fn find_ignoring_case(folder: &Path, wanted: &str) -> Option<OsString> {
    let wanted = wanted.to_lowercase();
    let entries =
        fs::read_dir(if folder.as_os_str().is_empty() { Path::new(".") } else { folder }).ok()?;
    entries
        .filter_map(|entry| Some(entry.ok()?.file_name()))
        .filter(|name| name.to_string_lossy().to_lowercase() == wanted)
        .min()
}
