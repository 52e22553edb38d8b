//! The open documents, and the programs that they are part of.
//!
//! An included file is analyzed as part of the file that includes it. All paths are canonical.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use gen_lsp_types::{Location, Uri};
use purview::editor::{FileRange, Workspace};
use purview::{Language, Loader, Map, MapProgram, Options, SourceFile};

use super::convert;
use super::params::TextDocument;
use crate::arguments::CommonArguments;
use crate::config::Config;
use crate::config::project::Project;
use crate::input::includes::{FileCache, IncludeLoader};
use crate::input::watched::WatchedFiles;
use crate::input::{files, folders, maps, uri};
use crate::{FatalError, config};

/// The most folder entries that a search for including files looks at.
const MAX_ENTRIES: usize = 20_000;
/// The most including files that such a search follows.
const MAX_CANDIDATES: usize = 200;

pub(super) struct Programs {
    common: CommonArguments,
    folders: Vec<PathBuf>,
    pub(super) documents: BTreeMap<PathBuf, OpenDocument>,
    /// The main file for each document.
    main_files: HashMap<PathBuf, PathBuf>,
    /// The analyzed programs, by their main file.
    programs: HashMap<PathBuf, Rc<Program>>,
    /// The programs that were dropped since diagnostics were last sent. Most of each may still hold.
    outdated: HashMap<PathBuf, Rc<Program>>,
    files: RefCell<FileCache>,
    /// The project's map as it was last read, since it is large and rarely changes.
    map: RefCell<Option<(WatchedFiles, PathBuf, Map)>>,
}

pub(super) struct OpenDocument {
    /// The URI exactly as the editor wrote it.
    uri: Uri,
    pub(super) version: Option<i64>,
    text: String,
    language: Language,
}

pub(super) struct Program {
    pub(super) main: PathBuf,
    pub(super) workspace: Workspace,
    pub(super) inputs: Inputs,
    files: HashSet<PathBuf>,
}

/// What a program was read from.
pub(super) struct Inputs {
    /// The error that made the server ignore the project file, or a file that it names.
    pub(super) config_error: Option<String>,
    project_file: Option<PathBuf>,
    /// The map that the program is built with.
    map: Option<PathBuf>,
    files: WatchedFiles,
}

/// A loader that prefers changed texts and open documents to the files on the disk.
pub(super) struct Overlay<'a> {
    includes: IncludeLoader,
    files: &'a mut FileCache,
    documents: &'a BTreeMap<PathBuf, OpenDocument>,
    changed: &'a [SourceFile],
}

impl Programs {
    pub(super) fn new(common: CommonArguments, folders: Vec<PathBuf>) -> Self {
        let (documents, main_files, programs, outdated, files, map) = Default::default();
        Self { common, folders, documents, main_files, programs, outdated, files, map }
    }

    pub(super) fn open(&mut self, document: TextDocument) {
        let path = document.path();
        let TextDocument { uri, language_id, text, version } = document;
        let named = language_of_id(&language_id.to_lowercase());
        if let Some(language) = self.common.lang.or(Language::of_file(&path)).or(named) {
            self.documents.insert(path, OpenDocument { uri, version, text, language });
            self.invalidate();
        }
    }

    pub(super) fn close(&mut self, document: &TextDocument) {
        self.documents.remove(&document.path());
        self.invalidate();
    }

    pub(super) fn edit(&mut self, document: &TextDocument, change: impl FnOnce(&mut String)) {
        let path = document.path();
        if let Some(open) = self.documents.get_mut(&path) {
            change(&mut open.text);
            open.version = document.version;
            self.outdated.extend(self.programs.extract_if(|_, it| it.contains(&path)));
        }
    }

    /// Drops all analyses, because files may have changed on the disk.
    pub(super) fn invalidate(&mut self) {
        self.main_files.clear();
        self.files.get_mut().clear();
        self.outdated.extend(self.programs.drain());
    }

    pub(super) fn forget_outdated(&mut self) {
        self.outdated.clear();
    }

