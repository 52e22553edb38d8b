//! The project file, `purview.toml`.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use purview::{Language, Level, Policy};
use purview_core::source::files::{Location, Sources};
use purview_core::source::text::{decode_with_code_page, describe_lookalike_space};
use serde::Deserialize;
use toml::Spanned;

use crate::FatalError;
use crate::arguments::Emit;
use crate::config::{self, policy, warnings};
use crate::input::files;

pub(crate) const FILE_NAME: &str = "purview.toml";
pub(crate) const FORMAT_VERSION: i64 = 1;

/// The settings of a project file. Its paths are relative to the working folder.
#[derive(Clone, Default)]
pub(crate) struct Project {
    /// Empty if there is no project file.
    pub(crate) path: PathBuf,
    pub(crate) entry: Option<PathBuf>,
    pub(crate) output: Option<PathBuf>,
    pub(crate) map: Option<PathBuf>,
    pub(crate) source_map: Option<PathBuf>,
    pub(crate) emit: Option<Emit>,
    /// The opt-in languages whose files a folder check takes.
    pub(crate) languages: Vec<Language>,
    /// A built-in policy's name, or the path of a policy file.
    pub(crate) policy: Option<String>,
    pub(crate) api: Vec<PathBuf>,
    pub(crate) include: Vec<PathBuf>,
    pub(crate) defines: Vec<String>,
    pub(crate) globals: Vec<String>,
    pub(crate) debug: bool,
    pub(crate) auto_flush: bool,
    pub(crate) inline: Option<bool>,
    pub(crate) optimize: bool,
    pub(crate) minify: bool,
    pub(crate) levels: Vec<(String, Level)>,
}

/// The file as it is written.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
struct ProjectFile {
    #[serde(rename = "version")]
    _version: i64,
    entry: Option<String>,
    output: Option<String>,
    map: Option<String>,
    source_map: Option<String>,
    emit: Option<Emit>,
    languages: Vec<Spanned<String>>,
    policy: Option<Spanned<String>>,
    api: Vec<String>,
    include: Vec<Spanned<String>>,
    defines: Vec<String>,
    globals: Vec<String>,
    debug: bool,
    auto_flush: bool,
    inline: Option<bool>,
    optimize: bool,
    minify: bool,
    warnings: BTreeMap<Spanned<String>, LevelName>,
}

/// The version is read first, as a later format may have other keys.
#[derive(Deserialize)]
struct VersionHeader {
    version: Option<Spanned<i64>>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum LevelName {
    #[serde(alias = "allow")]
    Off,
    #[serde(alias = "warn")]
    Warning,
    #[serde(alias = "deny")]
    Error,
}

/// A byte range in the file, and a message.
type ParseError = (Range<usize>, String);

impl Project {
    /// Finds the project file in `folder`, or in its nearest ancestor that has one.
    pub(crate) fn find(folder: &Path) -> Option<PathBuf> {
        let folder =
            files::canonical(if folder == Path::new("") { Path::new(".") } else { folder });
        let found = folder.ancestors().map(|it| it.join(FILE_NAME)).find(|it| it.is_file())?;
        Some(files::relative_to_working_folder(&found))
    }

    pub(crate) fn read(path: &Path) -> Result<Self, FatalError> {
        let file = files::read(path)?;
        let sources = Sources::new(file.name, decode_with_code_page(file.bytes));
        Self::parse(path, sources.main().text()).map_err(|(range, message)| {
            let start = range.start as u32;
            let at = sources.line_column(Location { start, end: start, expansion: None });
            FatalError(format!("{}:{}:{}: {message}", path.display(), at.line, at.column))
        })
    }

    fn parse(path: &Path, text: &str) -> Result<Self, ParseError> {
        let to_parse_error = |error: toml::de::Error| describe(text, &error);
        if let Some(version) =
            toml::from_str::<VersionHeader>(text).map_err(to_parse_error)?.version
            && *version.get_ref() != FORMAT_VERSION
        {
            let message = format!("this release supports only `version = {FORMAT_VERSION}`");
            return Err((version.span(), message));
        }
        let file: ProjectFile = toml::from_str(text).map_err(to_parse_error)?;
        let locate = |it: &String| path.with_file_name("").join(it.replace('\\', "/"));
        let folder = |it: &Spanned<String>| match locate(it.get_ref()) {
            folder if folder.is_dir() => Ok(folder),
            _ => Err((it.span(), format!("`{it}` is not a folder"))),
        };
        let policy = |it: &Spanned<String>| match locate(it.get_ref()) {
            _ if Policy::built_in(it.get_ref()).is_some() => Ok(it.get_ref().clone()),
            file if file.is_file() => Ok(file.to_string_lossy().into_owned()),
            file if file.extension().is_none() => Err((it.span(), policy::unknown(it.get_ref()))),
            _ => Err((it.span(), format!("cannot find the policy file `{it}`"))),
        };
        let mut levels: Vec<_> = file.warnings.into_iter().collect();
        levels.sort_by_key(|(name, _)| name.span().start);
        let level = |(name, level): (Spanned<String>, LevelName)| {
            warnings::parse_name(name.get_ref())
                .map(|it| (it, level.into()))
                .map_err(|it| (name.span(), it))
        };
        Ok(Self {
            path: path.into(),
            entry: file.entry.as_ref().map(locate),
            output: file.output.as_ref().map(locate),
            map: file.map.as_ref().map(locate),
            source_map: file.source_map.as_ref().map(locate),
            emit: file.emit,
            languages: file.languages.iter().map(language).collect::<Result<_, _>>()?,
            policy: file.policy.as_ref().map(policy).transpose()?,
            api: file.api.iter().map(locate).collect(),
            include: file.include.iter().map(folder).collect::<Result<_, _>>()?,
            defines: file.defines,
            globals: file.globals,
            debug: file.debug,
            auto_flush: file.auto_flush,
            inline: file.inline,
            optimize: file.optimize,
            minify: file.minify,
            levels: levels.into_iter().map(level).collect::<Result<_, _>>()?,
        })
    }
}

fn language(name: &Spanned<String>) -> Result<Language, ParseError> {
    config::language(name.get_ref()).ok_or_else(|| {
        let names = Vec::from_iter(Language::all().map(Language::name)).join(", ");
        (name.span(), format!("no language is named `{name}`; the languages are {names}"))
    })
}

fn describe(text: &str, error: &toml::de::Error) -> ParseError {
    let range = error.span().unwrap_or_default();
    let before = text.get(..range.start).unwrap_or_default();
    let message =
        describe_lookalike_space(text, range.start).unwrap_or_else(|| error.message().into());
    let message = message.replace("unknown field", "unknown key").replace("i64", "a number");
    let message =
        message.replace("unknown variant", "unknown value").replace("a sequence", "a list");
    if before.ends_with('\\') || message.contains("unicode value") {
        return (range, format!("{message}; in a path, write `/` for a backslash"));
    }
    (range, message)
}

impl From<LevelName> for Level {
    fn from(level: LevelName) -> Self {
        match level {
            LevelName::Off => Self::Off,
            LevelName::Warning => Self::Warning,
            LevelName::Error => Self::Error,
        }
    }
}
