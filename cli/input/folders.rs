//! Finds the source files in a folder.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use purview::Language;
use walkdir::{DirEntry, WalkDir};

use crate::arguments::CommonArguments;
use crate::config::project::{self, Project};
use crate::input::{files, maps};
use crate::{FatalError, config};

/// The folders in which package managers install other people's code.
const PACKAGE_FOLDERS: [&str; 5] =
    ["node_modules", "bower_components", "site-packages", "__pypackages__", "lua_modules"];
/// A virtual environment may have any name, but contains one of these.
const ENVIRONMENT_MARKERS: [&str; 2] = ["pyvenv.cfg", "conda-meta"];

/// Walks `folder` in a fixed order, and skips hidden entries.
pub(crate) fn walk(
    folder: &Path,
    depth: usize,
    skips_packages: bool,
) -> impl Iterator<Item = walkdir::Result<DirEntry>> {
    let is_wanted = move |entry: &DirEntry| {
        let is_hidden = entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".");
        !(is_hidden || skips_packages && holds_packages(entry))
    };
    WalkDir::new(folder).max_depth(depth).sort_by_file_name().into_iter().filter_entry(is_wanted)
}

/// Whether `path` is a folder, and not a map that was saved as one.
pub(crate) fn is_source_folder(path: &Path) -> bool {
    path.is_dir() && !files::has_map_extension(path)
}

/// Returns `path` itself, or the source files below it if it is a folder.
///
/// The files of an opt-in language count only if `--lang` or their project file names it, and
/// never inside installed packages.
pub(crate) fn sources_in(
    path: &Path,
    common: &CommonArguments,
) -> Result<Vec<PathBuf>, FatalError> {
    if !is_source_folder(path) {
        return Ok(vec![path.to_owned()]);
    }
    let takes_only_lang = common.lang.is_some_and(|it| it.front_end().is_opt_in);
    let (mut sources, mut projects) = (Vec::new(), ProjectLanguages::default());
    let (mut packages, mut passed_over): (Option<PathBuf>, _) = (None, None);
    for entry in walk(path, usize::MAX, takes_only_lang) {
        let entry = entry.map_err(|error| files::read_error(path, &error.into()))?;
        let is_in_packages = packages.as_ref().is_some_and(|it| entry.path().starts_with(it));
        if !is_in_packages && holds_packages(&entry) {
            packages = Some(entry.path().into());
        }
        let file = entry.into_path();
        let is_source = |_: &Language| file.is_file() && !is_disabled_trigger(&file);
        let Some(language) = Language::of_file(&file).filter(is_source) else { continue };
        let is_wanted = match (language.front_end().is_opt_in, common.lang) {
            (false, _) => !takes_only_lang,
            (true, _) if is_in_packages => continue,
            (true, Some(asked)) => language == asked,
            (true, None) => projects.near(&file, common)?.contains(&language),
        };
        if is_wanted {
            sources.push(file);
        } else if common.lang.is_none() {
            passed_over.get_or_insert(language);
        }
    }
    // A `.zn` file is usually a part of something else, so these count only if there are no others.
    let is_zinc = |it: &PathBuf| it.extension().is_some_and(|it| it.eq_ignore_ascii_case("zn"));
    if !sources.iter().all(is_zinc) {
        sources.retain(|it| !is_zinc(it));
    }
    if sources.is_empty() {
        return Err(no_sources(path, common.lang.filter(|_| takes_only_lang), passed_over));
    }
    Ok(sources)
}

/// `extract` saves these too, but no build reads them, and often they are not programs.
fn is_disabled_trigger(file: &Path) -> bool {
    file.parent().is_some_and(|it| it.ends_with("disabled") && maps::checksums_beside(it).is_file())
}

fn holds_packages(entry: &DirEntry) -> bool {
    entry.depth() > 0
        && entry.file_type().is_dir()
        && (PACKAGE_FOLDERS.iter().any(|it| entry.file_name() == *it)
            || ENVIRONMENT_MARKERS.iter().any(|it| entry.path().join(it).exists()))
}

fn no_sources(folder: &Path, asked: Option<Language>, passed_over: Option<Language>) -> FatalError {
    let (folder, kind) = (folder.display(), asked.map_or("source", Language::name));
    let hint = passed_over.map(|it| {
        let project = project::FILE_NAME;
        format!(
            " that are checked by default; for its {it} files, pass `--lang {it}`, \
            or put `languages = [\"{it}\"]` in `{project}`"
        )
    });
    FatalError(format!("there are no {kind} files in `{folder}`{}", hint.unwrap_or_default()))
}

/// The `languages` of the project file that is nearest to each folder.
#[derive(Default)]
struct ProjectLanguages(HashMap<PathBuf, Vec<Language>>);

impl ProjectLanguages {
    fn near(&mut self, file: &Path, common: &CommonArguments) -> Result<&[Language], FatalError> {
        let folder = file.with_file_name("");
        if !self.0.contains_key(&folder) {
            let path = config::project_file(common, Some(file));
            let project = path.as_deref().map(Project::read).transpose()?;
            self.0.insert(folder.clone(), project.unwrap_or_default().languages);
        }
        Ok(&self.0[&folder])
    }
}