    /// Drops all analyses if a file that was read has changed on the disk, and returns whether one
    /// has. Not every editor watches files, and none watches all of them.
    pub(super) fn invalidate_if_changed(&mut self) -> bool {
        let has_changed = self.programs.values().any(|it| {
            it.inputs.files.has_changed()
                || it.inputs.project_file != config::project_file(&self.common, Some(&it.main))
        });
        if has_changed {
            self.invalidate();
        }
        has_changed
    }

    /// The program that requests about `file` are answered from.
    pub(super) fn containing(&mut self, file: &Path) -> Rc<Program> {
        if let Some(main) = self.main_files.get(file).cloned()
            && let program = self.program(&main)
            && program.contains(file)
        {
            return program;
        }
        let program = self.find_roots(file, 1).pop().unwrap_or_else(|| self.program(file));
        self.main_files.insert(file.into(), program.main.clone());
        program
    }

    /// Every program of the workspace that `file` is a part of.
    pub(super) fn all_containing(&mut self, file: &Path) -> Vec<Rc<Program>> {
        self.find_roots(file, usize::MAX)
    }

    /// The programs of the workspace's projects, and those of the open documents.
    pub(super) fn of_workspace(&mut self) -> Vec<Rc<Program>> {
        let projects = self.folders.iter().filter_map(|it| Project::read(&Project::find(it)?).ok());
        let entries = projects.filter_map(|it| Some(files::canonical(&it.entry?)));
        let mut paths: Vec<PathBuf> =
            entries.filter(|it| Language::of_file(it).is_some()).collect();
        paths.extend(self.documents.keys().cloned());
        let mut all: Vec<Rc<Program>> = paths.iter().map(|it| self.containing(it)).collect();
        all.sort_by(|one, other| one.main.cmp(&other.main));
        all.dedup_by(|one, other| one.main == other.main);
        all
    }

    pub(super) fn uri(&self, file: &str) -> Uri {
        let open = self.documents.get(Path::new(file));
        open.map_or_else(|| uri::from_path(Path::new(file)).into(), |it| it.uri.clone())
    }

    pub(super) fn location(&self, at: &FileRange) -> Location {
        Location { uri: self.uri(&at.file), range: convert::range(at.range) }
    }

    /// A nearby file that has both `name` and the name of the module `file` as words.
    pub(super) fn importer(&self, file: &Path, name: &str) -> Option<PathBuf> {
        let has_word = |text: &str, word: &str| {
            let is_part = |it: char| it.is_alphanumeric() || it == '_';
            text.match_indices(word).any(|(start, _)| {
                !text[..start].ends_with(is_part)
                    && !text[start + word.len()..].starts_with(is_part)
            })
        };
        let module = file.file_stem()?.to_string_lossy();
        let mut others = self.nearby_sources(file).into_iter().filter(|it| it.0 != file);
        others.find(|(_, text)| has_word(text, &module) && has_word(text, name)).map(|it| it.0)
    }

