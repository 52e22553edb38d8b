//! Finds and reads sources and maps.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use purview::{Language, Map, SourceFile};

use crate::FatalError;
use crate::input::maps;

/// The file name of standard input in diagnostics.
pub(crate) const STANDARD_INPUT: &str = "<stdin>";

/// This is far above any real script, and low enough that offsets fit in 32 bits.
const MAX_FILE_SIZE: u64 = 128 << 20;
const MAX_MAP_SIZE: u64 = 1 << 30;

/// A file's modification time and length, or `None` if it does not exist.
pub(crate) type Fingerprint = Option<(SystemTime, u64)>;

pub(crate) enum Input {
    Script(SourceFile),
    Map(Box<Map>),
}

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// The canonical path, or `path` itself if the file does not exist.
pub(crate) fn canonical(path: &Path) -> PathBuf {
    existing(path).unwrap_or_else(|| path.to_owned())
}

fn existing(path: &Path) -> Option<PathBuf> {
    let path = fs::canonicalize(path).ok()?;
    Some(path.to_str().and_then(without_verbatim_prefix).map_or(path, PathBuf::from))
}

/// Windows starts a canonical path with `\\?\`, which no user writes. A long path loses it too, so
/// that it still starts with its folder's; the standard library puts it back to open the file.
fn without_verbatim_prefix(path: &str) -> Option<String> {
    let rest = path.strip_prefix(r"\\?\")?;
    match rest.strip_prefix(r"UNC\") {
        Some(share) => Some(format!(r"\\{share}")),
        None => (rest.get(1..3) == Some(r":\")).then(|| rest.into()),
    }
}

pub(crate) fn is_same_file(one: &Path, other: &Path) -> bool {
    // Hard links have different canonical paths. Only regular files are opened, as a pipe blocks.
    let are_linked = || same_file::is_same_file(one, other).unwrap_or(false);
    canonical(one) == canonical(other) || (one.is_file() && other.is_file() && are_linked())
}

/// Whether [`is_same_file`] holds for `path` and one of `others`, which may be many.
pub(crate) fn is_among<'a>(path: &Path, others: impl Iterator<Item = &'a PathBuf>) -> bool {
    #[cfg(unix)]
    let mut others = {
        let inode =
            |it: &Path| fs::metadata(it).ok().map(|it| std::os::unix::fs::MetadataExt::ino(&it));
        let wanted = inode(path);
        others.filter(move |it| inode(it) == wanted)
    };
    #[cfg(not(unix))]
    let mut others = others;
    others.any(|it| is_same_file(it, path))
}

/// Like [`canonical`], for a path whose last parts need not exist, such as that of a trigger.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let from = |it: &Path| Some(existing(it)?.join(path.strip_prefix(it).ok()?));
    path.ancestors().find_map(from).map_or_else(|| path.clone(), |it| it.components().collect())
}

/// The way from one canonical path to another, with the deepest folder that has both.
pub(crate) fn relative<'a>(path: &Path, from: &'a Path) -> Option<(PathBuf, &'a Path)> {
    from.ancestors().enumerate().find_map(|(steps, folder)| {
        Some((PathBuf::from("../".repeat(steps)).join(path.strip_prefix(folder).ok()?), folder))
    })
}

/// Makes a canonical path relative, unless it shares only the root with the working folder.
pub(crate) fn relative_to_working_folder(path: &Path) -> PathBuf {
    let here = canonical(Path::new("."));
    let found = relative(path, &here).filter(|(_, shared)| shared.parent().is_some());
    found.map_or(path.into(), |(way, _)| way)
}

pub(crate) fn fingerprint(path: &Path) -> Fingerprint {
    fingerprint_of(&fs::metadata(path).ok()?)
}

pub(crate) fn fingerprint_of(metadata: &fs::Metadata) -> Fingerprint {
    Some((metadata.modified().ok()?, metadata.len()))
}

pub(crate) fn has_map_extension(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("w3x") || it.eq_ignore_ascii_case("w3m"))
}

/// Whether `path` is a folder, or ends with a slash.
pub(crate) fn names_folder(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
}

/// Whether `path`, which need not exist, is below `folder`.
pub(crate) fn is_inside(path: &Path, folder: &Path) -> bool {
    let path = std::path::absolute(path).unwrap_or_default();
    path.ancestors().skip(1).any(|it| canonical(it) == canonical(folder))
}

pub(crate) fn read_limited(path: &Path) -> io::Result<Vec<u8>> {
    let file = fs::File::open(path)?;
    let length = file.metadata().map_or(0, |it| it.len());
    read_to_limit(file, length)
}

pub(crate) fn read_to_limit(mut reader: impl Read, expected_length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected_length.min(MAX_FILE_SIZE) as usize);
    reader.by_ref().take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes)?;
    let limit = if Map::recognizes(&bytes) { MAX_MAP_SIZE } else { MAX_FILE_SIZE };
    if bytes.len() as u64 > MAX_FILE_SIZE {
        reader.take(limit - MAX_FILE_SIZE).read_to_end(&mut bytes)?;
    }
    if bytes.len() as u64 > limit {
        return Err(io::Error::other(format!("it is larger than {} MiB", limit >> 20)));
    }
    Ok(bytes)
}

pub(crate) fn read_error(path: &Path, error: &io::Error) -> FatalError {
    FatalError(format!("cannot read `{}`: {error}", path.display()))
}

pub(crate) fn read(path: &Path) -> Result<SourceFile, FatalError> {
    let bytes = read_limited(path).map_err(|error| read_error(path, &error))?;
    Ok(SourceFile::new(path.to_string_lossy(), bytes))
}

pub(crate) fn read_standard_input() -> Result<Vec<u8>, FatalError> {
    read_to_limit(io::stdin(), 0).map_err(|error| read_error(Path::new("-"), &error))
}

pub(crate) fn read_input(path: &Path, language: Option<Language>) -> Result<Input, FatalError> {
    let file = if is_standard_stream(path) {
        SourceFile::new(STANDARD_INPUT, read_standard_input()?)
    } else if maps::is_folder(path) {
        return Ok(Input::Map(maps::read(path)?.with_required_script()?.into()));
    } else {
        read(path)?
    };
    if has_map_extension(path) || Map::recognizes(&file.bytes) {
        return Ok(Input::Map(Map::open(file)?.into()));
    } else if language.or(Language::of_file(path)).is_none() && !is_standard_stream(path) {
        let known =
            Language::all().flat_map(Language::extensions).copied().collect::<Vec<_>>().join(", .");
        return Err(FatalError(format!(
            "cannot detect the language of `{}`: pass `--lang`, or use one of the extensions .{known}",
            path.display()
        )));
    }
    Ok(Input::Script(file))
}

/// Reads the main file of a command that does not accept maps.
pub(crate) fn read_main(path: &Path, language: Option<Language>) -> Result<SourceFile, FatalError> {
    match read_input(path, language)? {
        Input::Script(file) => Ok(file),
        Input::Map(_) => Err(FatalError(format!(
            "`{}` is a map; run `purview extract` to save its scripts as files first",
            path.display()
        ))),
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case(r"\\?\Z:\Карты\a.j", Some(r"Z:\Карты\a.j"))]
    #[case(r"\\?\UNC\host\share\a.j", Some(r"\\host\share\a.j"))]
    #[case(r"\\?\Volume{1}\a.j", None)]
    #[case("/maps/a.j", None)]
    fn a_path_of_windows_is_as_users_write_it(#[case] path: &str, #[case] plain: Option<&str>) {
        assert_eq!(without_verbatim_prefix(path).as_deref(), plain);
    }
}
