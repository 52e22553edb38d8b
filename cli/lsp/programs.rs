//! The open documents, and the programs that they are part of.
//!
//! A file that another includes is read as a part of that one. Files go by their identities.

use std::collections::{BTreeMap, HashMap};
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use purview::editor::Workspace;
use purview::{Language, Loader, Options, SourceFile};

use super::Document;
use crate::arguments::Common;
use crate::includes::Includes;
use crate::project::Project;
use crate::setup::{self, Setup};
use crate::watch::Watched;
use crate::{Failure, files, uri};

/// The search for files that include another looks at so many folder entries.
const MAX_ENTRIES: usize = 20_000;
/// And it reads so many as programs.
const MAX_CANDIDATES: usize = 200;

pub(super) struct Programs {
    common: Common,
    folders: Vec<PathBuf>,
    pub(super) documents: BTreeMap<PathBuf, Open>,
    /// The main file for each document.
    mains: HashMap<PathBuf, PathBuf>,
    /// By the main file.
    programs: HashMap<PathBuf, Rc<Program>>,
}

pub(super) struct Open {
    pub(super) uri: String,
    pub(super) version: Option<i64>,
    text: String,
    language: Language,
}

pub(super) struct Program {
    pub(super) main: PathBuf,
    pub(super) workspace: Workspace,
    pub(super) origin: Origin,
}

/// What a program was read from.
pub(super) struct Origin {
    /// Why the project file, or a file that it names, was passed over.
    pub(super) complaint: Option<String>,
    project_file: Option<PathBuf>,
    files: Watched,
}

/// Prefers the texts that are given to those on the disk.
pub(super) struct Overlay<'a> {
    includes: Includes,
    documents: &'a BTreeMap<PathBuf, Open>,
    changed: &'a [SourceFile],
}

impl Programs {
    pub(super) fn new(common: Common, folders: Vec<PathBuf>) -> Self {
        let (documents, mains, programs) = Default::default();
        Self { common, folders, documents, mains, programs }
    }

    pub(super) fn open(&mut self, Document { uri, language_id, text, version }: Document) {
        let path = uri::to_path(&uri);
        let id = language_id.to_lowercase();
        let named = Language::all()
            .find(|it| it.name() == id || (*it == Language::Cjass && id.contains("jass")));
        if let Some(language) = self.common.lang.or(Language::of_file(&path)).or(named) {
            self.documents.insert(path, Open { uri, version, text, language });
            self.forget();
        }
    }

    pub(super) fn close(&mut self, uri: &str) {
        self.documents.remove(&uri::to_path(uri));
        self.forget();
    }

    pub(super) fn edit(&mut self, document: &Document, change: impl FnOnce(&mut String)) {
        let path = uri::to_path(&document.uri);
        if let Some(open) = self.documents.get_mut(&path) {
            change(&mut open.text);
            open.version = document.version;
            self.programs.retain(|_, it| !it.has(&path));
        }
    }

    /// For when files may have changed on the disk.
    pub(super) fn forget(&mut self) {
        self.mains.clear();
        self.programs.clear();
    }

    /// Forgets all if a file that was read has changed on the disk, and returns whether one has.
    pub(super) fn notice_changes(&mut self) -> bool {
        let has_changed = self.programs.values().any(|it| {
            it.origin.files.has_changed()
                || it.origin.project_file != setup::project_file(&self.common, Some(&it.main))
        });
        if has_changed {
            self.forget();
        }
        has_changed
    }

    /// The program in which to look at `file`.
    pub(super) fn of(&mut self, file: &Path) -> Rc<Program> {
        if let Some(main) = self.mains.get(file).cloned()
            && let program = self.program(&main)
            && program.has(file)
        {
            return program;
        }
        let program = self.search(file, 1).pop().unwrap_or_else(|| self.program(file));
        self.mains.insert(file.into(), program.main.clone());
        program
    }

    /// Every program of the workspace that `file` is a part of.
    pub(super) fn all_with(&mut self, file: &Path) -> Vec<Rc<Program>> {
        self.search(file, usize::MAX)
    }

    pub(super) fn uri(&self, file: &str) -> String {
        let open = self.documents.get(Path::new(file));
        open.map_or_else(|| uri::from_path(Path::new(file)), |it| it.uri.clone())
    }