    /// Calls `work` with the inputs of the program `main`. Files in `changed` override those of the
    /// same name.
    pub(super) fn read<T>(
        &self,
        main: &Path,
        changed: &[SourceFile],
        work: impl FnOnce(SourceFile, &mut dyn Loader, &mut Options) -> T,
    ) -> (T, Inputs) {
        let (project_file, mut watched) =
            (config::project_file(&self.common, Some(main)), WatchedFiles::default());
        watched.add(project_file.iter().cloned().chain([main.to_owned()]));
        let (mut config, config_error) =
            match Config::watching(&self.common, Some(main), &mut watched) {
                Ok(config) => (config, None),
                Err(FatalError(reason)) => (Config::default(), Some(reason)),
            };
        watched.add(config.inputs.iter().cloned());
        let language = self.documents.get(main).map(|it| it.language);
        config.options.language = config.options.language.or(language);
        // `debug` lines are the user's code too, so they are analyzed.
        config.options.debug = true;
        let map = config.map_of(main).map(files::canonical);
        map.iter().for_each(|it| watched.add_input(it));
        let includes = config.includes(main).with_map(map.as_deref());
        let files = &mut *self.files.borrow_mut();
        let mut overlay = Overlay { includes, files, documents: &self.documents, changed };
        // If the main file is itself an API file, it sees only the API files before it.
        let own =
            config.options.api.iter().position(|it| files::is_same_file(Path::new(&it.name), main));
        config.options.api.truncate(own.unwrap_or(usize::MAX));
        config.options.api = config.options.api.drain(..).map(|it| overlay.replace(it)).collect();
        let on_disk = || files::read(main).unwrap_or_else(|_| SourceFile::new(file_name(main), ""));
        let file = overlay.text(main).unwrap_or_else(on_disk);
        let joined =
            map.as_deref().and_then(|it| self.join(it, &file, &mut overlay, &config.options));
        let result = match joined {
            Some(program) => program.read(&mut overlay, |main, loader, options| {
                work(main, loader, &mut options.clone())
            }),
            None => work(file, &mut overlay, &mut config.options),
        };
        watched.includes = Some(overlay.includes);
        (result, Inputs { config_error, project_file, map, files: watched })
    }

    /// The program of `file` in the map at `path`. A build reports why there is none.
    fn join(
        &self,
        path: &Path,
        file: &SourceFile,
        loader: &mut dyn Loader,
        options: &Options,
    ) -> Option<MapProgram> {
        let mut cache = self.map.borrow_mut();
        cache.take_if(|(watched, known, _)| known != path || watched.has_changed());
        if cache.is_none() {
            let mut watched = WatchedFiles::default();
            watched.add_input(path);
            *cache = Some((watched, path.into(), maps::read(path).ok()?));
        }
        maps::join(&cache.as_ref()?.2, file.clone(), loader, options).ok()
    }

    fn program(&mut self, main: &Path) -> Rc<Program> {
        if let Some(known) = self.programs.get(main) {
            return known.clone();
        }
        let mut earlier =
            self.outdated.remove(main).and_then(Rc::into_inner).map(|it| it.workspace);
        // Only the first round has an earlier analysis, and only that can fail.
        let (workspace, inputs) = loop {
            let analyze = |main, loader: &mut dyn Loader, options: &mut Options| {
                Workspace::after_edit(earlier.take(), main, loader, options)
            };
            if let (Some(workspace), inputs) = self.read(main, &[], analyze) {
                break (workspace, inputs);
            }
        };
        let files = workspace.files().map(PathBuf::from).collect();
        let program = Rc::new(Program { main: main.into(), workspace, inputs, files });
        self.programs.insert(main.into(), program.clone());
        program
    }

