//! The configuration of a command: the project file, overridden by the flags.

mod policy;
pub(crate) mod project;
pub(crate) mod warnings;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use chrono::{DateTime, Local, NaiveDateTime};
use purview::{Language, Level, Loader, MapProgram, Options, SourceFile};

pub(crate) use self::policy::{policy, with_files as policy_with_files};
use self::project::Project;
use crate::FatalError;
use crate::arguments::CommonArguments;
use crate::input::includes::IncludeLoader;
use crate::input::watched::WatchedFiles;
use crate::input::{files, maps};

#[derive(Default)]
pub(crate) struct Config {
    pub(crate) project: Project,
    pub(crate) options: Options,
    include: Vec<PathBuf>,
    /// The project, policy and API files.
    pub(crate) inputs: Vec<PathBuf>,
}

impl Config {
    /// Uses the project file nearest to the file or folder `near`, or else to the working folder.
    pub(crate) fn new(common: &CommonArguments, near: Option<&Path>) -> Result<Self, FatalError> {
        Self::watching(common, near, &mut WatchedFiles::default())
    }

    /// Like [`Self::new`]. `watched` gets the policy's files, even if one of them has an error.
    pub(crate) fn watching(
        common: &CommonArguments,
        near: Option<&Path>,
        watched: &mut WatchedFiles,
    ) -> Result<Self, FatalError> {
        let project = project_file(common, near).as_deref().map(Project::read).transpose()?;
        let project = project.unwrap_or_default();
        if let Some(missing) = common.include.iter().find(|folder| !folder.is_dir()) {
            return Err(FatalError(format!("`-I {}` is not a folder", missing.display())));
        }
        let mut inputs = if common.api.is_empty() { &project.api } else { &common.api }.clone();
        let mut seen = HashSet::new();
        inputs.retain(|path| seen.insert(files::canonical(path)));

        let (mut options, now) = (Options::default(), build_time());
        options.api = inputs.iter().map(|path| files::read(path)).collect::<Result<_, _>>()?;
        let name = |define: &String| define.split('=').next().map(str::to_owned);
        let is_replaced = |it: &String| common.define.iter().any(|flag| name(flag) == name(it));
        options.defines = project.defines.iter().filter(|it| !is_replaced(it)).cloned().collect();
        options.defines.extend(common.define.iter().cloned());
        options.globals = [&common.globals[..], &project.globals].concat();
        options.language = common.lang;
        if let Some(name) = common.policy.as_ref().or(project.policy.as_ref()) {
            let (policy, paths) = policy::with_files(name, watched)?;
            options.policy = Some(policy);
            inputs.extend(paths);
        }
        options.debug = common.debug || project.debug;
        options.auto_flush = common.auto_flush || project.auto_flush;
        options.inline = project.inline.unwrap_or(true);
        options.optimize = project.optimize;
        options.minify = project.minify;
        options.levels.clone_from(&project.levels);
        let flags = [&common.allow, &common.warn, &common.deny];
        for (names, level) in flags.into_iter().zip([Level::Off, Level::Warning, Level::Error]) {
            options.levels.extend(names.iter().map(|name| (name.clone(), level)));
        }
        options.date = now.format("%Y.%m.%d").to_string();
        options.time = now.format("%H:%M:%S").to_string();

        inputs.extend(Some(project.path.clone()).filter(|it| it.is_file()));
        let include = [&common.include[..], &project.include].concat();
        Ok(Self { project, options, include, inputs })
    }

    /// The project's main file, for a command that was given no file.
    pub(crate) fn entry(&self) -> Result<&Path, FatalError> {
        self.project.entry.as_deref().ok_or_else(|| {
            FatalError(match &self.project.path {
                path if path.is_file() => {
                    format!("no input file: pass one, or set `entry` in `{}`", path.display())
                }
                _ => format!(
                    "no input file: pass one, or create a `{}` with an `entry`",
                    project::FILE_NAME
                ),
            })
        })
    }

    pub(crate) fn language(&self, main: &Path) -> Language {
        self.options.language.or(Language::of_file(main)).unwrap_or_default()
    }

    pub(crate) fn includes(&self, main: &Path) -> IncludeLoader {
        IncludeLoader::new(main, self.language(main), &self.include)
    }

    /// The project's map, if `main` is the entry that is built with it.
    pub(crate) fn map_of(&self, main: &Path) -> Option<&Path> {
        let is_entry = self.project.entry.as_ref().is_some_and(|it| files::is_same_file(it, main));
        self.project.map.as_deref().filter(|_| is_entry)
    }

    /// The program of `main` in the project's map, if it is built with that.
    pub(crate) fn join(
        &self,
        main: &SourceFile,
        loader: &mut dyn Loader,
    ) -> Result<Option<MapProgram>, FatalError> {
        let join = |map| maps::join(&maps::read(map)?, main.clone(), loader, &self.options);
        self.map_of(Path::new(&main.name)).map(join).transpose()
    }

    pub(crate) fn is_input(&self, path: &Path) -> bool {
        self.inputs.iter().any(|it| files::is_same_file(it, path))
    }
}

pub(crate) fn project_file(common: &CommonArguments, near: Option<&Path>) -> Option<PathBuf> {
    let folder = near.and_then(|it| if it.is_dir() { Some(it) } else { it.parent() });
    let found = || Project::find(folder.unwrap_or(Path::new("")));
    common.project.clone().or_else(found).filter(|_| !common.no_project)
}

/// The language that has this name or alias.
pub(crate) fn language(name: &str) -> Option<Language> {
    Language::all().find(|it| it.name() == name || it.front_end().aliases.contains(&name))
}

/// The current time, unless `SOURCE_DATE_EPOCH` asks for a reproducible build.
fn build_time() -> NaiveDateTime {
    let fixed = std::env::var("SOURCE_DATE_EPOCH")
        .ok()
        .and_then(|it| DateTime::from_timestamp(it.parse().ok()?, 0));
    fixed.map_or_else(|| Local::now().naive_local(), |it| it.naive_utc())
}