    /// Hands `work` the program of `main`, with `changed` in place of the files of their names.
    pub(super) fn read<T>(
        &self,
        main: &Path,
        changed: &[SourceFile],
        work: impl FnOnce(SourceFile, &mut dyn Loader, &mut Options) -> T,
    ) -> (T, Origin) {
        let (project_file, mut watched) =
            (setup::project_file(&self.common, Some(main)), Watched::default());
        watched.add(project_file.iter().cloned().chain([main.to_owned()]));
        let (mut setup, complaint) = match Setup::new(&self.common, Some(main)) {
            Ok(setup) => (setup, None),
            Err(Failure(why)) => (Setup::default(), Some(why)),
        };
        watched.add(setup.inputs.iter().cloned());
        let language = self.documents.get(main).map(|it| it.language);
        setup.options.language = setup.options.language.or(language);
        // Lines that only a debug build keeps are the user's code all the same.
        setup.options.debug = true;
        let mut overlay =
            Overlay { includes: setup.includes(main), documents: &self.documents, changed };
        // An API file is read on top of those before it.
        let own = setup.options.api.iter().position(|it| files::is_same(Path::new(&it.name), main));
        setup.options.api.truncate(own.unwrap_or(usize::MAX));
        setup.options.api = setup.options.api.drain(..).map(|it| overlay.replace(it)).collect();
        let on_disk = || files::read(main).unwrap_or_else(|_| SourceFile::new(name(main), ""));
        let file = overlay.text(main).unwrap_or_else(on_disk);
        let result = work(file, &mut overlay, &mut setup.options);
        watched.includes = Some(overlay.includes);
        (result, Origin { complaint, project_file, files: watched })
    }

    fn program(&mut self, main: &Path) -> Rc<Program> {
        if let Some(known) = self.programs.get(main) {
            return known.clone();
        }
        let (workspace, origin) =
            self.read(main, &[], |main, loader, options| Workspace::new(main, loader, options));
        let program = Rc::new(Program { main: main.into(), workspace, origin });
        self.programs.insert(main.into(), program.clone());
        program
    }

    /// Climbs from `file` to the files that include it, and gives those at the top.
    fn search(&mut self, file: &Path, most: usize) -> Vec<Rc<Program>> {
        let project =
            Project::find(file.parent().unwrap_or(file)).and_then(|it| Project::read(&it).ok());
        let entry = project.as_ref().and_then(|it| it.entry.as_deref()).map(files::identity);
        let entry = entry.filter(|it| Language::of_file(it).is_some()).map(|it| self.program(&it));
        let mut tops: Vec<Rc<Program>> = entry.filter(|it| it.has(file)).into_iter().collect();
        if tops.len() >= most {
            return tops;
        }
        let neighbours = self.neighbours(file);
        let (mut pending, mut seen) = (vec![file.to_owned()], vec![file.to_owned()]);
        while let Some(part) = pending.pop().filter(|_| tops.len() < most) {
            let wanted = part.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
            let mut is_included = false;
            for (candidate, _) in neighbours.iter().filter(|(_, text)| text.contains(&wanted)) {
                if seen.len() < MAX_CANDIDATES
                    && !seen.contains(candidate)
                    && self.program(candidate).has(file)
                {
                    is_included = true;
                    seen.push(candidate.clone());
                    pending.push(candidate.clone());
                    if most == 1 {
                        break;
                    }
                }
            }
            if !is_included && !tops.iter().any(|it| it.has(&part)) {
                tops.push(self.program(&part));
            }
        }
        self.programs.retain(|main, _| {
            tops.iter().any(|it| it.main == *main) || self.mains.values().any(|it| it == main)
        });
        tops
    }

    /// The other sources of the language of `file` nearby, each with its text in lower case.
    fn neighbours(&self, file: &Path) -> Vec<(PathBuf, String)> {
        let around = self.folders.iter().map(PathBuf::as_path).find(|it| file.starts_with(it));
        let depth = if around.is_some() { usize::MAX } else { 1 };
        let folder = around.or(file.parent()).filter(|it| it.is_absolute());
        let entries = folder.into_iter().flat_map(|it| files::walk(it, depth).take(MAX_ENTRIES));
        let mut paths: Vec<PathBuf> = entries.flatten().map(|it| it.into_path()).collect();
        paths.retain(|it| {
            it.is_file()
                && Language::of_file(it).is_some_and(|it| Some(it) == Language::of_file(file))
        });
        paths.sort_by_key(|it| it.components().count());
        let text = |path: &PathBuf| match self.documents.get(path) {
            Some(open) => Some(open.text.to_lowercase()),
            None => {
                let bytes = files::read_limited(path).ok()?;
                Some(String::from_utf8_lossy(&bytes).to_lowercase())
            }
        };
        let paths = paths.iter().map(|it| files::identity(it));
        paths.filter_map(|path| text(&path).map(|text| (path, text))).collect()
    }
}

impl Program {
    pub(super) fn has(&self, file: &Path) -> bool {
        self.workspace.files().any(|it| Path::new(it) == file)
    }
}

impl Overlay<'_> {
    fn text(&self, path: &Path) -> Option<SourceFile> {
        let changed = self.changed.iter().find(|it| Path::new(&it.name) == path).cloned();
        changed
            .or_else(|| Some(SourceFile::new(name(path), self.documents.get(path)?.text.clone())))
    }

    fn replace(&self, file: SourceFile) -> SourceFile {
        let path = files::identity(Path::new(&file.name));
        self.text(&path).unwrap_or_else(|| SourceFile::new(name(&path), file.bytes))
    }
}

impl Loader for Overlay<'_> {
    fn load(&mut self, path: &str, from: &str) -> io::Result<Option<SourceFile>> {
        Ok(self.includes.load(path, from)?.map(|it| self.replace(it)))
    }
}

pub(super) fn name(path: &Path) -> String {
    path.to_string_lossy().into()
}