    /// Follows includes upward from `file`, and returns the programs that nothing else includes.
    fn find_roots(&mut self, file: &Path, max_results: usize) -> Vec<Rc<Program>> {
        let project =
            Project::find(file.parent().unwrap_or(file)).and_then(|it| Project::read(&it).ok());
        let entry = project.as_ref().and_then(|it| it.entry.as_deref()).map(files::canonical);
        let entry = entry.filter(|it| Language::of_file(it).is_some()).map(|it| self.program(&it));
        let mut roots: Vec<Rc<Program>> =
            entry.filter(|it| it.contains(file)).into_iter().collect();
        if roots.len() >= max_results {
            return roots;
        }
        // The files of an opt-in language include no others, so no folder is searched for them.
        let may_be_included = Language::of_file(file).is_some_and(|it| !it.front_end().is_opt_in);
        let mut nearby_sources =
            if may_be_included { self.nearby_sources(file) } else { Vec::new() };
        nearby_sources.iter_mut().for_each(|(_, text)| *text = text.to_lowercase());
        let (mut pending, mut seen) = (vec![file.to_owned()], vec![file.to_owned()]);
        while let Some(part) = pending.pop().filter(|_| roots.len() < max_results) {
            // A file between the two may find its includes only from the outer one's folder.
            let (mut is_included, mut links) = (false, vec![part.clone()]);
            let mut next = 0;
            'search: while let Some(link) = links.get(next) {
                let wanted = link.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
                next += 1;
                for (candidate, _) in
                    nearby_sources.iter().filter(|(_, text)| text.contains(&wanted))
                {
                    let is_known = seen.contains(candidate) || links.contains(candidate);
                    if is_known || seen.len() + links.len() > MAX_CANDIDATES {
                        continue;
                    }
                    if !self.program(candidate).contains(file) {
                        links.push(candidate.clone());
                        continue;
                    }
                    is_included = true;
                    seen.push(candidate.clone());
                    pending.push(candidate.clone());
                    if max_results == 1 {
                        break 'search;
                    }
                }
            }
            if !is_included && !roots.iter().any(|it| it.contains(&part)) {
                roots.push(self.program(&part));
            }
        }
        self.programs.retain(|main, _| {
            roots.iter().any(|it| it.main == *main) || self.main_files.values().any(|it| it == main)
        });
        roots
    }

    /// The nearby source files in the language of `file`, each with its text.
    fn nearby_sources(&self, file: &Path) -> Vec<(PathBuf, String)> {
        let Some(language) = Language::of_file(file) else { return Vec::new() };
        let around = self.folders.iter().map(PathBuf::as_path).find(|it| file.starts_with(it));
        let depth = if around.is_some() { usize::MAX } else { 1 };
        let folder = around.or(file.parent()).filter(|it| it.is_absolute());
        let walk = |it| folders::walk(it, depth, language.front_end().is_opt_in).take(MAX_ENTRIES);
        let entries = folder.into_iter().flat_map(walk);
        let mut paths: Vec<PathBuf> = entries.flatten().map(|it| it.into_path()).collect();
        paths.retain(|it| it.is_file() && Language::of_file(it) == Some(language));
        paths.sort_by_key(|it| it.components().count());
        let text = |path: &PathBuf| match self.documents.get(path) {
            Some(open) => Some(open.text.clone()),
            None => {
                let bytes = files::read_limited(path).ok()?;
                Some(String::from_utf8_lossy(&bytes).into_owned())
            }
        };
        let paths = paths.iter().map(|it| files::canonical(it));
        paths.filter_map(|path| text(&path).map(|text| (path, text))).collect()
    }
}

impl Program {
    /// Whether `at` is in a trigger or in generated code, which an editor cannot open.
    pub(super) fn is_in_map(&self, at: &FileRange) -> bool {
        self.inputs.map.as_ref().is_some_and(|it| Path::new(&at.file).starts_with(it))
    }

    pub(super) fn contains(&self, file: &Path) -> bool {
        self.files.contains(file)
    }
}

impl Overlay<'_> {
    fn text(&self, path: &Path) -> Option<SourceFile> {
        let changed = self.changed.iter().find(|it| Path::new(&it.name) == path).cloned();
        changed.or_else(|| {
            Some(SourceFile::new(file_name(path), self.documents.get(path)?.text.clone()))
        })
    }

    fn replace(&self, file: SourceFile) -> SourceFile {
        let path = files::canonical(Path::new(&file.name));
        self.text(&path).unwrap_or_else(|| SourceFile::new(file_name(&path), file.bytes))
    }
}

impl Loader for Overlay<'_> {
    fn load(&mut self, path: &str, from: &str) -> io::Result<Option<SourceFile>> {
        let file = self.includes.load_cached(path, from, self.files)?;
        Ok(file.map(|it| self.text(Path::new(&it.name)).unwrap_or(it)))
    }
}

/// An opt-in language has a standard id. The others have none, so an id such as `jass2` matches by
/// one of its words.
fn language_of_id(id: &str) -> Option<Language> {
    let words = id.split(|it: char| !it.is_alphabetic());
    config::language(id)
        .or_else(|| words.filter_map(config::language).find(|it| !it.front_end().is_opt_in))
}

/// The name by which the library knows the file at `path`.
pub(super) fn file_name(path: &Path) -> String {
    path.to_string_lossy().into()
}
